import { readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { z } from 'zod';
import { nameWithin, realPathOf, spellingOnDisk } from '../../documents/paths';
import { dayOf, formatDay } from '../../knowledge/daily/day';
import { governsAgents, isHidden, roleOf } from '../layout';

const OBSIDIAN = z.object({ folder: z.string().max(200).catch(''), format: z.string().max(200).catch('') });

/** Settings that cannot be read are Obsidian's to complain of, and count as none. */
function obsidianSettings(root: string): z.infer<typeof OBSIDIAN> {
  const none = { folder: '', format: '' };
  try {
    const path = join(root, '.obsidian', 'daily-notes.json');
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size < 100_000
      ? OBSIDIAN.parse(JSON.parse(readFileSync(path, 'utf8').trim()))
      : none;
  } catch {
    return none;
  }
}

const isPlainName = (name: string) => !/[\\:*?"<>|\p{Cc}]|^\/|\/\/|\/$/u.test(name) && !isHidden(name);

/** A stranger's settings must not lead a note into the manuscript, the agents' files or another folder. */
function canHoldNotes(root: string, folder: string): boolean {
  if (folder === '' || !isPlainName(folder)) return false;
  const target = nameWithin(root, realPathOf(join(root, folder)));
  if (!target || isHidden(target)) return false;
  const note = `${target}/${dayOf(new Date())}.md`;
  return !governsAgents(note) && !roleOf(root, note);
}

/** `notes`, unless the story is an Obsidian vault that keeps its daily notes elsewhere. */
export function dailyFolder(root: string): string {
  const folder = obsidianSettings(root)
    .folder.trim()
    .replace(/^\/+|\/+$/g, '');
  return spellingOnDisk(root, canHoldNotes(root, folder) ? folder : 'notes');
}

export function todaysNote(root: string, now = new Date()): string {
  const name = formatDay(now, obsidianSettings(root).format.trim());
  return spellingOnDisk(
    root,
    posix.join(dailyFolder(root), `${name && isPlainName(name) ? name : dayOf(now)}.md`),
  );
}
