import type { Budgets } from '../../agents/budgets/budgets';
import type { AgentHost } from '../../agents/host';
import type { Documents } from '../../documents/documents';
import type { Store } from '../../documents/store';
import type { Models } from '../../models/models';
import type { Review } from '../../review/review';
import type { StoryEvent } from '../api';
import type { Books } from '../books';

export interface KnowledgeParts {
  documents: Documents;
  store: Store;
  books: Books;
  review: Review;
  /** The host of the process that owns the story. */
  host: AgentHost;
  models: Models;
  budgets: Budgets;
  emit: (event: StoryEvent) => void;
}
