import { basename, extname } from 'node:path';
import * as vscode from 'vscode';
import type { ExportFormat } from '../../story/exchange/api';
import { reportExport } from '../../story/exchange/wording';
import type { CurrentStory } from '../current-story';
import { showReport, withProgress } from './report';

const KINDS: Record<ExportFormat, { ending: string; label: string }> = {
  docx: { ending: 'docx', label: 'Word manuscript' },
  epub: { ending: 'epub', label: 'EPUB book' },
  sillytavern: { ending: 'json', label: 'SillyTavern lorebook' },
};

const QUESTIONS = { title: 'What is the book called?', author: 'Whose name goes on the title page?' };

type Names = Partial<Record<keyof typeof QUESTIONS, string>>;

export async function exportAs(
  format: ExportFormat,
  current: CurrentStory,
  memory: vscode.Memento,
): Promise<void> {
  const folder = await current.required();
  const stated = format === 'sillytavern' ? {} : await folder.story.call('titlePage');
  const fallback = basename(folder.uri.fsPath);
  const answers = format === 'sillytavern' ? {} : await askForMissing(stated, { title: fallback }, memory);
  if (!answers) return;

  const { ending, label } = KINDS[format];
  const title = (stated.title ?? answers.title ?? '')
    .replace(/[<>:"/\\|?*\s]+/g, ' ')
    .replace(/^[. ]+|[. ]+$/g, '');
  const name = `${title.slice(0, 60).toWellFormed() || fallback}${format === 'sillytavern' ? ' lorebook' : ''}.${ending}`;
  const chosen = await vscode.window.showSaveDialog({
    title: `Export as ${label}`,
    saveLabel: 'Export',
    defaultUri: folder.uriOf(name),
    filters: { [label]: [ending] },
  });
  if (!chosen) return;
  // The dialog has asked before replacing a file, but only one of the name that it gave back.
  const overwrite = extname(chosen.fsPath) !== '';
  const path = overwrite ? chosen.fsPath : `${chosen.fsPath}.${ending}`;
  const result = await withProgress(`Exporting ${basename(path)}…`, () =>
    folder.story.call('export', { ...answers, format, path, overwrite }),
  );
  await showReport(reportExport(result, basename(path)));
}

/** The last answers are offered again. Undefined if the writer backs out. */
async function askForMissing(
  stated: Names,
  defaults: Names,
  memory: vscode.Memento,
): Promise<Names | undefined> {
  const answers: Names = {};
  for (const key of ['title', 'author'] as const) {
    if (stated[key] !== undefined) continue;
    const answer = await vscode.window.showInputBox({
      title: QUESTIONS[key],
      prompt: `To skip this question, put “${key}: …” in the manuscript’s front matter.`,
      value: memory.get(`export.${key}`, defaults[key]),
      ignoreFocusOut: true,
    });
    if (answer === undefined) return undefined;
    answers[key] = answer;
    await memory.update(`export.${key}`, answer);
  }
  return answers;
}
