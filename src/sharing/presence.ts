import type { Awareness } from 'y-protocols/awareness';
import * as Y from 'yjs';
import { z } from 'zod';
import { textOf } from '../documents/shared-text';
import { Peer } from './protocol';
import type { SharedFolder } from './shared-folder';

const MOST_SELECTIONS = 20;
const MOST_AGENTS = 10;
const LONGEST_NAME = 100;

/** The character that a position stands before, as a Yjs client and clock. Null is the end of the text. */
const Position = z.tuple([z.int().nonnegative(), z.int().nonnegative()]).nullable();
type Position = z.infer<typeof Position>;

const Spot = z.object({
  /** The file's id. */
  file: z.string().optional(),
  selections: z.array(z.tuple([Position, Position])).max(MOST_SELECTIONS),
});
type Spot = z.infer<typeof Spot>;

const NOWHERE: Spot = { selections: [] };

const State = z.object({
  /** The server writes this. */
  peer: Peer,
  writer: Spot.catch(NOWHERE),
  agents: z
    .array(Spot.extend({ run: z.string().max(64), name: z.string().max(LONGEST_NAME) }))
    .max(MOST_AGENTS)
    .catch([]),
});
type State = z.infer<typeof State>;

interface Selection {
  anchor: number;
  head: number;
}

export interface Where {
  file?: string;
  selections?: Selection[];
}

export interface Someone extends Where {
  id: string;
  kind: 'writer' | 'agent';
  name: string;
  selections: Selection[];
}

/** Who is where. Positions are relative, so they stay by their words whatever is typed meanwhile. */
export class Presence {
  private awareness: Awareness | undefined;
  private writer = NOWHERE;
  private readonly agents = new Map<string, State['agents'][number]>();

  constructor(
    private readonly folder: SharedFolder,
    private readonly changed: () => void,
  ) {}

  connect(awareness: Awareness | undefined): void {
    this.awareness = awareness;
    awareness?.on('change', (_: unknown, origin: unknown) => origin === 'local' || this.changed());
    this.publish();
    this.changed();
  }

  select(where: Where): void {
    this.writer = this.spotOf(where);
    this.publish();
  }

  /** No `agent` means that the run no longer works. */
  showAgent(run: string, agent: (Where & { name: string }) | undefined): void {
    const shown = agent && { run, name: agent.name.slice(0, LONGEST_NAME), ...this.spotOf(agent) };
    if (JSON.stringify(shown) === JSON.stringify(this.agents.get(run))) return;
    if (shown) this.agents.set(run, shown);
    else this.agents.delete(run);
    this.publish();
    this.changed();
  }

  names(): string[] {
    return [...new Set(this.others().map(([, { peer }]) => oneLine(peer.name)))].sort();
  }

  /** The co-writers, their agents, and this writer's own agents. */
  everyone(ownName: string): Someone[] {
    const agentsOf = (client: string, owner: string, agents: Iterable<State['agents'][number]>) =>
      Array.from(agents, (agent) =>
        this.someone(`${client}/${agent.run}`, 'agent', `${agent.name.slice(0, 30)}, for ${owner}`, agent),
      );
    return [
      ...this.others().flatMap(([client, { peer, writer, agents }]) => [
        this.someone(client, 'writer', peer.name, writer),
        ...agentsOf(client, peer.name, agents),
      ]),
      ...agentsOf('own', ownName, this.agents.values()),
    ];
  }

  private publish(): void {
    this.awareness?.setLocalState({
      writer: this.writer,
      agents: [...this.agents.values()].slice(0, MOST_AGENTS),
    });
  }

  private others(): [string, State][] {
    return [...(this.awareness?.getStates() ?? [])].flatMap(([client, value]) => {
      const state = client === this.awareness?.clientID ? undefined : State.safeParse(value).data;
      return state ? [[String(client), state]] : [];
    });
  }

  private spotOf({ file, selections = [] }: Where): Spot {
    const document = this.folder.document(file);
    if (document?.sharedAs === undefined) return NOWHERE;
    const text = textOf(document.doc);
    const position = (offset: number): Position => {
      const { item } = Y.createRelativePositionFromTypeIndex(text, Math.min(offset, text.length));
      return item && [item.client, item.clock];
    };
    return {
      file: document.sharedAs,
      selections: selections
        .slice(0, MOST_SELECTIONS)
        .map(({ anchor, head }) => [position(anchor), position(head)]),
    };
  }

  private someone(id: string, kind: Someone['kind'], name: string, spot: Spot): Someone {
    const document = this.folder.document(
      spot.file === undefined ? undefined : this.folder.held.get(spot.file),
    );
    if (!document) return { id, kind, name: oneLine(name), selections: [] };
    const selections = spot.selections.flatMap((ends) => {
      const [anchor, head] = ends.map((end) => offsetOf(document.doc, end));
      return anchor === undefined || head === undefined ? [] : [{ anchor, head }];
    });
    return { id, kind, name: oneLine(name), file: document.file, selections };
  }
}

/** Undefined for a character that has yet to arrive. */
function offsetOf(doc: Y.Doc, position: Position): number | undefined {
  const item = position && Y.createID(...position);
  const found = Y.createAbsolutePositionFromRelativePosition(new Y.RelativePosition(null, 'text', item), doc);
  return found?.type === textOf(doc) ? found.index : undefined;
}

export function oneLine(name: string): string {
  return name
    .replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ')
    .trim()
    .toWellFormed();
}
