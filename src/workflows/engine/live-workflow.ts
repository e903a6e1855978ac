import { EventEmitter, once } from 'node:events';
import { clip } from '../../agents/context/excerpt';
import type { AgentHost } from '../../agents/host';
import { checkTrusted, INTERRUPTED } from '../../agents/runner/schedule';
import { LoreloomError } from '../../errors';
import { listed, quoted } from '../../markdown/wording';
import type { LogEntry, WorkflowRun } from '../run';
import { boundLog } from '../trees/log-bound';
import { LiveNode } from './live-node';
import type { WorkflowParts } from './parts';
import type { NodeRecord, WorkflowRecord, WorkflowStore } from './records';
import { statusOf, viewOf } from './view';

const LONGEST_LOG_LINE = 2000;

type NewNode = Pick<NodeRecord, 'key' | 'spec' | 'values' | 'chapter' | 'isHeld' | 'notes'>;

/** A workflow run in memory. One that was read from the store is asleep: nothing in it starts until it is woken. */
export class LiveWorkflow {
  isAwake = false;
  host: AgentHost;
  private loaded: Map<number, LiveNode> | undefined;
  private readonly announcements = new EventEmitter().setMaxListeners(0);
  private checkpointing: NodeJS.Immediate | undefined;
  private isClosed = false;

  constructor(
    readonly record: WorkflowRecord,
    readonly parts: WorkflowParts,
    private readonly store: WorkflowStore,
  ) {
    this.host = parts.agents.host;
  }

  /** By serial. They are read from the store on first use. */
  get nodes(): Map<number, LiveNode> {
    if (this.loaded) return this.loaded;
    this.loaded = new Map();
    for (const record of this.store.nodes(this.record.id)) {
      const parent = record.parent === undefined ? undefined : this.loaded.get(record.parent);
      if (parent ?? record.parent === undefined) this.attach(parent, record);
    }
    return this.loaded;
  }

  get root(): LiveNode {
    const root = this.nodes.get(0);
    if (root) return root;
    throw new LoreloomError('not_found', `This run of ${this.record.name} was lost. Start it again.`);
  }

  get view(): WorkflowRun {
    return viewOf(this);
  }

  find(path: string): LiveNode {
    const nodes = this.root.subtree.slice(1);
    const node = nodes.find((each) => each.path === path);
    if (node) return node;
    throw new LoreloomError(
      'not_found',
      `${this.record.name} has no step ${quoted(path)}. It has ${listed(nodes, (each) => each.path)}.`,
    );
  }

  add(parent: LiveNode | undefined, fresh: NewNode): LiveNode {
    const own = { serial: this.record.serials++, parent: parent?.record.serial };
    const node = this.attach(parent, { ...fresh, ...own, status: 'pending', conversations: 0, runs: {} });
    this.save(node);
    return node;
  }

  /** Forgets the node and those inside it. What they used is put down to its parent. */
  discard(node: LiveNode): void {
    for (const each of node.subtree) {
      if (!each.isSettled) each.settle({ status: 'cancelled' });
      Object.assign(node.parent?.record.runs ?? {}, each.record.runs);
      this.nodes.delete(each.record.serial);
      this.store.saveNode(this.record.id, each.record.serial, undefined);
    }
    node.parent?.children.delete(node.record.key);
    node.parent?.save();
  }

  save(node: LiveNode): void {
    const { record } = node;
    if (this.nodes.has(record.serial)) this.store.saveNode(this.record.id, record.serial, record);
    this.changed();
  }

  log({ text, ...entry }: Omit<LogEntry, 'time'>): void {
    const line = { time: Date.now(), ...entry, text: clip(text, LONGEST_LOG_LINE) };
    this.store.saveLine(this.record.id, this.record.logged++, line);
    boundLog(this.record, this.store);
    this.changed();
  }

  readLog(): LogEntry[] {
    this.store.flush();
    return this.store.log(this.record.id);
  }

  /** All that changes in one turn of the event loop is checkpointed and announced together. */
  changed(): void {
    if (this.isClosed) return;
    this.store.saveRun(this.record);
    this.checkpointing ??= setImmediate(() => {
      try {
        this.checkpoint();
      } catch (error) {
        this.parts.failed(error);
      }
    });
  }

  checkpoint(): void {
    clearImmediate(this.checkpointing);
    this.checkpointing = undefined;
    const { record, root } = this;
    Object.assign(record, { status: statusOf(root).status, ended: root.record.ended });
    this.parts.emit({ type: 'workflow', run: record.id, status: record.status });
    this.announcements.emit('change');
    this.store.saveRun(record);
    this.store.flush();
  }

  /** From now on its agents use this host's models and budget. */
  wake(host: AgentHost): void {
    checkTrusted(host);
    if (this.isClosed) return;
    this.host = host;
    this.record.installation = host.installation;
    const wasAsleep = !this.isAwake;
    this.isAwake = true;
    this.root.start();
    if (!wasAsleep) return;
    for (const { run, record } of this.root.subtree) {
      if (run?.state.detail === INTERRUPTED && !record.isHeld)
        this.parts.runner.intervene(run.state.id, { action: 'resume' }, host).catch(this.parts.failed);
    }
  }

  /** Calls `look` at each checkpoint, until the function that it returns is called. */
  watch(look: () => void): () => void {
    this.announcements.on('change', look);
    return () => this.announcements.off('change', look);
  }

  /** Resolves once nothing more will happen without the writer. */
  async rest(): Promise<WorkflowRun> {
    this.changed();
    while (!this.isClosed) {
      await once(this.announcements, 'change');
      if (this.record.status !== 'running' && this.record.status !== 'pending') break;
    }
    return this.view;
  }

  /** Breaks off, leaving the run to be carried on when the story next opens. */
  close(): void {
    if (this.isClosed) return;
    [this.isAwake, this.isClosed] = [false, true];
    for (const node of this.loaded?.values() ?? []) node.detach();
    if (this.checkpointing) this.checkpoint();
    this.announcements.emit('change');
  }

  private attach(parent: LiveNode | undefined, record: NodeRecord): LiveNode {
    const node = new LiveNode(this, parent, record);
    this.nodes.set(record.serial, node);
    parent?.children.set(record.key, node);
    return node;
  }
}
