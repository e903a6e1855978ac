import draftFromOutline from '../../../media/workflows/draft-from-outline.json';
import reviseChapter from '../../../media/workflows/revise-chapter.json';
import continuityPass from '../../../media/workflows/whole-book-continuity-pass.json';
import writersRoom from '../../../media/workflows/writers-room.json';

/** The workflows that come with Loreloom, by file name, in the order in which they are offered. */
const SHIPPED: Record<string, unknown> = {
  'revise-chapter.json': reviseChapter,
  'draft-from-outline.json': draftFromOutline,
  'whole-book-continuity-pass.json': continuityPass,
  'writers-room.json': writersRoom,
};

export function shippedTexts(): { name: string; text: string }[] {
  return Object.entries(SHIPPED).map(([name, workflow]) => ({
    name,
    text: `${JSON.stringify(workflow, undefined, 2)}\n`,
  }));
}
