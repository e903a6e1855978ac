import type { StoryAccess } from '../../agents/story-access';

/** What reading and checking workflows needs of a story. */
export interface WorkflowFolder {
  root: string;
  story: StoryAccess;
  /** Throws if a result may not be suggested for that file. */
  checkOutput(file: string): void;
}
