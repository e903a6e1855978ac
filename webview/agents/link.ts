import { createContext, use, useSyncExternalStore } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type {
  Addressee,
  ChatRequest,
  FromView,
  MissionRequest,
  ToView,
  ViewState,
} from '../../src/views/agent-messages';

/** A text box whose words are for an agent. They leave it only when the host says that they arrived. */
export interface Box {
  text: string;
  isSending?: boolean;
  /** Why the last attempt to send failed. */
  problem?: string;
}

/** What VS Code keeps while the view is hidden. */
interface Remembered {
  texts: Record<string, string>;
  choices: Record<string, string | undefined>;
}

const EMPTY: Box = { text: '' };

/** What the writer has typed and chosen in a view, and its line to the extension host. */
export class Link {
  private readonly boxes = new Map<string, Box>();
  private readonly choices: Remembered['choices'];
  private readonly listeners = new Set<() => void>();

  constructor(private readonly api: WebviewApi<unknown>) {
    const remembered = api.getState() as Remembered | undefined;
    this.choices = remembered?.choices ?? {};
    for (const [name, text] of Object.entries(remembered?.texts ?? {})) this.boxes.set(name, { text });
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  send(message: FromView<ChatRequest | MissionRequest>): void {
    this.api.postMessage(message);
  }

  box(name: string): Box {
    return this.boxes.get(name) ?? EMPTY;
  }

  type(name: string, text: string): void {
    this.setBox(name, { text, isSending: this.box(name).isSending });
  }

  /** Sends a box's words, or `text` in their place. */
  say(name: string, to: Addressee, text = this.box(name).text): void {
    const box = this.box(name);
    if (box.isSending || text.trim() === '') return;
    this.setBox(name, { text: box.text, isSending: true });
    this.send({ type: 'say', box: name, text, to });
  }

  choice(name: string): string | undefined {
    return this.choices[name];
  }

  choose(name: string, value: string | undefined): void {
    this.choices[name] = value;
    this.remember();
  }

  /** Anything typed after the words were sent stays in the box. */
  protected settle({ box, text, problem }: Extract<ToView<never>, { type: 'heard' }>): void {
    const typed = this.box(box).text;
    const hasLeft = problem === undefined && typed.startsWith(text);
    if (problem === undefined) this.choices[box] = undefined;
    this.setBox(box, { text: hasLeft ? typed.slice(text.length) : typed, problem });
  }

  protected announce(): void {
    for (const listener of this.listeners) listener();
  }

  private setBox(name: string, box: Box): void {
    this.boxes.set(name, box);
    this.remember();
  }

  private remember(): void {
    const texts = [...this.boxes].flatMap(([name, { text }]) => (text ? [[name, text] as const] : []));
    this.api.setState({ texts: Object.fromEntries(texts), choices: this.choices } satisfies Remembered);
    this.announce();
  }
}

type Show = Extract<ToView<never>, { type: 'showChat' | 'showRun' | 'pressed' }>;

/** A link that also holds what the host has sent. */
export class ViewLink<Content> extends Link {
  private state: ViewState<Content> = { phase: 'loading' };

  readonly current = (): ViewState<Content> => this.state;

  connect(onShow: (message: Show) => void): void {
    addEventListener('message', ({ data }: MessageEvent<ToView<Content>>) => {
      if (data.type === 'heard') this.settle(data);
      else if (data.type === 'state') this.setState(data.state);
      else if (data.type === 'change') this.change(data.content);
      else onShow(data);
    });
    this.send({ type: 'ready' });
  }

  private change(content: Partial<Content>): void {
    if (this.state.phase !== 'ready') return;
    this.setState({ phase: 'ready', content: { ...this.state.content, ...content } });
  }

  private setState(state: ViewState<Content>): void {
    this.state = state;
    this.announce();
  }
}

export const LinkContext = createContext<Link | undefined>(undefined);

export function useLink(): Link {
  const link = use(LinkContext);
  if (!link) throw new Error('This component belongs inside the chat or Mission Control.');
  return link;
}

export function useBox(name: string): Box {
  const link = useLink();
  return useSyncExternalStore(link.subscribe, () => link.box(name));
}

/** A choice that outlasts hiding the view. One named after a box lasts until that box's words have been sent. */
export function useChoice(name: string): [string | undefined, (value: string | undefined) => void] {
  const link = useLink();
  return [useSyncExternalStore(link.subscribe, () => link.choice(name)), (value) => link.choose(name, value)];
}
