export type { Plugin } from './agents/plugin';
export type { Run } from './agents/run';
export { safeUpdateMarkdown } from './documents/safe-update';
export { applyEdits } from './markdown/apply-edits';
export type { Edit } from './markdown/edit';
export { updateMarkdown } from './markdown/update-markdown';
export type { Suggestion } from './review/suggestion';
export type { Story, StoryEvent } from './story/api';
export { openStory } from './story/open-story';
