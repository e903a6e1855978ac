import { useEffect, useState, useSyncExternalStore } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type { ViewState } from '../../src/views/agent-messages';
import type { FromRunPane, NodeChanges, RunContent, ToRunPane } from '../../src/views/run-messages';
import type { NodeRun, Steering, WorkflowRun } from '../../src/workflows/run';
import { Link, useLink } from '../agents/link';

/** The run pane's share of the builder's line to the extension host. */
export interface RunChannel {
  post(message: FromRunPane): void;
  listen(hear: (message: ToRunPane) => void): () => void;
  /** What VS Code keeps while the page is hidden. */
  state?: { get(): unknown; set(value: unknown): void };
}

export interface FollowedRun {
  link: RunLink;
  state: ViewState<RunContent>;
  /** It has no outputs. A node that has not changed keeps its identity. */
  run: WorkflowRun | undefined;
  /** A new object each time that the canvas should show this path. */
  wanted?: { node: string };
  /** A new object each time that the pane should come to the front. */
  opened?: object;
}

/** What the host has sent of the followed run, and the words that the writer has yet to send. */
export class RunLink extends Link {
  private followed: FollowedRun = { link: this, state: { phase: 'loading' }, run: undefined };
  /** The boxes whose words are on their way. */
  private readonly sending = new Set<string>();

  constructor(readonly channel: RunChannel) {
    super(apiOf(channel));
  }

  readonly current = (): FollowedRun => this.followed;

  /** With a `box`, its words leave it once they have arrived, and a refusal is shown beside it. */
  steer(steering: Steering, box?: string): void {
    const { run } = this.followed;
    if (!run || (box !== undefined && this.sending.has(box))) return;
    if (box !== undefined) this.sending.add(box);
    this.channel.post({ type: 'steer', run: run.id, steering, box });
  }

  hear(message: ToRunPane): void {
    const { state } = this.followed;
    if (message.type === 'heard') {
      this.sending.delete(message.box);
      this.settle(message);
    } else if (message.type === 'show') {
      this.update({ opened: {}, ...(message.node !== undefined && { wanted: { node: message.node } }) });
    } else if (message.type === 'state') this.take(message.state);
    else if (state.phase === 'ready') {
      const nodes = message.nodes ? patched(state.content.nodes, message.nodes) : state.content.nodes;
      this.take({ phase: 'ready', content: { ...state.content, ...message.content, nodes } });
    }
  }

  private take(state: ViewState<RunContent>): void {
    const { state: before, run: shown } = this.followed;
    const [old, now] = [before, state].map((each) => (each.phase === 'ready' ? each.content : undefined));
    const isSame = old?.run === now?.run && old?.nodes === now?.nodes;
    this.update({ state, run: isSame ? shown : now?.run ? { ...now.run, nodes: now.nodes } : undefined });
  }

  private update(change: Partial<FollowedRun>): void {
    this.followed = { ...this.followed, ...change };
    this.announce();
  }
}

function apiOf(channel: RunChannel): WebviewApi<unknown> {
  return {
    postMessage: (message) => channel.post(message as FromRunPane),
    getState: () => channel.state?.get(),
    setState(value) {
      channel.state?.set(value);
      return value;
    },
  };
}

function patched(nodes: Record<string, NodeRun>, { changed, paths }: NodeChanges): Record<string, NodeRun> {
  const all = new Map([...Object.values(nodes), ...changed].map((node) => [node.path, node]));
  const kept = paths ? paths.flatMap((path) => all.get(path) ?? []) : [...all.values()];
  return Object.fromEntries(kept.map((node) => [node.path, node]));
}

export function useFollowedRun(channel: RunChannel): FollowedRun {
  const [link] = useState(() => new RunLink(channel));
  useEffect(() => link.channel.listen((message) => link.hear(message)), [link]);
  return useSyncExternalStore(link.subscribe, link.current);
}

export function useRunLink(): RunLink {
  const link = useLink();
  if (link instanceof RunLink) return link;
  throw new Error('This component belongs inside the run pane.');
}
