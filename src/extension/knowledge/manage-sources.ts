import * as vscode from 'vscode';
import type { Metadata, Scalar } from '../../knowledge/search-api';
import { typed } from '../../knowledge/search/metadata';
import type { Source, SourceMode } from '../../story/knowledge/api';
import { inertLabel, inertMessage, plural, showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';
import { addSources, whileReading } from './add-source';
import type { SourceViewer } from './source-viewer';

type Choice = vscode.QuickPickItem & { run?: () => unknown };

const STATES: Record<Source['state'], { icon: string; words: string }> = {
  indexed: { icon: 'file', words: '' },
  unreadable: { icon: 'error', words: 'cannot be read' },
  removed: { icon: 'circle-slash', words: 'removed from search' },
  changed: { icon: 'history', words: 'changed since it was read' },
  missing: { icon: 'history', words: 'gone from the folder' },
};

const separator = (label: string): Choice => ({ label, kind: vscode.QuickPickItemKind.Separator });

async function choose(choices: Choice[], title: string, placeHolder: string): Promise<void> {
  const chosen = await vscode.window.showQuickPick(choices, { title, placeHolder, matchOnDescription: true });
  await chosen?.run?.();
}

export async function reloadSources({ story }: OpenFolder, files?: string[]): Promise<void> {
  const { sources } = await whileReading('sources', () => story.call('reloadSources', { files }));
  const concerned = sources.filter(({ file }) => files?.includes(file) ?? true);
  const searched = concerned.filter(({ state }) => state !== 'unreadable' && state !== 'removed');
  const [failure, ...more] = concerned.filter(({ state }) => state === 'unreadable');
  const behind = searched.filter(({ state }) => state !== 'indexed').length;
  const summary =
    `${plural(searched.length, 'source')} can be searched` +
    (behind > 0 ? `, ${behind} of them as first read, since research is append-only.` : '.');
  if (!failure) return void showNotice(summary);
  const rest = more.length > 0 ? ` Manage Sources shows ${more.length} more that cannot be read.` : '';
  void vscode.window.showWarningMessage(inertMessage(`${summary} ${failure.notice ?? ''}${rest}`));
}

export async function manageSources(folder: OpenFolder, viewer: SourceViewer): Promise<void> {
  const { sources, mode } = await whileReading('sources', () => folder.story.call('sources'));
  const listed = (kind: Source['kind']) =>
    sources
      .filter((source) => source.kind === kind)
      .map((source): Choice => {
        const { file, state, passages, notice, given } = source;
        const { icon, words } = STATES[state];
        return {
          label: `$(${icon}) ${inertLabel(file.slice(file.indexOf('/') + 1))}`,
          description: inertLabel(
            [words || plural(passages, 'passage'), written(given)].filter(Boolean).join(' · '),
          ),
          detail: notice && inertLabel(notice),
          run: () => choose(actionsFor(folder, viewer, source), file, 'What would you like to do with it?'),
        };
      });
  const add = { label: '$(add) Add Source…', run: () => addSources(folder) };
  await choose(
    [
      add,
      separator('Research'),
      ...listed('research'),
      separator('Notes'),
      ...listed('note'),
      separator(''),
      modeSwitch(folder, mode),
    ],
    'Manage Sources',
    sources.length > 0
      ? 'Choose a source'
      : 'No sources yet. Add a PDF, Word document, web page or text file.',
  );
}

function modeSwitch({ story }: OpenFolder, mode: SourceMode): Choice {
  const [next, label, detail] =
    mode === 'sync'
      ? ([
          'append',
          'Make Research Append-Only',
          'What has been read stays searchable when its file changes or is deleted.',
        ] as const)
      : ([
          'sync',
          'Keep Research in Sync',
          'Changed files are read again, and deleted ones leave the search.',
        ] as const);
  const run = async () => {
    await whileReading('sources', () => story.call('reloadSources', { mode: next }));
    void showNotice(detail);
  };
  return { label: `$(settings-gear) ${label}`, detail, run };
}

function actionsFor(folder: OpenFolder, viewer: SourceViewer, source: Source): Choice[] {
  const { file, state, notice } = source;
  const isSearched = state !== 'unreadable' && state !== 'removed';
  const remove = async () => {
    await folder.story.call('removeSource', { file });
    void showNotice(`${file} is no longer searched. No file was deleted.`);
  };
  const actions: [isOffered: boolean, Choice][] = [
    [state === 'unreadable', { label: '$(question) Why Not?', run: () => void showNotice(notice ?? '') }],
    [isSearched, { label: '$(go-to-file) Open', run: () => viewer.show(folder, file) }],
    [state === 'indexed', { label: '$(tag) Set Tags and Fields…', run: () => setFields(folder, source) }],
    [
      state !== 'missing',
      {
        label: `$(refresh) ${state === 'removed' ? 'Search It Again' : 'Read Again'}`,
        run: () => reloadSources(folder, [file]),
      },
    ],
    [
      state !== 'removed',
      { label: '$(circle-slash) Remove from Search', description: 'the file stays', run: remove },
    ],
  ];
  return actions.flatMap(([isOffered, action]) => (isOffered ? action : []));
}

function written(given: Metadata = {}): string {
  return Object.entries(given)
    .flatMap(([name, values]) =>
      [values].flat().map((value) => (name === 'tags' ? String(value) : `${name}: ${String(value)}`)),
    )
    .join('; ');
}

async function setFields({ story }: OpenFolder, { file, given }: Source): Promise<void> {
  const answer = await vscode.window.showInputBox({
    title: file,
    prompt:
      'Tags, and fields with their values, that searches can be filtered by. Put semicolons between them.',
    placeHolder: 'sailing; weather; era: 1850',
    value: written(given),
  });
  if (answer === undefined) return;
  const fields = new Map<string, Scalar[]>();
  for (const part of answer.split(';').filter((each) => each.trim() !== '')) {
    const [, name = 'tags', value = part] = /^\s*([^:=\s][^:=]*)[:=](.*\S.*)$/.exec(part) ?? [];
    fields.set(name.trim(), [...(fields.get(name.trim()) ?? []), typed(value.trim())]);
  }
  const metadata = Object.fromEntries(
    [...fields].map(([name, values]) => [name, values.length > 1 ? values : (values[0] ?? '')]),
  );
  await story.call('addSource', { path: file, metadata });
}
