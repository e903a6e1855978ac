import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import type { Version } from '../../history/version';
import type { CurrentStory } from '../current-story';
import type { Feature } from '../feature';
import { inertLabel, plural, registerCommands, showNotice } from '../notices';
import { chooseVersion } from './choose';
import { revert, rollBack } from './going-back';
import { OldTexts } from './old-texts';
import { TimelineView } from './timeline-view';
import { when } from './wording';

/** What a row of the timeline, or a run in the chat or Mission Control, gives a command. The palette gives nothing. */
type Given = { version?: Version; run?: string } | undefined;

export const registerHistory: Feature = (current) => {
  const view = new TimelineView(current);
  const texts = new OldTexts(current);

  /** Acts on the row that was clicked, else on a version of the timeline's file that the writer chooses. */
  const onVersion =
    (placeHolder: string, act: (version: Version) => Promise<void>, only?: (version: Version) => boolean) =>
    async (given: unknown) => {
      const { story } = await current.required();
      const { file } = view;
      let version = (given as Given)?.version;
      if (!version && file === undefined)
        throw new LoreloomError('not_found', 'Open a file of the story first.');
      version ??= await chooseVersion(story, {
        placeHolder,
        among: { file },
        only,
        none: `${file} has no such version yet.`,
      });
      if (version) await act(version);
    };
  const storyNow = async () => (await current.required()).story;

  return vscode.Disposable.from(
    view,
    texts,
    registerCommands({
      showTimeline: () => vscode.commands.executeCommand('loreloom.timeline.focus'),
      showOlderVersions: () => view.showOlder(),
      showVersion: onVersion('Choose a version to see what it changed', (version) => texts.show(version)),
      compareVersions: onVersion('Choose a version to compare', (version) =>
        compare(current, texts, version),
      ),
      nameCheckpoint: (given) => nameCheckpoint(current, view.file, (given as Given)?.version),
      rollBack: onVersion('Choose the version to roll back to', async ({ id, checkpoints: [name], time }) =>
        rollBack(await storyNow(), id, name === undefined ? `the version of ${when(time)}` : `“${name}”`),
      ),
      rollBackToCheckpoint: () => rollBackToCheckpoint(current),
      revertEdit: onVersion(
        'Choose the edit to revert',
        async ({ id }) => revert(await storyNow(), { version: id }),
        ({ event }) => event === 'edited',
      ),
      revertRun: (given) => revertRun(current, given as Given),
      bringBackFile: () => bringBackFile(current),
    }),
  );
};

async function compare(current: CurrentStory, texts: OldTexts, version: Version): Promise<void> {
  const other = await chooseVersion((await current.required()).story, {
    placeHolder: 'Compare it with…',
    among: { file: version.file },
    only: ({ id }) => id !== version.id,
    first: { label: '$(edit) The text as it is now', value: 'now' as const },
    none: 'There is no other version.',
  });
  if (other) await texts.compare(version, other);
}

async function nameCheckpoint(current: CurrentStory, file?: string, version?: Version): Promise<void> {
  const { story } = await current.required();
  const scopes = [
    { label: 'The whole story', description: 'every file, as it is now', input: {} },
    ...(file === undefined
      ? []
      : [{ label: inertLabel(file), description: 'as it is now', input: { file } }]),
  ];
  const scope = version
    ? { input: { version: version.id } }
    : await vscode.window.showQuickPick(scopes, { placeHolder: 'What should the checkpoint cover?' });
  if (!scope) return;
  const name = await vscode.window.showInputBox({
    title: 'Name Checkpoint',
    placeHolder: 'Such as “First draft”',
  });
  if (!name?.trim()) return;
  const { versions } = await story.call('checkpoint', { name, ...scope.input });
  const news = `Checkpoint “${name}” covers ${plural(versions.length, 'file')}`;
  vscode.window.setStatusBarMessage(inertLabel(news), 5000);
}

async function rollBackToCheckpoint(current: CurrentStory): Promise<void> {
  const { story } = await current.required();
  const { checkpoints } = await story.call('checkpoints');
  if (checkpoints.length === 0) {
    return void showNotice('There are no checkpoints yet. Make one with “Loreloom: Name Checkpoint”.');
  }
  const chosen = await vscode.window.showQuickPick(
    checkpoints.map(({ name, time, versions }) => ({
      label: inertLabel(name),
      description: `${plural(versions.length, 'file')} · ${when(time)}`,
      name,
    })),
    { placeHolder: 'Choose the checkpoint to roll back to' },
  );
  if (chosen) await rollBack(story, chosen.name, `“${chosen.name}”`);
}

async function revertRun(current: CurrentStory, given: Given): Promise<void> {
  const { story } = await current.required();
  const listed = new Set<string>();
  const choose = () =>
    chooseVersion(story, {
      placeHolder: 'Choose the run to revert',
      among: {},
      only: ({ run }) => run !== undefined && !listed.has(run) && Boolean(listed.add(run)),
      none: 'No agent’s run has changed the story yet.',
    });
  const run = given?.run ?? (given?.version ?? (await choose()))?.run;
  if (run !== undefined) await revert(story, { run });
}

async function bringBackFile(current: CurrentStory): Promise<void> {
  const folder = await current.required();
  const version = await chooseVersion(folder.story, {
    placeHolder: 'Choose the file to bring back',
    among: { deleted: true },
    none: 'No file of this story has been deleted since Loreloom first read it.',
  });
  if (!version) return;
  await folder.story.call('rollback', { version: version.id });
  await vscode.window.showTextDocument(folder.uriOf(version.file));
}
