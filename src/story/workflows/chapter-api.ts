import type { Selection } from '../../agents/run';

export interface ChapterCommands {
  /** Those that hold prose, in order. A `label` names one in a workflow, and `isAt` marks the one where `at` starts. */
  chapters: {
    input: { at?: Selection };
    result: { chapters: { label: string; title: string; isAt: boolean }[] };
  };
}
