// Makes a store where there is none, or in place of a damaged one. A kill at any step leaves the old store as it was,
// or a finished replacement that the next open puts in place.
import { copyFileSync, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';
import { namesIn } from '../paths';
import { STORE_FOLDER } from '../store-folder';
import {
  inTransaction,
  isCorruption,
  removeDatabase,
  STORE_FILE,
  STORE_NAME,
  type Connect,
} from './database';
import { copyDatabase, migrate, type Migration } from './format';
import type { Inspection } from './inspect';
import { endSharing, salvage, type Salvage } from './salvage';

/** An empty file that asks the next open to rebuild the store. */
const DAMAGE_MARK = 'damaged';
/** It also tells a deleted store from one that was never made. */
const READ_ME = 'README.txt';
const RESCUED = 'rescued.db';
const REPLACEMENT = /^rebuilt-([\dTZ-]+)\.db$/;

const ABOUT =
  'Loreloom keeps this story’s timeline, authorship, suggestions and conversations here.\n' +
  'Your Markdown files are whole without this folder, but those would be lost with it.\n';

const EVERYTHING = 'the timeline, authorship, suggestions and conversations';
const HELD_BY: Record<string, string> = {
  updates: 'suggestions and authorship',
  versions: 'versions in the timeline',
  records: 'checkpoints, agent runs, steps to undo or settings',
  conversations: 'conversations',
  events: 'conversations',
  states: 'conversations',
};

export function markDamaged(folder: string): void {
  writeFileSync(join(folder, DAMAGE_MARK), '');
}

export function needsBuilding(folder: string, found: Inspection): boolean {
  return found.isMissing || found.isBroken || found.hasLostCommits || existsSync(join(folder, DAMAGE_MARK));
}

export function markMade(folder: string): void {
  if (!existsSync(join(folder, READ_ME))) writeFileSync(join(folder, READ_ME), ABOUT);
}

/** Returns the notice for the writer, unless this is the story's first store. */
export function build(
  connect: Connect,
  folder: string,
  found: Inspection,
  migrations: readonly Migration[],
): string | undefined {
  const time = timeStamp();
  const unfinished = join(folder, 'building.db');
  const canSalvage = !found.isMissing && (found.format ?? 0) >= 1;
  let saved: Salvage | undefined;
  removeDatabase(unfinished);
  const database = connect(unfinished);
  try {
    database.exec('PRAGMA journal_mode = WAL');
    migrate(database, canSalvage ? migrations.slice(0, found.format) : migrations);
    if (canSalvage) saved = salvageCopy(connect, folder, database, found);
    // Closing would do this too, but says nothing if the disk is full.
    database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    database.close();
    const isFirst = found.isMissing && !existsSync(join(folder, READ_ME)) && oldFiles(folder).length === 0;
    renameSync(unfinished, join(folder, isFirst ? STORE_FILE : `rebuilt-${time}.db`));
    if (isFirst) return undefined;
  } finally {
    if (database.isOpen) database.close();
    removeDatabase(unfinished);
  }
  return noticeOf(found.isMissing ? 'missing' : 'damaged', lossOf(saved, found), putInPlace(folder, time));
}

/** Keeps a store whose file was deleted or replaced while it was open, for the next open to find. */
export function rescue(database: Database, folder: string): void {
  copyDatabase(database, folder, RESCUED);
}

/** Finishes what `build` or `rescue` left, and returns the notices. */
export function finishRebuilding(folder: string): string[] {
  return namesIn(folder).flatMap((name) => {
    if (name === RESCUED) return takeBackRescued(folder);
    const time = REPLACEMENT.exec(name)?.[1];
    if (time === undefined) return [];
    return noticeOf('damaged', `Some of ${EVERYTHING} may be lost.`, putInPlace(folder, time));
  });
}

/** Reading changes a database's files, and the damaged ones are to be kept as they were found. */
function salvageCopy(connect: Connect, folder: string, to: Database, found: Inspection): Salvage | undefined {
  const copy = join(folder, 'salvaging.db');
  let from: Database | undefined;
  let saved: Salvage | undefined;
  removeDatabase(copy);
  try {
    for (const name of oldFiles(folder))
      copyFileSync(
        join(folder, name),
        name.replace(STORE_FILE, () => copy),
      );
    const source = (from = connect(copy));
    inTransaction(to, () => {
      saved = salvage(source, to);
      if (found.hasLostCommits || saved.incomplete.has('updates')) endSharing(to);
    });
    return saved;
  } catch (error) {
    if (isCorruption(error)) return undefined;
    throw error;
  } finally {
    from?.close();
    removeDatabase(copy);
  }
}

/** Returns the folder that holds what was there before, if anything was. */
function putInPlace(folder: string, time: string): string | undefined {
  const aside = `set-aside-${time}`;
  for (const name of oldFiles(folder)) moveAside(folder, name, aside, name);
  rmSync(join(folder, DAMAGE_MARK), { force: true });
  renameSync(join(folder, `rebuilt-${time}.db`), join(folder, STORE_FILE));
  return existsSync(join(folder, aside)) ? `${STORE_FOLDER}/${aside}` : undefined;
}

function takeBackRescued(folder: string): string {
  if (!existsSync(join(folder, STORE_FILE))) {
    renameSync(join(folder, RESCUED), join(folder, STORE_FILE));
    return `${STORE_NAME} was deleted while the story was open. Loreloom still held all of it, and has put it back.`;
  }
  const aside = `set-aside-${timeStamp()}`;
  moveAside(folder, RESCUED, aside, STORE_FILE);
  return (
    `${STORE_NAME} was replaced while the story was open, so ${EVERYTHING} are now those of the replacement. ` +
    `Your Markdown files are unharmed. The old store is kept in ${STORE_FOLDER}/${aside}.`
  );
}

function moveAside(folder: string, name: string, aside: string, newName: string): void {
  mkdirSync(join(folder, aside), { recursive: true });
  renameSync(join(folder, name), join(folder, aside, newName));
}

function oldFiles(folder: string): string[] {
  return [`${STORE_FILE}-wal`, STORE_FILE].filter((name) => existsSync(join(folder, name)));
}

function lossOf(saved: Salvage | undefined, { hasLostCommits }: Inspection): string {
  if (!saved || (saved.rowsKept === 0 && (hasLostCommits || saved.incomplete.size > 0)))
    return `Lost: ${EVERYTHING}.`;
  const lost = [...new Set([...saved.incomplete].map((table) => `some ${HELD_BY[table] ?? table}`))];
  if (hasLostCommits) lost.unshift(`the latest additions to ${EVERYTHING}`);
  return lost.length > 0 ? `Lost: ${lost.join('; ')}. The rest was saved.` : 'Everything in it was saved.';
}

function noticeOf(state: 'missing' | 'damaged', loss: string, aside: string | undefined): string {
  const where = aside === undefined ? '' : ` The old store is kept in ${aside}.`;
  return `Your Markdown files are unharmed, but ${STORE_NAME} was ${state} and has been rebuilt from them. ${loss}${where}`;
}

function timeStamp(): string {
  return new Date().toISOString().replace(/[:.]/g, '-');
}
