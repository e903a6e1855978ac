import { setImmediate as tick } from 'node:timers/promises';
import { isSameAuthor, type Author } from '../../documents/credits';
import type { LiveDocument } from '../../documents/live-document';
import { Crediting } from '../../history/authorship/crediting';
import { WordCredit } from '../../history/authorship/word-credit';
import { linesIn } from '../../history/authorship/words';
import { lineEnd, lineStart } from '../../markdown/lines';
import type { Range } from '../../markdown/splices';
import type { FeatureParts } from '../command-table';
import type { AuthorshipReport, Shares, Stretch } from './api';

/** A long count gives way to typing after this many words. */
const WORDS_AT_A_TIME = 20_000;

/** Who wrote the story's words. */
export class Authorship {
  private readonly crediting: Crediting;

  constructor(private readonly parts: FeatureParts) {
    this.crediting = new Crediting(parts.documents, parts.store, parts.review.person, parts.failed);
  }

  stretchesIn(document: LiveDocument, { from, to }: Range): Stretch[] {
    const credited = this.crediting.textOf(document);
    const { text } = credited;
    const range = { from: lineStart(text, Math.min(from, text.length)), to: lineEnd(text, to) };
    const credit = new WordCredit(credited.creditsIn(range), range.from);
    return linesIn(text, range).flatMap((line) => {
      const stretches: Stretch[] = [];
      for (const { author, ...word } of credit.wordsOf(text.slice(line.from, line.to), line.from)) {
        const last = stretches.at(-1);
        if (last && isSameAuthor(last.author, author)) last.to = word.to;
        else stretches.push({ ...word, ...(author && { author }) });
      }
      return stretches;
    });
  }

  async report(): Promise<AuthorshipReport> {
    const book = await this.parts.books.read();
    // Read in the same turn as the book, so that both are of one text.
    const credits = new Map(
      book.manuscript.map(({ file }) => [file, new WordCredit(this.crediting.creditsOf(file))]),
    );
    const report: AuthorshipReport = { chapters: [], total: noWords(), authors: [] };
    for (const { file, title, passages } of book.chapters) {
      const shares = noWords();
      for (const { text, from } of passages) {
        const turn = Math.floor(report.total.words / WORDS_AT_A_TIME);
        for (const { author } of credits.get(file)?.wordsOf(text, from) ?? []) count(report, shares, author);
        if (Math.floor(report.total.words / WORDS_AT_A_TIME) > turn) await tick();
      }
      if (shares.words > 0) report.chapters.push({ file, title, ...shares });
    }
    report.authors.sort((a, b) => b.words - a.words);
    return report;
  }

  /** Credit is stored with the documents, so there is nothing to finish. */
  close(): Promise<void> {
    return Promise.resolve();
  }
}

function noWords(): Shares {
  return { words: 0, human: 0, ai: 0, unknown: 0 };
}

function count({ total, authors }: AuthorshipReport, chapter: Shares, author: Author | undefined): void {
  const share = author === undefined || author.kind === 'rules' ? 'unknown' : author.kind;
  chapter.words++;
  chapter[share]++;
  total.words++;
  total[share]++;
  if (!author) return;
  const own = authors.find((each) => isSameAuthor(each, author));
  if (own) own.words++;
  else authors.push({ ...author, words: 1 });
}
