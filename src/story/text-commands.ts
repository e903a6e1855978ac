// The commands on the text, the suggestions and the lore.
import { z } from 'zod';
import { WRITER } from '../documents/shared-text';
import { inFile, LoreloomError } from '../errors';
import { ENTRY_TYPES } from '../lore/entry';
import { countMentions } from '../lore/mentions';
import { editSchema } from '../markdown/edit-schema';
import { planEdits } from '../markdown/plan-edits';
import type { Review } from '../review/review';
import { checkAgentWrite, editsByFile, markdownFile } from './access';
import type { TextCommands } from './api';
import { nothing, prose, type Table } from './command-table';
import { layoutOf } from './layout';
import { whyOutdated, withMovedEvidence } from './outdated';
import { entriesOf, openSources, snapshot } from './sources';
import { inDisplayOrder } from './suggestion-order';

const selection = {
  ids: z.array(z.string()).optional(),
  all: z.boolean().optional(),
  hunk: z.int().positive().optional(),
};

export const TEXT_COMMANDS: Table<TextCommands> = {
  edit: {
    input: z.strictObject({ edits: z.array(editSchema) }),
    async run({ documents }, { edits }) {
      const byFile = editsByFile(edits, (file) => markdownFile(documents.root, file));
      const files = [...byFile.keys()];
      await documents.change(files, WRITER, ({ file, index }) =>
        inFile(file, () => planEdits(index, byFile.get(file) ?? [])),
      );
      return { files };
    },
  },
  propose: {
    input: z.strictObject({
      edits: z.array(editSchema),
      reason: prose.min(1),
      author: prose.min(1).optional(),
    }),
    async run({ documents, review }, { edits, reason, author = 'Assistant' }) {
      const byFile = [...editsByFile(edits, (file) => markdownFile(documents.root, file))];
      for (const [file] of byFile) checkAgentWrite(documents.root, file);
      const proposals = new Map(byFile.map(([file, each]) => [file, [{ reason, edits: each }]]));
      const ids = (await review.propose(author, proposals)).map(({ id }) => id);
      return { suggestions: (await shown(review)).filter(({ id }) => ids.includes(id)) };
    },
  },
  read: {
    input: z.strictObject({ file: z.string() }),
    async run({ documents }, input) {
      const { file, text } = await documents.open(markdownFile(documents.root, input.file));
      return { file, text };
    },
  },
  scan: {
    input: z.strictObject({ minMentions: z.int().positive().optional(), automatic: z.boolean().optional() }),
    async run({ scanner, review }, input) {
      const withheld = await scanner.scan(input);
      return { suggestions: await shown(review), withheld };
    },
  },
  suggestions: {
    input: nothing,
    run: async ({ documents, review }) => ({
      suggestions: await withMovedEvidence(documents, await shown(review)),
    }),
  },
  accept: {
    input: z.strictObject({
      ...selection,
      text: prose.optional(),
      group: z.enum(ENTRY_TYPES).optional(),
      skipStale: z.boolean().optional(),
    }),
    async run({ documents, review }, { ids, all = false, skipStale = all, ...choice }) {
      review.person.check('write', 'accept suggestions');
      const open = await (all ? shown(review) : listed(review));
      const chosen = select(open, { ids, all, ...choice });
      const outdated: string[] = [];
      for (const suggestion of open.filter(({ id }) => chosen.includes(id))) {
        try {
          checkAgentWrite(documents.root, suggestion.file);
          // What the writer has put in their own words no longer rests on the evidence.
          const problem = choice.text === undefined ? await whyOutdated(documents, suggestion) : undefined;
          if (problem !== undefined) throw new LoreloomError('stale', problem);
        } catch (error) {
          if (!skipStale || !(error instanceof LoreloomError)) throw error;
          outdated.push(suggestion.id);
        }
      }
      const sound = chosen.filter((id) => !outdated.includes(id));
      const { settled, skipped } = await review.settle('accept', sound, { ...choice, lenient: skipStale });
      return { accepted: settled, skipped: [...skipped, ...outdated] };
    },
  },
  reject: {
    input: z.strictObject({ ...selection, why: prose.optional() }),
    async run({ review }, input) {
      const chosen = select(await listed(review), input);
      const { settled } = await review.settle('reject', chosen, {
        hunk: input.hunk,
        why: input.why,
        lenient: input.all,
      });
      return { rejected: settled };
    },
  },
  undo: {
    input: nothing,
    run: async ({ review }) => ({ undone: await review.undo() }),
  },
  lore: {
    input: nothing,
    async run({ documents }) {
      const sources = await openSources(documents, layoutOf(documents.root));
      const entries = entriesOf(sources);
      const counts = countMentions(entries, sources.manuscript.map(snapshot));
      return {
        entries: entries.map(({ name, type, aliases, fields }, position) => ({
          name,
          type,
          aliases,
          fields,
          mentions: counts[position] ?? 0,
        })),
      };
    },
  },
  pauseArchivist: { input: nothing, run: ({ scanner }) => (scanner.setPaused(true), {}) },
  resumeArchivist: { input: nothing, run: ({ scanner }) => (scanner.setPaused(false), {}) },
  status: {
    input: nothing,
    run: ({ scanner, review: { undoLabel } }) => ({
      archivist: scanner.status,
      ...(undoLabel !== undefined && { undo: undoLabel }),
    }),
  },
};

async function listed(review: Review) {
  return inDisplayOrder(await review.list());
}

async function shown(review: Review) {
  return inDisplayOrder(await review.show());
}

function select(
  open: { id: string }[],
  { ids, all, hunk, text, group }: TextCommands['accept']['input'],
): string[] {
  if (Boolean(all) === (ids !== undefined)) throw new LoreloomError('invalid', 'Give either "ids" or "all".');
  if ((hunk ?? text ?? group) !== undefined && ids?.length !== 1) {
    throw new LoreloomError('invalid', '"hunk", "text" and "group" go with a single suggestion.');
  }
  return ids ?? open.map(({ id }) => id);
}
