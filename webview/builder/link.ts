// The page's line to the host, and all that the page knows.
import type { Viewport } from '@xyflow/react';
import { createContext, use, useSyncExternalStore } from 'react';
import type { WebviewApi } from 'vscode-webview';
import { LoreloomError } from '../../src/errors';
import { applyChanges } from '../../src/extension/builder/editing/apply-changes';
import type { Change } from '../../src/extension/builder/editing/change';
import { ownsId } from '../../src/extension/builder/editing/references';
import {
  idOf,
  isWithin,
  parentPath,
  readSteps,
  stepAt,
  type Step,
} from '../../src/extension/builder/editing/steps';
import type {
  Choices,
  FromBuilder,
  Gesture,
  Origin,
  StepProblem,
  ToBuilder,
} from '../../src/extension/builder/messages';
import type { ToRunPane } from '../../src/views/run-messages';
import type { RunChannel } from '../workflow-run/run-pane';

/** Where the writer is. It outlasts the page. */
export interface Place {
  /** The path of the step whose inside the canvas shows. */
  level: string;
  selected: string[];
  tab: 'edit' | 'run';
}

interface Kept {
  place?: Place;
  viewport?: Viewport & { level: string };
  /** The id of the run that was last shown, and what its pane keeps. */
  followed?: string;
  run?: unknown;
}

export interface BuilderState extends Place {
  /** Undefined until the host has spoken. */
  origin?: Origin;
  /** The workflow with every gesture so far, unless the file has a `fault`. */
  root?: Step;
  fault?: string;
  problems: StepProblem[];
  choices?: Choices;
  note?: { text: string; isRefusal: boolean };
}

/**
 * A gesture shows at once and is also sent to the host. The host's text, when it comes, gets again the gestures that
 * it does not yet hold, so an echo never takes back what has been done since.
 */
export class BuilderLink {
  readonly channel: RunChannel;
  private state: BuilderState;
  private text: string | undefined;
  private unsettled: Gesture[] = [];
  private serial = 0;
  private readonly listeners = new Set<() => void>();
  private readonly runListeners = new Set<(message: ToRunPane) => void>();

  constructor(private readonly api: WebviewApi<Kept>) {
    this.state = { level: '', selected: [], tab: 'edit', ...this.kept.place, problems: [] };
    this.channel = {
      post: (message) => this.send({ type: 'run', message }),
      listen: (hear) => {
        this.runListeners.add(hear);
        return () => this.runListeners.delete(hear);
      },
      state: { get: () => this.kept.run, set: (run) => this.keep({ run }) },
    };
    addEventListener('message', ({ data }: MessageEvent<ToBuilder>) => this.hear(data));
  }

  readonly current = (): BuilderState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  get kept(): Kept {
    return this.api.getState() ?? {};
  }

  keep(part: Kept): void {
    this.api.setState({ ...this.kept, ...part });
  }

  send(message: FromBuilder): void {
    this.api.postMessage(message);
  }

  /** False if it was refused, in which case the writer has been told why. */
  change(changes: Change[], burst?: string): boolean {
    if (this.state.origin !== 'own' || this.text === undefined) return false;
    try {
      const { text, select, note } = applyChanges(this.text, changes);
      if (text !== this.text) {
        const gesture = { serial: ++this.serial, changes, burst };
        this.unsettled.push(gesture);
        this.send({ type: 'gesture', ...gesture });
      }
      this.update({
        ...this.read(text),
        ...(select && this.placeOf(select)),
        ...(changes.some(({ op }) => op !== 'move' && op !== 'tidy') && { tab: 'edit' }),
        problems: this.problemsAfter(changes[0], select?.[0]),
        note: note === undefined ? undefined : { text: note, isRefusal: false },
      });
      return true;
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
      this.refuse(error.message);
      return false;
    }
  }

  select(paths: string[]): void {
    this.update(this.placeOf(paths));
  }

  open(level: string): void {
    this.update({ level, selected: [] });
  }

  turnTo(tab: Place['tab']): void {
    this.update({ tab });
  }

  /** A writer who was editing one step is shown the whole run. */
  showRun(): void {
    if (this.state.tab !== 'run') this.update({ tab: 'run', level: '', selected: [] });
  }

  dismiss(): void {
    this.update({ note: undefined });
  }

  private refuse(text: string): void {
    this.update({ note: { text, isRefusal: true } });
  }

  private placeOf(selected: string[]): Partial<Place> {
    return { selected, ...(selected[0] !== undefined && { level: parentPath(selected[0]) }) };
  }

  /**
   * The problems until the next check. They stay with a step whose path changes. That of an empty box goes with its
   * first letter, and not later, when the controls beneath it would move under the pointer.
   */
  private problemsAfter(change: Change | undefined, path: string | undefined): StepProblem[] {
    const { problems } = this.state;
    if (change?.op === 'type' && change.was === '')
      return problems.filter(({ at, key }) => at !== change.at || key !== change.key[0]);
    if ((change?.op !== 'retitle' && change?.op !== 'rename') || path === undefined) return problems;
    return problems.map((problem) =>
      isWithin(problem.at, change.at)
        ? { ...problem, at: path + problem.at.slice(change.at.length) }
        : problem,
    );
  }

  private read(text: string): Partial<BuilderState> {
    if (text === this.text) return {};
    this.text = text;
    const read = readSteps(text);
    return 'root' in read ? { root: read.root, fault: undefined } : { root: undefined, fault: read.fault };
  }

  private hear(message: ToBuilder): void {
    switch (message.type) {
      case 'text':
        return this.take(message);
      case 'problems':
        // Those of an older text are soon followed by others.
        if (this.unsettled.length === 0) this.update({ problems: message.problems });
        return;
      case 'choices':
        return this.update({ choices: message.choices });
      case 'refused':
        return this.refuse(message.reason);
      case 'chosen':
        return void this.change([message.change]);
      case 'run':
        for (const hear of this.runListeners) hear(message.message);
    }
  }

  private take({ text, serial, origin }: Extract<ToBuilder, { type: 'text' }>): void {
    this.unsettled = this.unsettled.filter((gesture) => gesture.serial > serial);
    const { root: old, level, selected } = this.state;
    const read = this.read(this.unsettled.reduce(again, text));
    const { root } = read;
    const follow = (path: string) => (old && root && sameStep(stepAt(old, path), root)?.path) ?? path;
    this.update({ ...read, origin, level: follow(level), selected: selected.map(follow) });
  }

  private update(part: Partial<BuilderState>): void {
    this.state = { ...this.state, ...part };
    const { level, selected, tab } = this.state;
    if (part.selected ?? part.tab) this.keep({ place: { level, selected, tab } });
    for (const listener of this.listeners) listener();
  }
}

/** The step in a newer text: the one with its id, or else the one that has a new id in its place, as after an undo. */
function sameStep(step: Step | undefined, root: Step): Step | undefined {
  if (!step?.parent) return step && root;
  const parent = sameStep(step.parent, root);
  const isRenamed = parent?.inside.length === step.parent.inside.length;
  const named = ownsId(step) ? parent?.byId.get(idOf(step)) : undefined;
  return named ?? (isRenamed ? parent.inside[step.place] : undefined);
}

/** One that no longer fits the text is left out. The host will refuse it too, and say why. */
function again(text: string, { changes }: Gesture): string {
  try {
    return applyChanges(text, changes).text;
  } catch (error) {
    if (error instanceof LoreloomError) return text;
    throw error;
  }
}

export const LinkContext = createContext<BuilderLink | undefined>(undefined);

export function useLink(): BuilderLink {
  const link = use(LinkContext);
  if (!link) throw new Error('The Builder has no link to its host.');
  return link;
}

export function useBuilder(): BuilderState {
  const link = useLink();
  return useSyncExternalStore(link.subscribe, link.current);
}
