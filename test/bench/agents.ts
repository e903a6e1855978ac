// How quickly pause and stop drop a request, and whether 20 streaming agents cost the writer a keystroke.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { toLf } from '../../src/markdown/line-ends';
import { StoryConnection } from '../../src/story/open-story';
import { startModelServer } from '../models/support/server';
import { SimulatedEditor } from '../support/simulated-editor';

const AGENTS = 20;
const TRIALS = 20;
const MODELS = ['openai:gpt-4o', 'anthropic:claude-sonnet-4-5', 'google:gemini-2.5-flash'];

const waiting = (n) => `Marker ${n} waits here.`;
const rewritten = (n) => `Marker ${n} ${'goes on and on through the night, '.repeat(30)}and is done.`;

/** Pride and Prejudice if the corpus is at hand, else as many generated words. */
function novel() {
  const path = join(process.env.LORELOOM_CORPUS ?? '', 'novels', 'pride-and-prejudice.md');
  if (existsSync(path)) return { name: 'Pride and Prejudice', text: toLf(readFileSync(path, 'utf8')) };
  const paragraph = (n) => `Day ${n}. ${'They walked on across the sand and said little. '.repeat(7)}`.trim();
  return {
    name: 'a generated novel',
    text: `${Array.from({ length: 1900 }, (_, n) => paragraph(n)).join('\n\n')}\n`,
  };
}

function draftOf(text, marker, typed) {
  const paragraphs = text.split('\n\n');
  const gap = Math.floor(paragraphs.length / (AGENTS + 1));
  for (let n = AGENTS; n > 0; n--) paragraphs.splice(n * gap, 0, marker(n));
  return paragraphs.toSpliced(Math.floor(gap * 10.5), 0, `Typed: ${typed}¶`).join('\n\n');
}

async function abortTimes(story, server, action) {
  const times = [];
  for (let trial = 0; trial < TRIALS; trial++) {
    const reply = server.reply({ text: 'On and on. '.repeat(40), hold: true });
    const { id } = await story.call('startRun', { agent: 'ask', prompt: 'Go on.', model: MODELS[trial % 3] });
    const request = await reply.held;
    await sleep(20);
    const asked = performance.now();
    await Promise.all([story.call('intervene', { run: id, action }), request.closed]);
    times.push(request.clientClosedAt - asked);
    await story.call('intervene', { run: id, action: 'stop' });
  }
  return times.sort((a, b) => a - b);
}

async function typeAmongAgents(story, server, editor) {
  server.answer(({ text, toolResults }) => {
    if (toolResults.length > 0) return { text: 'Done.' };
    const n = Number(/Rewrite marker (\d+)/.exec(text)[1]);
    const edits = [{ op: 'replaceText', file: 'DRAFT.md', find: waiting(n), with: rewritten(n) }];
    return { toolCalls: [{ name: 'propose_edit', input: { edits, reason: 'Longer' } }], chunkMs: 20 + n * 3 };
  });
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  let runs;
  void Promise.all(
    Array.from({ length: AGENTS }, (_, n) =>
      story.call('run', { agent: 'swift', prompt: `Rewrite marker ${n + 1}.`, model: MODELS[n % 2] }),
    ),
  ).then((finished) => (runs = finished));
  let typed = '';
  while (!runs) {
    const key = 'the tide turned '[typed.length % 16];
    editor.type(editor.screen.indexOf('¶'), key);
    typed += key;
    await sleep(10);
  }
  delay.disable();
  return { runs, typed, delay };
}

export async function benchAgents() {
  const { name, text } = novel();
  const server = await startModelServer();
  const dir = mkdtempSync(join(tmpdir(), 'loreloom-bench-'));
  writeFileSync(join(dir, 'DRAFT.md'), draftOf(text, waiting, ''));
  mkdirSync(join(dir, 'agents'));
  writeFileSync(
    join(dir, 'agents', 'swift.md'),
    '---\nmode: auto-apply\nfiles: [DRAFT.md]\ntools: [propose_edit]\n---\nRewrite.\n',
  );
  let owned;
  const story = await StoryConnection.open(dir, {
    watch: false,
    env: server.env,
    onOwned: (each) => (owned = each),
  });
  try {
    const rows = [];
    for (const action of ['pause', 'stop']) {
      const times = await abortTimes(story, server, action);
      const result = `median ${times[TRIALS / 2].toFixed(1)} ms, worst ${times.at(-1).toFixed(1)} ms of ${TRIALS}`;
      rows.push({
        measure: `${action} to closed socket`,
        result,
        target: 'under 100 ms',
        met: times.at(-1) < 100,
      });
    }
    const editor = new SimulatedEditor(join(dir, 'DRAFT.md'), await owned.document('DRAFT.md'), {});
    const { runs, typed, delay } = await typeAmongAgents(story, server, editor);
    const expected = draftOf(text, rewritten, typed);
    const isExact =
      editor.screen === expected && (await story.call('read', { file: 'DRAFT.md' })).text === expected;
    const done = runs.filter(({ status }) => status === 'done').length;
    const lag = `event loop delay p99 ${(delay.percentile(99) / 1e6).toFixed(0)} ms, worst ${(delay.max / 1e6).toFixed(0)} ms`;
    rows.push({
      measure: `${AGENTS} agents streaming into ${name}`,
      result: `${done} done, ${typed.length} keystrokes, text ${isExact ? 'exact' : 'WRONG'}; ${lag}`,
      target: 'no keystroke lost',
      met: isExact && done === AGENTS,
    });
    return rows;
  } finally {
    await story.close();
    await server.close();
    rmSync(dir, { recursive: true, force: true });
  }
}
