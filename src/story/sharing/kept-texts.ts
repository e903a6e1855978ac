// What the writer can do with a text that co-writing set aside.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { diskError } from '../../documents/disk-error';
import { WRITER } from '../../documents/shared-text';
import { LoreloomError } from '../../errors';
import { diffText } from '../../markdown/diff';
import type { KeptCopy } from '../../sharing/kept-copies';
import type { OwnSide } from '../../sharing/own-side';
import { numberedName } from '../../sharing/shared-folder';

export async function compareKept({ kept, host }: OwnSide, copy: KeptCopy) {
  const theirs = copy.kind === 'deleted' ? '' : (await host.documents.open(copy.file)).text;
  return { file: copy.file, mine: await kept.textOf(copy), theirs };
}

export async function restoreKept(own: OwnSide, copy: KeptCopy): Promise<void> {
  const { documents } = own.host;
  const role = own.membership.member?.role;
  if (role === 'read' || (role === 'suggest' && copy.kind === 'deleted')) {
    throw new LoreloomError(
      'forbidden',
      `Your invitation does not let you change ${copy.file} in that way. The text stays in ${copy.copy}.`,
    );
  }
  const mine = await own.kept.textOf(copy);
  if (copy.kind === 'deleted') return bringBack(own, copy.file, mine);
  await documents.change([copy.file], { ...WRITER, reason: 'Took the kept copy' }, ({ text, index }) => {
    const splices = diffText(text, mine);
    return { splices, index: index.apply(splices) };
  });
}

/** As any other program would, so that the file's state and timeline come back with it. */
async function bringBack({ folder, host }: OwnSide, wanted: string, text: string): Promise<void> {
  folder.lookAgain();
  const file = folder.nameFor(folder.occupantOf(wanted) ? numberedName(wanted, folder.files) : wanted);
  const path = join(host.documents.root, file);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: 'wx', flush: true });
  } catch (error) {
    throw diskError('save', file, error);
  }
  await host.documents.open(file);
}
