// What each writing command asks of which agent. How to do it is in the agent's own file.
import type { InputBoxOptions } from 'vscode';
import type { Selection } from '../../agents/run';
import { LoreloomError } from '../../errors';
import type { OpenFolder } from '../open-folder';
import { documentOf } from './selection';

export const UNTRUSTED =
  'Agents do not run in a folder that you have not trusted, because its files could tell them what to do ' +
  'at your expense. The Archivist and suggestions still work.';

interface Task {
  prompt: string;
  selection?: Selection;
}

/** Which files of the story are its manuscript. */
type IsManuscript = (file: string) => boolean;

export interface Request {
  agent: string;
  /** What to ask the writer first. */
  question?: InputBoxOptions;
  /** Throws if the writer has not selected what the request needs. */
  task(selection: Selection | undefined, answer: string | undefined, isManuscript: IsManuscript): Task;
}

export const REQUESTS = {
  continueWriting: {
    agent: 'cowriter',
    task(selection) {
      if (!selection) throw new LoreloomError('invalid', 'Put the cursor where the story should go on.');
      return { prompt: 'Continue writing from the cursor.', selection: { ...selection, from: selection.to } };
    },
  },
  expandSelection: {
    agent: 'cowriter',
    task: (selection) => onPassage(selection, 'Expand the selected passage.'),
  },
  draftScene: {
    agent: 'cowriter',
    task: (selection, _, isManuscript) =>
      isPassage(selection) && /^outline\.md$/i.test(selection.file)
        ? { prompt: 'Draft the scene that the selected part of the outline describes.', selection }
        : {
            prompt: 'Draft the next scene from the outline.',
            selection: inManuscript(selection, isManuscript),
          },
  },
  rewriteSelection: {
    agent: 'editor',
    question: { prompt: 'How should the passage change?', placeHolder: 'More tension; keep the last line' },
    task: (selection, wish = '') => onPassage(selection, `Rewrite the selected passage: ${wish}`),
  },
  tightenSelection: {
    agent: 'editor',
    task: (selection) => onPassage(selection, 'Tighten the selected passage.'),
  },
  changeTone: {
    agent: 'editor',
    question: { prompt: 'What tone should the passage have?', placeHolder: 'Wry, tender, ominous…' },
    task: (selection, tone = '') => onPassage(selection, `Change the tone of the selected passage: ${tone}`),
  },
  updateLore: {
    agent: 'lorekeeper',
    task: (selection, _, isManuscript) =>
      onReading(inManuscript(selection, isManuscript), (what) => `Update the lore from ${what}.`),
  },
  checkContinuity: {
    agent: 'continuity',
    task: (selection, _, isManuscript) =>
      onReading(inManuscript(selection, isManuscript), (what) => `Check the continuity of ${what}.`),
  },
  askAboutStory: {
    agent: 'ask',
    question: { prompt: 'What would you like to know?', placeHolder: 'Who knows about the letter?' },
    task: (selection, prompt = '') => ({ prompt, selection: isPassage(selection) ? selection : undefined }),
  },
} satisfies Record<string, Request>;

/** Offsets into unsaved text mean nothing to an owner that sees the file only as saved. */
export function checkOwnerSees(folder: OpenFolder, selection: Selection | undefined): void {
  if (!selection || folder.isOwner || !documentOf(folder, selection.file)?.isDirty) return;
  throw new LoreloomError(
    'stale',
    `Save ${selection.file} first: this story is also open in another window or program.`,
  );
}

function isPassage(selection: Selection | undefined): selection is Selection {
  return selection !== undefined && selection.from < selection.to;
}

function inManuscript(selection: Selection | undefined, isManuscript: IsManuscript): Selection | undefined {
  return selection && isManuscript(selection.file) ? selection : undefined;
}

function onPassage(selection: Selection | undefined, prompt: string): Task {
  if (!isPassage(selection)) throw new LoreloomError('invalid', 'Select a passage of the story first.');
  return { prompt, selection };
}

function onReading(selection: Selection | undefined, prompt: (what: string) => string): Task {
  if (!selection) return { prompt: prompt('the manuscript') };
  const what = selection.from < selection.to ? 'the selected passage' : 'the chapter at the cursor';
  return { prompt: prompt(what), selection };
}
