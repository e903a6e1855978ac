import type { WorkflowRecord, WorkflowStore } from '../engine/records';

const MOST_LINES = 10_000;
/** These tell how the run began, and always stay. */
const FIRST_LINES = 200;
const DROPPED_AT_ONCE = 500;

/** Keeps a log's start and its latest lines. One line between them counts what was there. */
export function boundLog(record: WorkflowRecord, store: WorkflowStore): void {
  const from = record.dropped?.next ?? FIRST_LINES;
  if (FIRST_LINES + record.logged - from < MOST_LINES) return;
  store.flush();
  const lines = Array.from(
    { length: DROPPED_AT_ONCE },
    (_, at) => store.line(record.id, from + at) ?? [],
  ).flat();
  const { since = lines[0]?.time ?? 0, byEvent = {} } = record.dropped ?? {};
  for (const { event } of lines) byEvent[event] = (byEvent[event] ?? 0) + 1;
  const next = from + DROPPED_AT_ONCE;
  for (let number = from; number < next; number++) store.saveLine(record.id, number, undefined);
  record.dropped = { next, since, byEvent };
  const kinds = Object.entries(byEvent).map(([event, count]) => `${count} ${event}`);
  const text = `${next - FIRST_LINES} lines from here on were dropped, since a log keeps ${MOST_LINES}: ${kinds.join(', ')}.`;
  store.saveLine(record.id, FIRST_LINES, { time: since, event: 'dropped', text });
}
