const natural = new Intl.Collator('en', { numeric: true });
const MARKDOWN = /\.(?:md|markdown)$/i;

export function isMarkdown(file: string): boolean {
  return MARKDOWN.test(file);
}

export function isHidden(file: string): boolean {
  return file.split('/').some((part) => part.startsWith('.'));
}

/** 2 comes before 10. */
export function inNaturalOrder(a: string, b: string): number {
  return natural.compare(a.replace(MARKDOWN, ''), b.replace(MARKDOWN, ''));
}
