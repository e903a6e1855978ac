import { END_OF_NOTE } from '../../knowledge/daily/note-entry';
import type { Addition } from '../../workflows/engine/parts';
import { Workflows } from '../../workflows/engine/workflows';
import { checkAgentWrite, markdownFile } from '../access';
import type { FeatureParts, StoryParts } from '../command-table';

export function wireWorkflows(
  { documents, review, store, emit, listen, failed }: FeatureParts,
  { runner, agents }: Pick<StoryParts, 'runner' | 'agents'>,
): Workflows {
  const suggest = async ({ file: given, markdown, author, receipt }: Addition) => {
    const file = markdownFile(documents.root, given, /./);
    checkAgentWrite(documents.root, file);
    const reason = `The result of ${author}`;
    const addition = { group: END_OF_NOTE, markdown, reason };
    return (await review.propose(author, new Map([[file, [addition]]]), receipt)).map(({ id }) => id);
  };
  const workflows = new Workflows({ runner, agents, store, suggest, emit, failed });
  listen((event) => {
    try {
      if (event.type === 'run') workflows.hear(event);
    } catch (error) {
      failed(error);
    }
  });
  return workflows;
}
