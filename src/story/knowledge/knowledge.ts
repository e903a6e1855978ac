import type { AgentHost } from '../../agents/host';
import type { Documents } from '../../documents/documents';
import type { Store } from '../../documents/store';
import type { Review } from '../../review/review';
import type { StoryEvent } from '../api';
import type { Books } from '../books';

export interface KnowledgeParts {
  documents: Documents;
  store: Store;
  books: Books;
  review: Review;
  host: AgentHost;
  emit: (event: StoryEvent) => void;
}

/** The story's knowledge base. */
export class Knowledge {
  constructor(readonly parts: KnowledgeParts) {}
}
