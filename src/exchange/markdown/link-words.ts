import { linksInText } from '../../lore/links';
import { applySplices } from '../../markdown/splices';

/** Markdown with each wiki link as the words that a reader sees. An embed has none. */
export function withLinksAsWords(markdown: string, onEmbed: () => void): string {
  if (!markdown.includes('[[')) return markdown;
  const splices = linksInText(markdown).map(({ from, to, target, heading, label, isEmbed }) => {
    // In "Stop![[Mara]]" the exclamation mark ends a sentence.
    const isExclaimed = isEmbed && /\p{L}/u.test(markdown.charAt(from - 1)) && !/\.\w{2,4}$/.test(target);
    if (isEmbed && !isExclaimed) {
      onEmbed();
      return { from, to, insert: '' };
    }
    const name = target.slice(target.lastIndexOf('/') + 1).replace(/\.md$/i, '');
    return { from: from + Number(isExclaimed), to, insert: [label, name, heading].find(Boolean) ?? '' };
  });
  return applySplices(markdown, splices);
}
