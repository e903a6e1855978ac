// The continuity check, run on the text without its private notes, so that no message can quote one.
import { Mutex } from 'async-mutex';
import { z } from 'zod';
import { clipLine } from '../../agents/context/excerpt';
import { unlessBroken } from '../../agents/context/readable-book';
import { manuscriptOf, readableFile, readEach, unreadable } from '../../agents/context/reading';
import { sourceOf, visibleLore } from '../../agents/context/visible-lore';
import type { StoryAccess } from '../../agents/story-access';
import { countInput, readInput } from '../../agents/tools/arguments';
import { pageOf } from '../../agents/tools/page';
import { answer, type Tool } from '../../agents/tools/tool';
import type { Documents } from '../../documents/documents';
import { Book } from '../../lore/book';
import { findSlips } from '../../lore/continuity/find-slips';
import { Reader } from '../../lore/continuity/reading/paragraphs';
import type { Slip } from '../../lore/continuity/slip';
import type { Place, SourceFile } from '../../lore/entry';
import { entriesIn } from '../../lore/lore-files';
import { pace } from '../../lore/pace';
import { BlockIndex } from '../../markdown/block-index';
import type { StoryParts } from '../command-table';
import { checkStory } from '../continuity/checker';
import { marksIn, withoutIntended } from '../continuity/intended';

const PAGE = 50;
const LONGEST_MESSAGE = 600;

type Texts = Record<'manuscript' | 'lore' | 'notes', SourceFile[]>;

/** Checks one story, one request at a time. The next page of an unchanged story costs no second reading. */
class BlindChecker {
  private readonly reader = new Reader();
  private readonly mutex = new Mutex();
  private latest: { key: string[]; slips: Slip[] } | undefined;

  slipsIn({ manuscript, lore, notes }: Texts, files: string[]): Promise<Slip[]> {
    const key = [...files, ...[...manuscript, ...lore, ...notes].map(({ index }) => index.text)];
    return this.mutex.runExclusive(async () => {
      const { latest } = this;
      if (latest?.key.length === key.length && latest.key.every((part, at) => part === key[at]))
        return latest.slips;
      const book = new Book({ manuscript, lore, entries: entriesIn(lore) });
      const slips = await pace(findSlips(book, { notes, files }, this.reader));
      this.latest = { key, slips };
      return slips;
    });
  }
}

const checkers = new WeakMap<Documents, BlindChecker>();

/** CHARACTERS.json written afresh from what may be known of it. Its lines are not the file's. */
async function visibleSheets(story: StoryAccess): Promise<SourceFile[]> {
  const { entries } = await visibleLore({ ...story, files: () => [] });
  const sheets = entries.map(({ name, aliases, fields }) => ({ ...fields, name, aliases }));
  return entries[0] ? [{ file: entries[0].file, index: BlockIndex.of(JSON.stringify(sheets, null, 2)) }] : [];
}

/** A link may lead to a picture or another file that agents are not told of. The writer's own check knows those. */
async function withoutSoundLinks(parts: StoryParts, slips: Slip[]): Promise<Slip[]> {
  const isLink = ({ kind }: Slip): boolean => kind === 'broken-link';
  if (!slips.some(isLink)) return slips;
  const own = (await unlessBroken(checkStory(parts)))?.slips ?? [];
  const broken = new Set(own.filter(isLink).map(({ subject }) => subject));
  return slips.filter((slip) => !isLink(slip) || broken.has(slip.subject));
}

export function checkTool(parts: StoryParts): Tool {
  return async (input, { story: { whole: story } }) => {
    const asked = readInput(input, { file: z.string().optional(), skip: countInput.optional() });
    const only = asked.file === undefined ? undefined : readableFile(story, asked.file);
    const listing = story.files();
    const others = listing.filter(({ file, role }) => role === 'other' && !/^research\//i.test(file));
    const manuscript = await readEach(story, manuscriptOf(story));
    const { bible, notes: loreNotes, problems } = await visibleLore(story);
    const lore = [...(bible ? [bible] : []), ...loreNotes];
    const { files: notes } = await readEach(
      story,
      others.map(({ file }) => file),
    );

    const checker = checkers.get(parts.documents) ?? new BlindChecker();
    checkers.set(parts.documents, checker);
    const found = await checker.slipsIn(
      {
        manuscript: manuscript.files.map(sourceOf),
        lore: [...lore.map(sourceOf), ...(await visibleSheets(story))],
        notes: notes.map(sourceOf),
      },
      listing.map(({ file }) => file),
    );
    const open = withoutIntended(await withoutSoundLinks(parts, found), marksIn(parts.store));
    const slips = open.filter(({ place }) => only === undefined || place.file === only);

    const texts = new Map([...manuscript.files, ...lore, ...notes].map((each) => [each.file, each.visible]));
    const cite = ({ file, from }: Place): string => {
      const line = texts.get(file)?.lineAt(from);
      return line === undefined ? `[${file}]` : `[${file}:${line}]`;
    };
    const write = ({ place, kind, says, other }: Slip): string =>
      `${cite(place)} (${kind}) ${clipLine(says, LONGEST_MESSAGE)}${other ? ` ${cite(other)}` : ''}.`;
    return answer(
      `Findings: ${slips.length}`,
      ...pageOf(slips, asked.skip ?? 0, PAGE, write),
      ...unreadable([...manuscript.problems, ...problems]),
    );
  };
}
