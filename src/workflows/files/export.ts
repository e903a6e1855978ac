// A workflow as a page that a person, or another program's agent, can follow.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listAgents } from '../../agents/definitions/load';
import { diskError } from '../../documents/disk-error';
import { namesIn, pickName } from '../../documents/paths';
import { systemCode } from '../../errors';
import type { Workflow } from '../definition';
import { readTemplate } from '../kinds/template';
import { Description } from './description';
import type { WorkflowFolder } from './folder';

/** Writes AGENTS.md, or else AGENTS-2.md and so on, and resolves to that name. */
export async function exportWorkflow({ root, story }: WorkflowFolder, workflow: Workflow): Promise<string> {
  const description = new Description((name) => readTemplate(story, name));
  const text = await description.of(workflow, await listAgents(story));
  const taken = namesIn(root);
  for (let number = 1; ; number++) {
    const file = number === 1 ? 'AGENTS.md' : `AGENTS-${number}.md`;
    if (pickName(taken, file) !== undefined) continue;
    try {
      writeFileSync(join(root, file), text, { flag: 'wx', flush: true });
      return file;
    } catch (error) {
      if (systemCode(error) === 'EEXIST') continue;
      // Only these leave a file behind, and it is this call's own.
      if (['ENOSPC', 'EDQUOT'].includes(systemCode(error) ?? '')) rmSync(join(root, file), { force: true });
      throw diskError('save', file, error);
    }
  }
}
