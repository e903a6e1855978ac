// A run's working memory. Each note is kept with the node that wrote it, so it is void when that node's work is.
import { z } from 'zod';
import { clipLine } from '../../agents/context/excerpt';
import type { StoryView } from '../../agents/context/story-view';
import type { Direction, GivenTool } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import { readInput } from '../../agents/tools/arguments';
import { LoreloomError } from '../../errors';
import { withoutNotes } from '../../markdown/private-notes';
import type { LiveNode } from '../engine/live-node';
import { recall } from './episodes';
import { audibleTo, knowledgeOf } from './knowledge';
import type { Note } from './records';
import { hasMemory, keep, specsAround, treePrompt } from './working';

const NOTES_A_NODE = 12;
/** In characters. */
const LONGEST = { key: 60, note: 1000, shown: 8000 };

const notesIn = ({ workflow }: LiveNode): Note[] =>
  [...workflow.nodes.values()].flatMap(({ record }) => record.working?.notes ?? []);

function writeMemory(node: LiveNode): GivenTool {
  const properties = { key: { type: 'string' }, note: { type: 'string' } };
  const schema = { type: 'object', properties, required: ['key', 'note'] };
  return {
    spec: { name: 'write_memory', description: treePrompt('write_memory'), schema },
    run(input) {
      const given = readInput(input, { key: z.string(), note: z.string() });
      const key = clipLine(withoutNotes(given.key), LONGEST.key);
      const text = withoutNotes(given.note).trim();
      if (text.length > LONGEST.note)
        throw new LoreloomError('too_large', `A note holds at most ${LONGEST.note} characters. Shorten it.`);
      const others = (node.record.working?.notes ?? []).filter((note) => note.key !== key);
      if (others.length >= NOTES_A_NODE)
        throw new LoreloomError(
          'too_large',
          `A step keeps at most ${NOTES_A_NODE} notes. Replace one of yours.`,
        );
      const order = 1 + notesIn(node).reduce((most, note) => Math.max(most, note.order), 0);
      keep(node, { notes: [...others, { key, text, order, knowledge: knowledgeOf(node) }] });
      node.log('memory', `${key}: ${text}`);
      return { output: 'Noted.', isError: false };
    },
  };
}

/** The newest note under each key that the agent may hear, for as many as fit. */
async function memoryFor(node: LiveNode, view: StoryView): Promise<string> {
  const heard = (await audibleTo(view, notesIn(node))).sort((a, b) => a.order - b.order);
  const latest = [...new Map(heard.map((note) => [note.key, note])).values()].sort(
    (a, b) => b.order - a.order,
  );
  let room = LONGEST.shown;
  const lines = latest
    .map(({ key, text }) => `- ${key}: ${text}`)
    .filter((line) => (room -= line.length) >= 0);
  if (lines.length < latest.length)
    lines.push(treePrompt('memory_cut', { count: latest.length - lines.length }));
  return lines.length === 0 ? '' : treePrompt('memory', { notes: lines.reverse().join('\n') });
}

export function withMemory(node: LiveNode, run: LiveRun): Direction | undefined {
  if (!hasMemory(specsAround(node))) return undefined;
  return {
    brief: async (view) => `${await recall(node, run.state, view)}\n\n${await memoryFor(node, view)}`,
    tools: () => [writeMemory(node)],
  };
}
