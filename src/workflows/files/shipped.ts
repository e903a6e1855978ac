import reviseChapter from '../../../media/workflows/revise-chapter.json';

/** The workflows that come with Loreloom, by file name, in the order in which they are offered. */
const SHIPPED: Record<string, unknown> = {
  'revise-chapter.json': reviseChapter,
};

export function shippedTexts(): { name: string; text: string }[] {
  return Object.entries(SHIPPED).map(([name, workflow]) => ({
    name,
    text: `${JSON.stringify(workflow, undefined, 2)}\n`,
  }));
}
