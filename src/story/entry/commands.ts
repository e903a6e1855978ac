// The commands that show and change one entry of the lore.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { LoreloomError } from '../../errors';
import { arrivalsIn } from '../../knowledge/context/arrivals';
import type { Book } from '../../lore/book';
import { cardOf } from '../../lore/card';
import { entriesAt, searchEntries } from '../../lore/card-search';
import { mergeEntries } from '../../lore/changes/merge-entries';
import { entryCalled, type EntryPlan, type FileChange } from '../../lore/changes/revision';
import { setLoreField } from '../../lore/changes/set-lore-field';
import { splitEntry } from '../../lore/changes/split-entry';
import { ENTRY_TYPES, type Entry } from '../../lore/entry';
import { markdownFile } from '../access';
import { nothing, prose, type StoryParts, type Table } from '../command-table';
import type { EntryChange, EntryCommands, FoundCards, Previewed } from './api';
import { changeLore } from './change-lore';
import { changedLines } from './changed-lines';
import { latest, planUndo, remember } from './history';

const name = prose.min(1);
const previewed = { preview: z.boolean().optional(), plan: z.string().optional() };

const filesOf = (changes: readonly FileChange[]): string[] => changes.map(({ file }) => file);

/** One entry is known from the earlier of the two first appearances, which can give away who someone turns out to be. */
function toldSooner(book: Book, pair: readonly Entry[]): string[] {
  const arrivals = arrivalsIn(book);
  const [first, second] = pair
    .flatMap((entry) => {
      const chapter = book.chapters[arrivals.get(entry)?.position ?? -1];
      return chapter ? { name: entry.name, chapter } : [];
    })
    .sort((a, b) => a.chapter.position - b.chapter.position);
  if (!first || !second || first.chapter === second.chapter) return [];
  const { label } = second.chapter;
  return [
    `${second.name} first appears in ${label}, but agents will know this entry from ${first.chapter.label} on. ` +
      `Mark any secret in it with “(from: ${label})”.`,
  ];
}

export const ENTRY_COMMANDS: Table<EntryCommands> = {
  loreCards: {
    input: z.strictObject({
      query: z.string().max(1000).optional(),
      type: z.enum(ENTRY_TYPES).optional(),
      skip: z.int().nonnegative().optional(),
      limit: z.int().positive().optional(),
      at: z.strictObject({ file: z.string(), offset: z.int().nonnegative() }).optional(),
    }),
    async run({ books, documents }, { query = '', type, skip = 0, limit = Infinity, at }) {
      const book = await books.read();
      const source =
        at && (book.source(at.file) ?? (await documents.open(markdownFile(documents.root, at.file))));
      const found = source ? entriesAt(book, source, at.offset) : searchEntries(book, query);
      const counts = ENTRY_TYPES.map((each) => [each, found.filter((entry) => entry.type === each).length]);
      const shown = found.filter((entry) => entry.type === (type ?? entry.type)).slice(skip, skip + limit);
      return {
        cards: shown.map((entry) => cardOf(book, entry)),
        counts: Object.fromEntries(counts) as FoundCards['counts'],
      };
    },
  },
  setLoreField: {
    input: z.strictObject({
      name,
      key: prose.min(1).max(200),
      value: prose.max(100_000),
      was: prose.optional(),
      file: z.string().optional(),
    }),
    async run(parts, { name, key, value, ...expected }) {
      const { changes } = await changeLore(parts, (book) => ({
        changes: setLoreField(book, entryCalled(book, name), key, value, expected),
        reason: `Set ${key} of ${name}`,
      }));
      return { files: filesOf(changes) };
    },
  },
  mergeEntries: {
    input: z.strictObject({ keep: name, merge: name, ...previewed }),
    run: (parts, input) =>
      carryOut(parts, input, (book) => {
        const [keep, merge] = [entryCalled(book, input.keep), entryCalled(book, input.merge)];
        const plan = mergeEntries(book, keep, merge);
        const effects = [...plan.effects, ...toldSooner(book, [keep, merge])];
        return { ...plan, effects, label: `Merge ${merge.name} into ${keep.name}` };
      }),
  },
  splitEntry: {
    input: z.strictObject({
      name,
      aliases: z.array(name).min(1),
      fields: z.array(name).optional(),
      type: z.enum(ENTRY_TYPES).optional(),
      ...previewed,
    }),
    run: (parts, input) =>
      carryOut(parts, input, (book) => {
        const entry = entryCalled(book, input.name);
        const plan = splitEntry(book, entry, input);
        return { ...plan, label: `Split ${plan.name} from ${entry.name}` };
      }),
  },
  undoEntryChange: {
    input: nothing,
    async run(parts) {
      const { changes, last } = await changeLore(parts, (book) => {
        const last = latest(parts.store);
        if (!last) throw new LoreloomError('not_found', 'There is no merge or split to take back.');
        return { changes: planUndo(book, last.done), last, reason: `Undid “${last.done.label}”` };
      });
      last.forget();
      return { undone: last.done.label, files: filesOf(changes) };
    },
  },
};

async function carryOut(
  parts: StoryParts,
  { preview, plan: agreed }: Previewed,
  planOn: (book: Book) => EntryPlan & { label: string },
): Promise<EntryChange> {
  const describe = (book: Book) => {
    const { changes, ...told } = planOn(book);
    const diff = changes.flatMap((change) =>
      changedLines(book.source(change.file)?.index.text ?? '', change),
    );
    // Line numbers and neighbours are left out, so that typing elsewhere does not outdate a preview.
    const essence = diff.map(({ file, lines }) => [
      file,
      lines.filter(({ kind, text }) => kind !== 'same' && text !== ''),
    ]);
    const plan = createHash('sha256').update(JSON.stringify(essence)).digest('hex').slice(0, 16);
    if (agreed !== undefined && agreed !== plan) {
      throw new LoreloomError(
        'stale',
        'These entries have changed since the preview, so nothing was done. Look at it again.',
      );
    }
    return { book, changes, reason: told.label, result: { ...told, files: filesOf(changes), diff, plan } };
  };
  if (preview) return describe(await parts.books.read()).result;
  const { book, changes, result } = await changeLore(parts, describe);
  remember(parts.store, result.label, book, changes);
  return result;
}
