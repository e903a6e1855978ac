import type { Parser } from 'htmlparser2';
import type { Work } from '../../lore/pace';

/** What a reader makes of a file. */
export interface Reading {
  /** With LF line ends, a blank line between paragraphs, and headings as in Markdown. */
  text: string;
  /** For a PDF, where each page starts in `text`. */
  pages?: number[];
  title?: string;
  author?: string;
  /** `YYYY-MM-DD`. */
  date?: string;
  /** What the writer should know of a file that was read only in part, or by guesswork. */
  notice?: string;
}

const PIECE = 32 * 1024;

/** Gives markup to a parser a piece at a time. */
export function* feed(parser: Parser, markup: string): Work<void> {
  for (let at = 0; at < markup.length; at += PIECE) {
    parser.write(markup.slice(at, at + PIECE));
    yield;
  }
  parser.end();
}

/** Collects running text into paragraphs. */
export class Paragraphs {
  private readonly done: string[] = [];
  private current = '';
  private mark = '';

  add(text: string): void {
    this.current += text;
  }

  /** `mark`, such as `## `, opens the next paragraph that has any words. */
  start(mark?: string): void {
    const text = this.current
      .replace(/[^\S\n]+/g, ' ')
      .replace(/ ?\n ?/g, '\n')
      .trim();
    if (text !== '') this.done.push(this.mark + text);
    this.mark = mark ?? (text === '' ? this.mark : '');
    this.current = '';
  }

  end(): string {
    this.start();
    return this.done.join('\n\n');
  }
}
