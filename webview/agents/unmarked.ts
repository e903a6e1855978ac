/** A scrap of a model's Markdown for a place that shows only text, without the marks of headings, bold and italics. */
export function unmarked(scrap: string): string {
  return scrap
    .replace(/^#{1,6} +/gm, '')
    .replace(/\*{2,3}(?=[^\s*])|(?<=[^\s*])\*{2,3}/g, '')
    .replace(/(?<![\p{L}\p{N}*])\*([^\s*][^*\n]*)(?<=\S)\*/gu, '$1');
}
