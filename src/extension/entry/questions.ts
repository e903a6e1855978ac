// What the writer is asked before a merge or a split. Each gives undefined if they back out.
import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import { ENTRY_TYPES } from '../../lore/entry';
import { capitalise, nameKey } from '../../lore/names';
import type { LoreEntry } from '../../story/api';
import { inertLabel, plural } from '../notices';
import type { Request } from './requests';

async function pickEntry(entries: readonly LoreEntry[], title: string, placeHolder: string) {
  const items = entries.map((entry) => ({
    label: inertLabel(entry.name),
    description: inertLabel(
      [entry.type, plural(entry.mentions, 'mention'), entry.aliases.join(', ')].filter(Boolean).join(' · '),
    ),
    entry,
  }));
  const options = { title: inertLabel(title), placeHolder, matchOnDescription: true };
  return (await vscode.window.showQuickPick(items, options))?.entry;
}

const first = (entries: readonly LoreEntry[], score: (entry: LoreEntry) => number): LoreEntry[] =>
  entries
    .map((entry) => ({ entry, score: score(entry) }))
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => entry);

const wordsOf = ({ name, aliases }: LoreEntry): string[] =>
  [name, ...aliases].flatMap((each) => nameKey(each).split(' '));

/** `given.keep` skips the first question. `atCursor` heads its list. */
export async function askMerge(
  entries: readonly LoreEntry[],
  given: { keep?: string; atCursor?: string },
): Promise<Request | undefined> {
  if (entries.length < 2)
    throw new LoreloomError('not_found', 'A merge takes two entries, and the lore has fewer.');
  const keep =
    entries.find(({ name }) => name === given.keep) ??
    (await pickEntry(
      first(entries, ({ name }) => Number(name === given.atCursor)),
      'Merge Entries',
      'Which entry stays?',
    ));
  if (!keep) return undefined;
  const own = new Set(wordsOf(keep));
  const likeness = (entry: LoreEntry) =>
    2 * wordsOf(entry).filter((word) => own.has(word)).length + Number(entry.type === keep.type);
  const others = first(
    entries.filter((entry) => entry !== keep),
    likeness,
  );
  const merge = await pickEntry(others, `Merge into ${keep.name}`, 'Which entry becomes part of it?');
  return merge && { keep: keep.name, merge: merge.name };
}

export async function askSplit(
  entries: readonly LoreEntry[],
  given: { name?: string; atCursor?: string },
): Promise<Request | undefined> {
  const withAliases = entries.filter(({ aliases }) => aliases.length > 0);
  if (withAliases.length === 0)
    throw new LoreloomError('not_found', 'A split makes an alias a new entry, and no entry has an alias.');
  const entry =
    withAliases.find(({ name }) => name === given.name) ??
    (await pickEntry(
      first(withAliases, ({ name }) => Number(name === given.atCursor)),
      'Split Entry',
      'Which entry stands for two?',
    ));
  if (!entry) return undefined;
  const title = inertLabel(`Split ${entry.name}`);
  const item = (value: string, description?: string) => ({
    label: inertLabel(value),
    description: description && inertLabel(description),
    value,
  });

  const aliases = entry.aliases.map((alias) => item(alias));
  const leaving =
    aliases.length === 1
      ? aliases
      : await vscode.window.showQuickPick(aliases, {
          title,
          placeHolder: 'Tick the names that belong to the new entry',
          canPickMany: true,
        });
  if (!leaving?.[0]) return undefined;
  const named =
    leaving.length === 1
      ? leaving[0]
      : await vscode.window.showQuickPick(leaving, { title, placeHolder: 'Which of them is its name?' });
  if (!named) return undefined;

  const types = [...ENTRY_TYPES].sort((a, b) => Number(b === entry.type) - Number(a === entry.type));
  const kind = await vscode.window.showQuickPick(
    types.map((type) => ({ label: capitalise(type), type })),
    { title, placeHolder: `What is ${named.label}?` },
  );
  if (!kind) return undefined;

  const offered = Object.entries(entry.fields).map(([key, value]) => ({
    ...item(key, value),
    picked: key.endsWith(`(${named.value})`),
  }));
  const fields =
    offered.length === 0
      ? []
      : await vscode.window.showQuickPick(offered, {
          title,
          placeHolder: `Tick any fields that go with ${named.label}`,
          canPickMany: true,
        });
  return (
    fields && {
      name: entry.name,
      aliases: [...new Set([named, ...leaving])].map(({ value }) => value),
      type: kind.type,
      fields: fields.map(({ value }) => value),
    }
  );
}
