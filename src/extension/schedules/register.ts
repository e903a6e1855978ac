import * as vscode from 'vscode';
import type { Schedule } from '../../workflows/schedules/schedule';
import { newsOf } from '../../workflows/schedules/wording';
import type { CurrentStory } from '../current-story';
import { inertMessage, registerCommands } from '../notices';
import type { OpenFolder } from '../open-folder';
import type { MissionControl } from '../panel/mission-control';

const REST_MS = 500;
const [REVIEW, SHOW] = ['Review Suggestions', 'Show Schedules'];

/** A story that has been moved must not stop working at night without a word. */
function approvalNews({ name }: Schedule) {
  return {
    message: `The schedule “${name}” will not run until you approve it.`,
    isTrouble: false,
    suggestions: 0,
  };
}

/**
 * News waits until the writer is at the window, and counts as told only once they have answered or closed its
 * notification. So what happens at night is there in the morning, even after a restart.
 */
export function registerSchedules(current: CurrentStory, missionControl: MissionControl): vscode.Disposable {
  /** What is on show, by schedule. */
  const told = new Map<string, string>();
  let timer: NodeJS.Timeout | undefined;
  let isOwed = false;

  const tell = async ({ story }: OpenFolder, schedule: Schedule) => {
    const { id, state } = schedule;
    const news = state === 'unapproved' ? approvalNews(schedule) : newsOf(schedule);
    if (!news) told.delete(id);
    if (!news || told.get(id) === news.message) return;
    told.set(id, news.message);
    const show = news.isTrouble ? 'showWarningMessage' : 'showInformationMessage';
    const buttons = news.suggestions > 0 ? [REVIEW, SHOW] : [SHOW];
    const answer = await vscode.window[show](inertMessage(news.message), ...buttons);
    if (answer === REVIEW) await vscode.commands.executeCommand('loreloom.showSuggestions');
    if (answer === SHOW) await missionControl.showSchedules();
    if (told.get(id) === news.message) await story.call('steerSchedule', { id, action: 'seen' });
  };

  const look = async () => {
    const { folder } = current;
    isOwed = !vscode.window.state.active;
    if (!folder || isOwed || !vscode.workspace.isTrusted) return;
    const { schedules } = await folder.story.call('schedules');
    await Promise.all(schedules.map((schedule) => tell(folder, schedule)));
  };

  const lookSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(() => void look().catch(current.log), REST_MS);
  };

  return vscode.Disposable.from(
    { dispose: () => clearTimeout(timer) },
    current.onEvent(({ type }) => (type === 'folder' || type === 'schedules') && lookSoon()),
    vscode.window.onDidChangeWindowState(({ active }) => active && isOwed && lookSoon()),
    registerCommands({ schedule: () => missionControl.showSchedules() }),
  );
}
