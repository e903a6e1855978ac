import { posix } from 'node:path';
import { LoreloomError } from '../../errors';
import { damagedWordFile, openWordFile, type WordFile } from '../../knowledge/word-file';
import { pace } from '../../lore/pace';
import { isBlank, linesOf, oneLine, type Manuscript, type Span } from '../manuscript';
import { blocksOf } from './blocks';
import { newLosses, type Losses } from './losses';
import { Numbering } from './numbering';
import { ParagraphReader } from './paragraphs';
import type { RunContext } from './runs';
import { END_STYLE } from './standard-format';
import { Styles } from './styles';
import { takeTitlePage } from './title-page';
import { child, childrenNamed, parseXml, within, type Element } from './xml';

/** One XML file of the package, and the files and addresses that it points to. */
interface Part {
  name: string;
  root: Element;
  relationships: Element['attributes'][];
}

class Package {
  constructor(
    private readonly file: string,
    private readonly word: WordFile,
  ) {}

  async part(name: string): Promise<Part | undefined> {
    const root = await this.xml(name);
    if (!root) return undefined;
    const links = await this.xml(posix.join(posix.dirname(name), '_rels', `${posix.basename(name)}.rels`));
    return {
      name,
      root,
      relationships: childrenNamed(links, 'Relationship').map(({ attributes }) => attributes),
    };
  }

  async related({ name, relationships }: Part, type: string): Promise<Part[]> {
    const targets = relationships.flatMap(({ Type, Target }) =>
      Type?.endsWith(`/${type}`) && Target ? Target : [],
    );
    const parts = await Promise.all(
      targets.map((target) => this.part(posix.resolve('/', posix.dirname(name), target).slice(1))),
    );
    // These are only counted, so the text is whole without them.
    if (parts.includes(undefined) && !/^(?:header|footer|comments)$/.test(type))
      throw damagedWordFile(this.file);
    return parts.filter((part) => part !== undefined);
  }

  private async xml(name: string): Promise<Element | undefined> {
    const text = await this.word.part(name);
    return text === undefined ? undefined : pace(parseXml(this.file, text));
  }
}

const linksOf = (part: Part | undefined): RunContext['links'] =>
  new Map(part?.relationships.map(({ Id, Target }) => [Id, Target]));

/** The manuscript in a Word file, and sentences on what Markdown could not take. */
export async function readDocx(
  file: string,
  bytes: Buffer,
): Promise<{ manuscript: Manuscript; notices: string[] }> {
  const word = await openWordFile(file, bytes);
  const parts = new Package(file, word);
  const main = await parts.part(word.main);
  const body = child(main?.root, 'body');
  if (!main || !body) throw damagedWordFile(file);
  const first = async (type: string) => (await parts.related(main, type))[0];
  const styles = new Styles((await first('styles'))?.root);
  const numbering = new Numbering((await first('numbering'))?.root);
  const notes = { footnote: await first('footnotes'), endnote: await first('endnotes') };
  const losses = newLosses();

  const footnotes: Span[][][] = [];
  const context: RunContext = {
    styles,
    losses,
    links: linksOf(main),
    footnote(kind, id) {
      const note = notes[kind]?.root.children.find(({ attributes }) => attributes.id === id);
      if (!note) throw damagedWordFile(file);
      losses.add('endnote', Number(kind === 'endnote'));
      const inNote = { styles, losses, links: linksOf(notes[kind]), footnote: () => undefined };
      return footnotes.push(new ParagraphReader(inNote, numbering).linesOf(note)) - 1;
    },
  };
  const paragraphs = await pace(new ParagraphReader(context, numbering).read(body));
  const last = paragraphs.at(-1);
  // An export adds this line, which is no part of the book.
  if (last?.styles[0] === END_STYLE.toLowerCase() && oneLine(last.spans) === 'END') paragraphs.pop();
  const titlePage = takeTitlePage(paragraphs, losses);
  const blocks = await pace(blocksOf(paragraphs, losses));
  if (titlePage.title === undefined && blocks.flatMap(linesOf).every(isBlank)) throw noText(file, losses);

  losses.add('comment', childrenNamed((await first('comments'))?.root, 'comment').length);
  const margins = [...(await parts.related(main, 'header')), ...(await parts.related(main, 'footer'))];
  losses.add(
    'margin',
    margins.filter(({ root }) => ['t', 'drawing'].some((name) => within(root, name).length > 0)).length,
  );
  return { manuscript: { ...titlePage, blocks, footnotes }, notices: losses.notices };
}

function noText(file: string, losses: Losses): LoreloomError {
  const cause =
    losses.of('picture') > 0
      ? 'holds only pictures and no text, as a scanned manuscript does. Run it through text recognition (OCR) first'
      : losses.of('embedded') > 0
        ? 'holds its text in an embedded document. Open it in Word and save it again'
        : 'is empty: it has no text in it. Check that this is the right file';
  return new LoreloomError('invalid', `${file} ${cause}.`);
}
