import type { LiveRun } from '../../agents/runner/live-run';
import type { Runner } from '../../agents/runner/runner';
import { findBookmark } from '../../knowledge/context/bookmark';
import type { Presence, Where } from '../../sharing/presence';
import type { FeatureParts } from '../command-table';

/** Shows each running agent at the passage that it works on. Returns the function that stops it. */
export function showWorkingAgents(parts: FeatureParts, runner: Runner, presence: Presence): () => void {
  let isStopped = false;
  const isWorking = ({ state }: LiveRun) => !isStopped && state.status === 'running';
  const show = async (run: LiveRun) => {
    // The run itself reports a story that cannot be read; its agent is then shown with no place.
    const where = isWorking(run) ? await passageOf(parts, run).catch(() => ({})) : {};
    presence.showAgent(run.state.id, isWorking(run) ? { name: run.state.agent, ...where } : undefined);
  };
  const showAll = () => runner.schedule.runs.forEach((run) => void show(run));
  const stopListening = parts.listen((event) => {
    if (event.type !== 'run' || !['status', 'message', 'final'].includes(event.kind)) return;
    const run = runner.schedule.runs.find(({ state }) => state.id === event.run);
    if (run) void show(run);
  });
  showAll();
  return () => {
    isStopped = true;
    stopListening();
    showAll();
  };
}

/** Its latest open suggestion, or else the place where the writer started it. */
async function passageOf({ review, books }: FeatureParts, { state, record }: LiveRun): Promise<Where> {
  const latest = state.suggestions.at(-1);
  const suggestion = latest === undefined ? undefined : (await review.list()).find(({ id }) => id === latest);
  if (suggestion) {
    return {
      file: suggestion.file,
      selections: suggestion.hunks.map(({ from, to }) => ({ anchor: from, head: to })),
    };
  }
  const place = record.focus?.at && findBookmark(await books.read(), record.focus.at)?.place;
  return place ? { file: place.file, selections: [{ anchor: place.from, head: place.to }] } : {};
}
