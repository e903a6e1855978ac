import { LoreloomError } from '../errors';
import { diffWords } from '../markdown/diff';
import { lineEnd, lineStart } from '../markdown/lines';
import type { Story } from '../story/api';
import type { SharingStatus, Waiting } from '../story/sharing/api';
import { colors, count, inert, inertLine } from './terminal';

const ROLES = { write: 'write', suggest: 'suggest changes', read: 'read' };
const CHOICES = {
  copy: ['keeps the shared text', 'makes yours the shared text'],
  held: ['approves it', 'declines it'],
  deleted: ['lets it go', 'brings it back'],
};

/** A kept copy can be read in its file, so its difference is cut short. A held change is shown whole. */
const COPY_CHANGES_SHOWN = 20;
const COPY_CHANGE_LENGTH = 600;
const CONTEXT = 40;

export function renderState({ state, url = '', role = 'write', problem = '', peers }: SharingStatus): string {
  if (state === 'alone') return 'Not connected.';
  if (state === 'connecting') return inertLine(`Connecting to ${url}…`);
  if (state !== 'connected') return colors.yellow(inertLine(problem));
  const company = peers.length > 0 ? ` Also here: ${peers.join(', ')}.` : '';
  return inertLine(`In step with ${url}, where you may ${ROLES[role]}.${company}`);
}

export function renderStatus(status: SharingStatus): string {
  const { files, unsent } = status;
  const notSent = unsent.length > 0 ? colors.yellow(inertLine(` Not sent: ${unsent.join(', ')}.`)) : '';
  return `${renderState(status)} ${count(files, 'file')} shared.${notSent}`;
}

export async function renderWaiting(story: Story, { id, kind, message }: Waiting): Promise<string> {
  const [theirs, mine] = CHOICES[kind];
  return [
    colors.bold(inertLine(message)),
    ...(kind === 'deleted' ? [] : await renderDifference(story, id, kind === 'held')),
    colors.dim(inertLine(`--theirs ${id} ${theirs}; --mine ${id} ${mine}.`)),
  ].join('\n');
}

async function renderDifference(story: Story, id: string, isWhole: boolean): Promise<string[]> {
  try {
    const { mine, theirs } = await story.call('compareShared', { id });
    const changes = diffWords(mine, theirs);
    const shown = isWhole ? changes : changes.slice(0, COPY_CHANGES_SHOWN);
    const marked = (open: string, text: string, close: string) => {
      const cut =
        isWhole || text.length <= COPY_CHANGE_LENGTH ? text : `${text.slice(0, COPY_CHANGE_LENGTH)}…`;
      return text === '' ? '' : open + inert(cut.toWellFormed()).replaceAll('\n', '\n    ') + close;
    };
    const lines = shown.map(({ from, to, insert }) => {
      const lead = mine.slice(Math.max(lineStart(mine, from), from - CONTEXT), from);
      const trail = mine.slice(to, Math.min(lineEnd(mine, to), to + CONTEXT));
      const change =
        colors.red(marked('[-', mine.slice(from, to), '-]')) + colors.green(marked('{+', insert, '+}'));
      return `  ${colors.dim(`line ${mine.slice(0, from).split('\n').length}:`)} ${inert(lead)}${change}${inert(trail)}`;
    });
    if (shown.length < changes.length)
      lines.push(`  and ${count(changes.length - shown.length, 'more change')}`);
    return lines.length > 0 ? [colors.dim('  [-yours-] {+theirs+}'), ...lines] : [];
  } catch (error) {
    if (error instanceof LoreloomError) return [`  ${inertLine(error.message)}`];
    throw error;
  }
}
