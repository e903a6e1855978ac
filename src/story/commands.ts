// The command table. Every door (editor, CLI, library, socket) comes through `runCommand`.
import { z } from 'zod';
import type { Documents } from '../documents/documents';
import { WRITER } from '../documents/shared-text';
import { inFile, LoreloomError } from '../errors';
import { ENTRY_TYPES } from '../lore/entry';
import { countMentions } from '../lore/mentions';
import type { Edit } from '../markdown/edit';
import { editSchema } from '../markdown/edit-schema';
import { planEdits } from '../markdown/plan-edits';
import type { Review } from '../review/review';
import { checkAgentWrite, markdownFile } from './access';
import type { CommandName, Commands } from './api';
import { layoutOf } from './layout';
import type { Scanner } from './scanner';
import { entriesOf, openSources, snapshot } from './sources';
import { inDisplayOrder } from './suggestion-order';

export interface StoryParts {
  documents: Documents;
  review: Review;
  scanner: Scanner;
}

type Table = {
  [Name in CommandName]: {
    input: z.ZodType<Commands[Name]['input']>;
    run(
      parts: StoryParts,
      input: Commands[Name]['input'],
    ): Commands[Name]['result'] | Promise<Commands[Name]['result']>;
  };
};

const nothing = z.strictObject({});
const prose = z.string().refine((text) => text.isWellFormed(), 'holds half of a character');
const selection = {
  ids: z.array(z.string()).optional(),
  all: z.boolean().optional(),
  hunk: z.int().positive().optional(),
};

const TABLE: Table = {
  edit: {
    input: z.strictObject({ edits: z.array(editSchema) }),
    async run({ documents }, { edits }) {
      const byFile = editsByFile(documents.root, edits);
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
      const byFile = [...editsByFile(documents.root, edits)];
      for (const [file] of byFile) checkAgentWrite(documents.root, file);
      const ids = await review.propose(
        author,
        new Map(byFile.map(([file, each]) => [file, { reason, edits: each }])),
      );
      return { suggestions: (await listed(review)).filter(({ id }) => ids.includes(id)) };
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
      return { suggestions: await listed(review), withheld };
    },
  },
  suggestions: {
    input: nothing,
    run: async ({ review }) => ({ suggestions: await listed(review) }),
  },
  accept: {
    input: z.strictObject({
      ...selection,
      text: prose.optional(),
      group: z.enum(ENTRY_TYPES).optional(),
      skipStale: z.boolean().optional(),
    }),
    async run({ documents, review }, { ids, all = false, skipStale = all, ...choice }) {
      const open = await listed(review);
      const chosen = select(open, { ids, all, ...choice });
      for (const file of new Set(open.filter(({ id }) => chosen.includes(id)).map((each) => each.file))) {
        checkAgentWrite(documents.root, file);
      }
      const { settled, skipped } = await review.settle('accept', chosen, choice, skipStale);
      return { accepted: settled, skipped };
    },
  },
  reject: {
    input: z.strictObject(selection),
    async run({ review }, input) {
      const chosen = select(await listed(review), input);
      const { settled } = await review.settle('reject', chosen, { hunk: input.hunk }, input.all ?? false);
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

export async function runCommand(parts: StoryParts, name: string, input: unknown): Promise<unknown> {
  if (!isCommand(name)) {
    throw new LoreloomError(
      'invalid',
      `There is no command "${name}". Choose from ${Object.keys(TABLE).join(', ')}.`,
    );
  }
  return run(parts, name, input);
}

function isCommand(name: string): name is CommandName {
  return Object.hasOwn(TABLE, name);
}

function run<Name extends CommandName>(
  parts: StoryParts,
  name: Name,
  input: unknown,
): ReturnType<Table[Name]['run']> {
  const command: Table[Name] = TABLE[name];
  const parsed = command.input.safeParse(input ?? {});
  if (!parsed.success) {
    const faults = parsed.error.issues.map(({ path, message }) =>
      [z.core.toDotPath(path), message].filter(Boolean).join(': '),
    );
    throw new LoreloomError(
      'invalid',
      `The input to "${name}" is not right. ${faults.slice(0, 5).join('; ')}.`,
    );
  }
  return command.run(parts, parsed.data) as ReturnType<Table[Name]['run']>;
}

async function listed(review: Review) {
  return inDisplayOrder(await review.list());
}

function select(
  open: { id: string }[],
  { ids, all, hunk, text, group }: Commands['accept']['input'],
): string[] {
  if (Boolean(all) === (ids !== undefined)) throw new LoreloomError('invalid', 'Give either "ids" or "all".');
  if ((hunk ?? text ?? group) !== undefined && ids?.length !== 1) {
    throw new LoreloomError('invalid', '"hunk", "text" and "group" go with a single suggestion.');
  }
  return ids ?? open.map(({ id }) => id);
}

function editsByFile(root: string, edits: Edit[]): Map<string, Edit[]> {
  const byFile = new Map<string, Edit[]>();
  for (const edit of edits) {
    const file = markdownFile(root, edit.file);
    byFile.set(file, [...(byFile.get(file) ?? []), edit]);
  }
  return byFile;
}
