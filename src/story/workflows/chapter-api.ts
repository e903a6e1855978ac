import type { Selection } from '../../agents/run';

export interface ChapterChoice {
  /** What names it in a workflow's input. It is the label, unless an earlier chapter has that label too. */
  name: string;
  label: string;
  title: string;
  /** It holds the start of `at`. */
  isAt: boolean;
}

export interface ChapterCommands {
  /** The chapters that hold prose and can be named, in order. */
  chapters: { input: { at?: Selection }; result: { chapters: ChapterChoice[] } };
}
