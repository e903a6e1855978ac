import { Mutex } from 'async-mutex';
import type { Documents } from '../../documents/documents';
import { WRITER } from '../../documents/shared-text';
import { LoreloomError } from '../../errors';
import type { Book } from '../../lore/book';
import type { FileChange } from '../../lore/changes/revision';
import type { StoryParts } from '../command-table';

const ATTEMPTS = 10;

interface LorePlan {
  changes: FileChange[];
  /** For the timeline. */
  reason: string;
}

class Overtaken extends Error {}

/** One change a story at a time, so that they do not overtake one another. */
const turns = new WeakMap<Documents, Mutex>();

/** Plans on the book as it stands and changes all the files or none. If typing gets in between, it plans again. */
export function changeLore<Plan extends LorePlan>(
  parts: StoryParts,
  planOn: (book: Book) => Plan,
): Promise<Plan> {
  const turn = turns.get(parts.documents) ?? new Mutex();
  turns.set(parts.documents, turn);
  return turn.runExclusive(() => untilMade(parts, planOn));
}

async function untilMade<Plan extends LorePlan>(
  { books, documents }: StoryParts,
  planOn: (book: Book) => Plan,
): Promise<Plan> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const book = await books.read();
    const plan = planOn(book);
    const changes = new Map(plan.changes.map((change) => [change.file, change]));
    try {
      await documents.change([...changes.keys()], { ...WRITER, reason: plan.reason }, ({ file, text }) => {
        const change = changes.get(file);
        if (!change || text !== book.source(file)?.index.text) throw new Overtaken();
        return change;
      });
      return plan;
    } catch (error) {
      if (!(error instanceof Overtaken)) throw error;
    }
  }
  throw new LoreloomError('stale', 'The lore kept changing, so nothing was done. Try again.');
}
