import { inFile } from '../../errors';
import type { Work } from '../../lore/pace';
import type { SourceFile } from '../../lore/entry';
import { fileStem } from '../../lore/names';
import { VisibleText } from '../../markdown/around-notes';
import { closeLevels, withoutIdleBreaks } from '../divisions';
import { printable, type Block, type Manuscript, type Span, type TitlePage } from '../manuscript';
import { Tally } from '../tally';
import { BlockReader } from './read-blocks';
import { doubtfulNotes } from './doubtful-notes';
import { readFrontMatter, takeTitle } from './title-page';

interface ReadFile {
  file: string;
  matter: TitlePage;
  blocks: Block[];
}

/** What New Story writes. */
const UNTOUCHED_DRAFT = /^# .*\n\n## Chapter 1\s*$/;

const isDraft = (file: string): boolean => /^draft\.\w+$/i.test(file);

/** The book as a reader may see it. Private notes are taken out before anything else is read. */
export function* readManuscript(
  sources: readonly SourceFile[],
): Work<{ manuscript: Manuscript; notices: string[] }> {
  const tally = new Tally({
    picture: '# (picture or embedded note was|pictures or embedded notes were) left out.',
    strayFootnote:
      '# (footnote that the text never cites was|footnotes that the text never cites were) left out.',
  });
  const footnotes: Span[][][] = [];
  const files: ReadFile[] = [];
  const doubts: string[] = [];
  for (const { file, index } of sources) {
    if (sources.length > 1 && isDraft(file) && UNTOUCHED_DRAFT.test(index.text)) continue;
    const visible = inFile(file, () => VisibleText.of(index).index);
    doubts.push(...doubtfulNotes(file, index));
    const blocks = yield* new BlockReader(visible, footnotes, tally).read();
    files.push({ file, matter: readFrontMatter(visible), blocks });
  }

  const [first] = files;
  // The title in a chapter file's front matter is the chapter's.
  const isWhole = first && (isDraft(first.file) || files.length === 1 || first.matter.author !== undefined);
  const stated = isWhole ? first.matter.title : undefined;
  const blocks = joinFiles(files);
  const headed = takeTitle(blocks, stated);
  closeLevels(blocks);
  const matters = files.map(({ matter }) => matter);
  const manuscript = {
    title: stated ?? headed.title,
    author: matters.find(({ author }) => author)?.author ?? headed.author,
    contact: matters.find(({ contact }) => contact.length > 0)?.contact ?? [],
    language: matters.find(({ language }) => language)?.language,
    blocks: withoutIdleBreaks(blocks),
    footnotes,
  };
  return { manuscript, notices: [...doubts, ...tally.notices] };
}

/** Where no chapter file has a heading, each is a chapter under its own name. Otherwise one without is a scene. */
function joinFiles(files: readonly ReadFile[]): Block[] {
  const chapters = files.filter(({ file, blocks }) => !isDraft(file) && blocks.length > 0);
  const byName = chapters.length > 1 && chapters.every(({ blocks }) => blocks[0]?.kind !== 'heading');
  return files.flatMap((each): Block[] => {
    const { file, matter, blocks } = each;
    if (!byName || !chapters.includes(each)) return [{ kind: 'sceneBreak' }, ...blocks];
    const text = matter.title ?? printable(fileStem(file));
    // Below a title, and above any heading inside the file.
    return [{ kind: 'heading', level: 1.5, spans: [{ text }] }, ...blocks];
  });
}
