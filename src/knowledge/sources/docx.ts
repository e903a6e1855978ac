// A Word file's words, read a piece at a time so that a long one does not hold up typing.
import { posix } from 'node:path';
import { DomUtils, parseDocument, Parser } from 'htmlparser2';
import { pace } from '../../lore/pace';
import { wordSet } from '../../lore/names';
import { openWordFile } from '../word-file';
import { feed, Paragraphs, type Reading } from './reading';

/** Tracked deletions, the second copy of each text box, and reading aids. */
const UNREAD = wordSet('del moveFrom Fallback rt pPrChange');
const CHARACTERS = new Map([
  ['tab', ' '],
  ['br', '\n'],
  ['cr', '\n'],
  ['noBreakHyphen', '-'],
]);

const local = (name: string) => name.slice(name.indexOf(':') + 1);

function parserInto(paragraphs: Paragraphs): Parser {
  let [unread, isText] = [0, false];
  return new Parser(
    {
      onopentag(tag, attributes) {
        const name = local(tag);
        const heading = name === 'pStyle' && /^Heading([1-6])$/i.exec(Object.values(attributes).join());
        if (unread > 0 || UNREAD.has(name)) unread++;
        else if (name === 'p') paragraphs.start('');
        else if (heading) paragraphs.start(`${'#'.repeat(Number(heading[1]))} `);
        else paragraphs.add(CHARACTERS.get(name) ?? '');
        isText = name === 't' && unread === 0;
      },
      ontext(text) {
        if (isText) paragraphs.add(text);
      },
      onclosetag() {
        if (unread > 0) unread--;
        isText = false;
      },
    },
    { xmlMode: true },
  );
}

/** Comments in the margin are left out, as private notes are. */
export async function readDocx(file: string, bytes: Buffer, signal: AbortSignal): Promise<Reading> {
  const word = await openWordFile(file, bytes);
  const paragraphs = new Paragraphs();
  const notes = ['footnotes.xml', 'endnotes.xml'].map((name) => posix.join(posix.dirname(word.main), name));
  for (const name of [word.main, ...notes]) {
    await pace(feed(parserInto(paragraphs), (await word.part(name)) ?? ''), signal);
  }
  const core = parseDocument((await word.part('docProps/core.xml'))?.slice(0, 50_000) ?? '', {
    xmlMode: true,
  });
  const property = (name: string) => DomUtils.textContent(DomUtils.getElementsByTagName(name, core));
  return {
    text: paragraphs.end(),
    title: property('dc:title'),
    author: property('dc:creator'),
    date: /^\d{4}-\d\d-\d\d/.exec(property('dcterms:created'))?.[0],
  };
}
