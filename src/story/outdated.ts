import type { Documents } from '../documents/documents';
import { spellingOnDisk } from '../documents/paths';
import { withoutNotes } from '../markdown/around-notes';
import { findPassages } from '../markdown/find';
import type { Suggestion } from '../review/suggestion';

/** What has changed outside a suggestion's own file that makes it wrong to accept, if anything has. */
export async function whyOutdated(
  documents: Documents,
  { file, reason, evidence }: Suggestion,
): Promise<string | undefined> {
  const spelled = spellingOnDisk(documents.root, file);
  if (spelled !== file)
    return `“${reason}” was suggested for ${file}, which is now ${spelled}. Scan the draft again.`;
  for (const { file: source, quote } of evidence) {
    const { text } = await documents.open(source);
    // A model's quotation may run across a private note that it could not see.
    if (text.includes(quote) || findPassages(text, quote).length > 0) continue;
    if (findPassages(withoutNotes(text), quote).length > 0) continue;
    return `“${reason}” rests on a sentence that is no longer in ${source}. Scan the draft again, or reject it.`;
  }
  return undefined;
}
