import { parseDocument } from 'yaml';
import { lineEnd, lineStart } from '../../markdown/lines';
import { frontMatterEnd } from '../../markdown/parse';
import type { StoryAccess } from '../story-access';

/** The story's skills. A skill is named by its folder. */
export function skillFiles(story: StoryAccess): { name: string; file: string }[] {
  return story.files().flatMap(({ file }) => {
    const name = /^skills\/([^/]+)\/skill\.md$/i.exec(file)?.[1];
    return name === undefined ? [] : [{ name, file }];
  });
}

/** What a skill is for: its `description`, or else its first line of prose. */
export function skillDescription(text: string): string {
  const end = frontMatterEnd(text);
  const yaml = end === undefined ? '' : text.slice(lineEnd(text, 0) + 1, lineStart(text, end));
  const document = parseDocument(yaml);
  // A colon in an unquoted description is bad YAML, and the commonest slip.
  const stated =
    document.errors.length > 0 ? /^description:(.*)/m.exec(yaml)?.[1] : document.get('description');
  return typeof stated === 'string' ? stated : (/^[^#\s].*/m.exec(text.slice(end))?.[0] ?? '');
}
