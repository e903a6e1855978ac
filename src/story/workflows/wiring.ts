import { END_OF_NOTE } from '../../knowledge/daily/note-entry';
import type { Addition } from '../../workflows/engine/parts';
import { Workflows } from '../../workflows/engine/workflows';
import { Trees } from '../../workflows/trees/trees';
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
  const trees = new Trees(workflows);
  listen((event) => {
    try {
      if (event.type === 'run') workflows.hear(event);
      if (event.type === 'run') trees.hearRun(event);
      if (event.type === 'workflow') trees.hearWorkflow(event);
    } catch (error) {
      failed(error);
    }
  });
  return workflows;
}
