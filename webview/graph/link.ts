import type { WebviewApi } from 'vscode-webview';
import type { FromGraph, GraphContent, Spots, Tab, ToGraph } from '../../src/extension/graph/messages';
import type { ViewState } from '../../src/views/agent-messages';
import type { GraphEdge, GraphNode, NodeType } from '../../src/lore/graph/graph';

/** What the legend can switch off. */
export type Filter = NodeType | GraphEdge['kind'] | 'suggested';

export interface Choices {
  tab: Tab;
  search: string;
  hidden: Filter[];
  /** How many shared-scene lines an entry may draw. */
  ties: number;
  /** Unset for the whole story. */
  chapter?: number;
  selected?: string;
  /** The one whose scenes with the selected node are listed. */
  companion?: string;
  /** Only this node and its neighbours are shown. */
  focus?: string;
  heatType: NodeType;
  heatOrder: 'mentions' | 'arrival';
  isHeatWide: boolean;
}

/** The point at the middle of the canvas, which a change of its size therefore leaves there. */
export interface Camera {
  x: number;
  y: number;
  zoom: number;
  /** It shows everything, and the writer has not moved it since. */
  isFitted: boolean;
}

/** What VS Code keeps while the page is hidden, and over a reload. */
interface Remembered {
  story?: string;
  choices: Choices;
  spots: Spots;
  camera?: Camera;
}

const CHOICES: Choices = {
  tab: 'graph',
  search: '',
  hidden: [],
  ties: 2,
  heatType: 'character',
  heatOrder: 'mentions',
  isHeatWide: false,
};

/** Storing takes time in a large graph, so it waits for a drag or a key to rest. */
const REST_MS = 150;

/** What the host has sent, what the writer has chosen, and the line between them. */
export class GraphLink {
  state: ViewState<GraphContent> = { phase: 'loading' };
  /** The host has asked for a picture, and waits for the canvas to be ready. */
  owesPicture = false;
  private kept: Remembered;
  private timer: number | undefined;
  private readonly listeners = new Set<() => void>();

  constructor(private readonly api: WebviewApi<unknown>) {
    const kept = api.getState() as Remembered | undefined;
    this.kept = { spots: {}, ...kept, choices: { ...CHOICES, ...kept?.choices } };
    addEventListener('message', ({ data }: MessageEvent<ToGraph>) => this.hear(data));
    addEventListener('pagehide', this.store);
    addEventListener('blur', this.store);
    this.send({ type: 'ready' });
  }

  get choices(): Choices {
    return this.kept.choices;
  }

  get spots(): Spots {
    return this.kept.spots;
  }

  get camera(): Camera | undefined {
    return this.kept.camera;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  send(message: FromGraph): void {
    this.api.postMessage(message);
  }

  choose(changes: Partial<Choices>): void {
    this.keep({ choices: { ...this.choices, ...changes } });
    this.announce();
  }

  select(selected: string | undefined, companion?: string): void {
    this.choose({ selected, companion });
  }

  /** Opens a node's entry or file, or the suggestion that would add it. */
  open({ id, suggestion }: GraphNode): void {
    this.send(suggestion === undefined ? { type: 'open', node: id } : { type: 'review', suggestion });
  }

  keepSpots(spots: Spots): void {
    this.keep({ spots });
    if (this.kept.story !== undefined) this.send({ type: 'arranged', story: this.kept.story, spots });
  }

  keepCamera(camera: Camera | undefined): void {
    this.keep({ camera });
  }

  askForPicture(): void {
    this.owesPicture = true;
    this.choose({ tab: 'graph' });
  }

  sendPicture(png: string | undefined): void {
    this.owesPicture = false;
    this.send({ type: 'picture', png });
    this.announce();
  }

  private hear(message: ToGraph): void {
    if (message.type === 'showTab') this.choose({ tab: message.tab });
    else if (message.type === 'takePicture') this.askForPicture();
    else if (message.type === 'state') this.show(message.state);
    else if (message.type === 'change' && this.state.phase === 'ready')
      this.show({ phase: 'ready', content: { ...this.state.content, ...message.content } });
  }

  private show(state: ViewState<GraphContent>): void {
    if (state.phase === 'ready' && state.content.story !== this.kept.story) {
      const { story, spots } = state.content;
      this.keep({ story, spots, camera: undefined, choices: { ...CHOICES, tab: this.choices.tab } });
    }
    this.state = state;
    this.announce();
  }

  private keep(changes: Partial<Remembered>): void {
    this.kept = { ...this.kept, ...changes };
    clearTimeout(this.timer);
    this.timer = window.setTimeout(this.store, REST_MS);
  }

  private readonly store = (): void => void this.api.setState(this.kept);

  private announce(): void {
    for (const listener of this.listeners) listener();
  }
}
