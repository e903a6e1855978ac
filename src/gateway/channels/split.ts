const BREAKS = ['\n\n', '\n', ' '];

/** The last break in the later half of what fits, else the last boundary between characters as a reader sees them. */
function cutOf(text: string, longest: number): number {
  const window = text.slice(0, longest);
  for (const mark of BREAKS) {
    const at = window.lastIndexOf(mark);
    if (at >= longest / 2) return at + mark.length;
  }
  const boundary = new Intl.Segmenter().segment(text.slice(0, longest + 2)).containing(longest)?.index ?? 0;
  return boundary > 0 ? boundary : longest - Number(!window.isWellFormed());
}

/** Parts of at most `longest` UTF-16 units, none of them blank. */
export function splitText(text: string, longest: number): string[] {
  const parts = [];
  let rest = text.toWellFormed();
  while (rest.length > longest) {
    const cut = cutOf(rest, longest);
    parts.push(rest.slice(0, cut));
    rest = rest.slice(cut);
  }
  return [...parts, rest].filter((part) => part.trim() !== '');
}
