import { writeFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { diskError, isMissing } from '../../documents/disk-error';
import { nameWithin, realPathOf } from '../../documents/paths';
import { LoreloomError, systemCode } from '../../errors';
import type { Graph } from '../../lore/graph/graph';
import { governsAgents, roleOf } from '../layout';

export interface Export {
  format: 'json' | 'png';
  content: string | Uint8Array;
}

/** One node, edge or chapter a line, so that two exports can be compared. */
export function jsonExport(graph: Graph): Export {
  const lists = Object.entries(graph).map(([name, list]: [string, unknown[]]) => {
    const lines = list.map((item) => `\n    ${JSON.stringify(item)}`).join(',');
    return `  "${name}": [${lines}${lines && '\n  '}]`;
  });
  return { format: 'json', content: `{\n${lists.join(',\n')}\n}\n` };
}

/** Writes an export. Even with `replace` it never takes the place of a file of another kind, or of the story's own. */
export async function saveExport(
  root: string,
  path: string,
  { format, content }: Export,
  replace: boolean,
): Promise<void> {
  const name = basename(path);
  const real = realPathOf(resolve(path));
  if (![path, real].every((each) => each.toLowerCase().endsWith(`.${format}`))) {
    throw new LoreloomError(
      'invalid',
      `${name} is not a name for this export. Choose one that ends in .${format}.`,
    );
  }
  const own = nameWithin(realPathOf(resolve(root)), real);
  if (own !== undefined && (roleOf(root, own) !== undefined || governsAgents(own) || own.startsWith('.'))) {
    throw new LoreloomError(
      'forbidden',
      `${own} belongs to the story. Choose another name, such as graph.${format}.`,
    );
  }
  try {
    await writeFile(real, content, { flag: replace ? 'w' : 'wx' });
  } catch (error) {
    if (isMissing(error))
      throw new LoreloomError('not_found', `The folder for ${path} does not exist. Choose another.`);
    if (systemCode(error) !== 'EEXIST') throw diskError('save', name, error);
    throw new LoreloomError(
      'forbidden',
      `${path} exists already. Choose another name, or add --force to replace it.`,
    );
  }
}
