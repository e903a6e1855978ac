import { clip } from '../../agents/context/excerpt';

const LONGEST = 60;

/** Authors of the story's changes who are neither people nor in its list of agents. */
const BUILT_IN = ['Writer', 'Archivist', 'Loreloom', 'Command line'];

/** One line with no invisible character, and no bracket by which it could imitate what is added to it. */
function tidy(name: string): string {
  const line = name.slice(0, 1000).toWellFormed().normalize('NFKC');
  const visible = line.replace(/\p{Default_Ignorable_Code_Point}/gu, '');
  return clip(visible.replace(/[\s\p{C}\p{Ps}\p{Pe}]+/gu, ' ').trim(), LONGEST);
}

/** The same for names that look alike. */
function shapeOf(name: string): string {
  const letters = name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[1l|!]/g, 'i');
  return letters
    .replaceAll('0', 'o')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replaceAll('rn', 'm');
}

/** The name on an assistant's suggestions. One that could be taken for any of `taken` is marked as an outsider's. */
export function authorOf(client: string, holder: string | undefined, taken: readonly string[]): string {
  const name = tidy(client) || 'Assistant';
  const shape = shapeOf(name);
  // Letters of other scripts can imitate any name.
  const mayMislead =
    /[^ -~]/.test(name) ||
    [...BUILT_IN, ...taken].map(shapeOf).some((other) => other !== '' && shape.includes(other));
  const marks = [mayMislead && 'outside assistant', holder !== undefined && `for ${tidy(holder)}`];
  const said = marks.filter(Boolean).join(', ');
  return said === '' ? name : `${name} (${said})`;
}
