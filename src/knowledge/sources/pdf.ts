import { setImmediate as nextTurn } from 'node:timers/promises';
import type { getDocumentProxy } from 'unpdf';
import { LoreloomError } from '../../errors';
import type { Reading } from './reading';

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
type Items = Awaited<ReturnType<Awaited<ReturnType<Pdf['getPage']>>['getTextContent']>>['items'];

interface Line {
  text: string;
  y: number;
  size: number;
}

/** A scanner's stamp or a page number is less than this. */
const LEAST_LETTERS = 12;
const PICTURE = /\/Subtype\s*\/Image\b/;
const NO_TITLE = /^(?:untitled|document\d*|microsoft word - .*|.*\.(?:docx?|pdf|odt|rtf|tex|dvi|indd|qxd))$/i;

function linesOf(items: Items): Line[] {
  const lines: Line[] = [];
  let line: Line | undefined;
  for (const item of items) {
    if (!('str' in item)) continue;
    const y = Number(item.transform[5]);
    const isInk = item.str.trim() !== '';
    if (isInk && (!line || Math.abs(y - line.y) > Math.max(line.size, item.height) * 0.8)) {
      lines.push((line = { text: '', y, size: item.height }));
    }
    if (line) line.text += item.str;
    if (item.hasEOL) line = undefined;
  }
  return lines;
}

/** A PDF has no paragraphs, only lines that stand further apart than usual or change their size. */
function pageText(lines: Line[]): string {
  const gaps = lines.map(({ y }, at) => (lines[at - 1]?.y ?? y) - y);
  const downwards = gaps.filter((gap) => gap > 0).sort((a, b) => a - b);
  const usual = downwards[Math.floor(downwards.length / 4)] ?? 0;
  return lines
    .map(({ text, size }, at) => {
      const isApart = (gaps[at] ?? 0) > Math.min(usual * 1.25, size * 2.6);
      const startsParagraph = isApart || Math.abs(size - (lines[at - 1]?.size ?? size)) > size * 0.15;
      // Symbol fonts draw their bullets from the private use area.
      const clean = text
        .replace(/^\p{Co}(?=\s|$)/u, '•')
        .replace(/[\p{Cc}\p{Co}]/gu, ' ')
        .trim();
      return (startsParagraph ? '\n' : '') + clean;
    })
    .join('\n')
    .trim();
}

/** Joins a word that was broken at the end of a line. The hyphen stays if both halves are words elsewhere on the page. */
function mendWords(text: string): string {
  const broken = /(?<!\p{L})(\p{L}{2,40})[-\u00ad\u2010]\n(\p{Ll}+)/gu;
  const words = new Set(
    text
      .replace(broken, ' ')
      .toLowerCase()
      .match(/\p{L}+/gu),
  );
  return text.replace(broken, (_, head: string, tail: string) => {
    const isCompound =
      words.has(head.toLowerCase()) && words.has(tail) && !words.has(head.toLowerCase() + tail);
    return isCompound ? `${head}-${tail}` : head + tail;
  });
}

const refusal = (file: string, why: string, cause?: unknown) =>
  new LoreloomError('invalid', `${file} ${why}.`, { cause });
const DAMAGED = 'is damaged or was cut short. Copy or download it again';

async function open(file: string, bytes: Buffer): Promise<Pdf> {
  if (bytes.length === 0)
    throw refusal(file, 'is empty (0 bytes). If it is kept in the cloud, download it first');
  const opening = bytes.toString('latin1', 0, 1024);
  if (!opening.includes('%PDF-')) {
    const isPage = /<(?:!doctype )?html/i.test(opening);
    throw refusal(
      file,
      `is ${isPage ? 'a web page, not a PDF' : 'not a PDF, or is damaged'}. Download it again`,
    );
  }
  const unpdf = await import('unpdf');
  await unpdf.getResolvedPDFJS();
  try {
    // PDF.js takes the bytes for its own, and at any other verbosity prints warnings among a command's output.
    return await unpdf.getDocumentProxy(new Uint8Array(bytes), { verbosity: 0 });
  } catch (error) {
    const isLocked = error instanceof Error && error.name === 'PasswordException';
    throw refusal(
      file,
      isLocked ? 'is password-protected. Open it with its password and save a copy without one' : DAMAGED,
      error,
    );
  }
}

/** Undefined for a page that is damaged. */
async function textOfPage(pdf: Pdf, number: number): Promise<string | undefined> {
  try {
    const page = await pdf.getPage(number);
    const { items } = await page.getTextContent();
    page.cleanup();
    return mendWords(pageText(linesOf(items)));
  } catch {
    return undefined;
  }
}

async function propertiesOf(pdf: Pdf): Promise<Pick<Reading, 'title' | 'author' | 'date'>> {
  const { info } = await pdf.getMetadata().catch(() => ({ info: {} }));
  const [title = '', author, created = ''] = ['Title', 'Author', 'CreationDate'].map((key) => {
    const value = (info as Record<string, unknown>)[key];
    return typeof value === 'string' ? value.trim() : undefined;
  });
  return {
    title: NO_TITLE.test(title) ? undefined : title,
    author,
    date: /^(?:D:)?(\d{4})(\d\d)(\d\d)/.exec(created)?.slice(1).join('-'),
  };
}

/** What to say of pages with no words. Throws if no page has any. */
function noticeFor(file: string, bytes: Buffer, texts: (string | undefined)[]): string | undefined {
  const letters = texts.map((text) => text?.match(/\p{L}/gu)?.length ?? 0);
  const damaged = texts.filter((text) => text === undefined).length;
  const bare = letters.filter((count) => count < LEAST_LETTERS).length;
  const isStamp = texts.length > 2 && new Set(texts.map((text) => text?.replace(/\d+/g, ''))).size === 1;
  const hasPictures = (bare > 0 || isStamp) && hasPicture(bytes);
  if (letters.every((count) => count === 0) || (hasPictures && (bare === texts.length || isStamp))) {
    if (damaged > 0 || texts.length === 0) throw refusal(file, DAMAGED);
    const cause = hasPictures
      ? 'is a scan: its pages are pictures, with no text to read'
      : 'has no text that can be read: its pages are blank, or its letters are drawings or in a font that it lacks';
    throw refusal(file, `${cause}. Run it through text recognition (OCR) and add it again`);
  }
  if (damaged > 0) return `${damaged} of its ${texts.length} pages could not be read, because of damage.`;
  return hasPictures && bare * 5 >= texts.length
    ? `There is no text on ${bare} of its ${texts.length} pages. If they are scans, run it through text recognition (OCR).`
    : undefined;
}

/** A picture is a stream, and the dictionary of a stream is never compressed. */
function hasPicture(bytes: Buffer): boolean {
  for (let at = bytes.indexOf('/Subtype'); at >= 0; at = bytes.indexOf('/Subtype', at + 1)) {
    if (PICTURE.test(bytes.toString('latin1', at, at + 24))) return true;
  }
  return false;
}

export async function readPdf(file: string, bytes: Buffer, signal: AbortSignal): Promise<Reading> {
  const pdf = await open(file, bytes);
  try {
    const texts: (string | undefined)[] = [];
    for (let number = 1; number <= pdf.numPages; number++) {
      await nextTurn();
      signal.throwIfAborted();
      texts.push(await textOfPage(pdf, number));
    }
    const notice = noticeFor(file, bytes, texts);
    const pages: number[] = [];
    let text = '';
    for (const page of texts) {
      pages.push(text.length);
      text += `${page ?? ''}\n\n`;
    }
    return { text, pages, notice, ...(await propertiesOf(pdf)) };
  } finally {
    await pdf.destroy();
  }
}
