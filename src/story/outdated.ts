import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Documents } from '../documents/documents';
import type { LiveDocument } from '../documents/live-document';
import { spellingOnDisk } from '../documents/paths';
import { LoreloomError } from '../errors';
import { withoutNotes } from '../markdown/around-notes';
import { findPassages } from '../markdown/find';
import type { Evidence, Suggestion } from '../review/suggestion';
import { manuscriptOf } from './layout';

/** The suggestions, with evidence that has followed its chapter to a new name. */
export async function withMovedEvidence(
  documents: Documents,
  suggestions: Suggestion[],
): Promise<Suggestion[]> {
  const cited = new Set(suggestions.flatMap(({ evidence }) => evidence.map(({ file }) => file)));
  const gone = [...cited].filter((file) => !existsSync(join(documents.root, file)));
  if (gone.length === 0) return suggestions;
  const chapters = await readableChapters(documents);
  const follow = (evidence: Evidence): Evidence => {
    const home = gone.includes(evidence.file) && chapters.find(({ text }) => text.includes(evidence.quote));
    return home ? { ...evidence, file: home.file } : evidence;
  };
  return suggestions.map((suggestion) => ({ ...suggestion, evidence: suggestion.evidence.map(follow) }));
}

/** What has changed outside a suggestion's own file that makes it wrong to accept, if anything has. */
export async function whyOutdated(
  documents: Documents,
  { file, reason, evidence }: Suggestion,
): Promise<string | undefined> {
  const spelled = spellingOnDisk(documents.root, file);
  if (spelled !== file)
    return `“${reason}” was suggested for ${file}, which is now ${spelled}. Scan the draft again.`;
  for (const { file: source, quote } of evidence) {
    if (holds((await documents.open(source)).text, quote)) continue;
    // Chapters get renamed, renumbered and split.
    if ((await readableChapters(documents)).some(({ file, text }) => file !== source && holds(text, quote)))
      continue;
    return `“${reason}” rests on a sentence that is no longer in ${source}. Scan the draft again, or reject it.`;
  }
  return undefined;
}

/** A model's quotation may run across a private note that it could not see. */
function holds(text: string, quote: string): boolean {
  if (text.includes(quote) || findPassages(text, quote).length > 0) return true;
  return findPassages(withoutNotes(text), quote).length > 0;
}

/** One that cannot be read is reported to whoever asks for it by name. */
async function readableChapters(documents: Documents): Promise<LiveDocument[]> {
  const chapters = [];
  for (const file of manuscriptOf(documents.root)) {
    try {
      chapters.push(await documents.open(file));
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
    }
  }
  return chapters;
}
