// A workflow run in the store: one record for the run, one for each node and one for each line of its log.
import type { Question } from '../../agents/run';
import type { Store } from '../../documents/store';
import type { Bookmark } from '../../knowledge/context/bookmark';
import type { Usage } from '../../models/exchange';
import type { NodeSpec, Workflow } from '../definition';
import type { LogEntry, NodeRun, WorkflowRunSummary } from '../run';
import type { Caller, Dropped, Grant, Spent, Working } from '../trees/records';

export interface WorkflowRecord extends WorkflowRunSummary {
  /** As it was when the run began, less its nodes, which the root's record has. */
  settings: Omit<Workflow, 'nodes'>;
  /** For input nodes, by id. */
  values: Record<string, string>;
  /** Outranks the agents' own models, but not a node's. */
  model?: string;
  /** The chapter that an input node chose. */
  chapter?: Chapter;
  installation?: string;
  /** How many nodes and log lines it has had. */
  serials: number;
  logged: number;
  dropped?: Dropped;
  /** What has been used of its limits, by account. */
  spent?: Record<string, Spent>;
  caller?: Caller;
}

export interface Chapter {
  label: string;
  mark: Bookmark;
}

export interface Answer {
  text: string;
  isRefusal?: boolean;
}

/** All that it takes to carry a node on after a restart. Plain JSON. */
export interface NodeRecord<Spec extends NodeSpec = NodeSpec> {
  serial: number;
  parent?: number;
  /** What its parent knows it by. */
  key: string;
  spec: Spec;
  /** Variables for it and the nodes inside it. */
  values?: Record<string, string>;
  chapter?: Chapter;
  /** Paused and waiting are worked out from its run, its question and the nodes inside it. */
  status: 'pending' | 'running' | 'done' | 'failed' | 'skipped' | 'cancelled';
  isHeld?: boolean;
  /** The writer skipped it before it began, so it stays skipped whatever runs again. */
  isLeftOut?: boolean;
  /** A node around it was retried, so it is tried again if its turn comes. */
  mayRetry?: boolean;
  /** The model that the writer swapped in. */
  model?: string;
  /** How many conversations it has begun. The last is `session`. */
  conversations: number;
  session?: string;
  /** The writer asked for it again. A run that ended badly is then carried on. */
  isRetried?: boolean;
  /** What the writer has said that its agent has yet to be told. */
  notes?: string[];
  /** The keys of nodes inside it that the writer ran again after its agent had heard from them. */
  revised?: string[];
  question?: Question;
  answer?: Answer;
  /** For its kind to use as it likes. Cleared when the node starts afresh. */
  state?: unknown;
  working?: Working;
  grant?: Grant;
  output?: string;
  error?: NodeRun['error'];
  /** What its finished runs came to, by run. */
  runs: Record<string, { usage: Usage; suggestions: string[] }>;
  started?: number;
  ended?: number;
}

const padded = (number: number): string => String(number).padStart(7, '0');

/** Writes go with the store's next transaction, so a node is stored no later than a run that it starts. */
export class WorkflowStore {
  constructor(private readonly store: Store) {}

  /** Oldest first. */
  runs(): WorkflowRecord[] {
    return this.all<WorkflowRecord>('workflow/').sort((a, b) => a.started - b.started);
  }

  /** Each after its parent. */
  nodes(run: string): NodeRecord[] {
    return this.all(`workflow-node/${run}/`);
  }

  log(run: string): LogEntry[] {
    return this.all(`workflow-log/${run}/`);
  }

  saveRun(record: WorkflowRecord): void {
    this.store.writeWithNext(`workflow/${record.id}`, record);
  }

  /** `undefined` removes it. */
  saveNode(run: string, serial: number, record: NodeRecord | undefined): void {
    this.store.writeWithNext(`workflow-node/${run}/${padded(serial)}`, record);
  }

  /** Only once it has been flushed. */
  line(run: string, number: number): LogEntry | undefined {
    return this.store.read(`workflow-log/${run}/${padded(number)}`) as LogEntry | undefined;
  }

  /** `undefined` removes it. */
  saveLine(run: string, number: number, entry: LogEntry | undefined): void {
    this.store.writeWithNext(`workflow-log/${run}/${padded(number)}`, entry);
  }

  flush(): void {
    this.store.flush();
  }

  remove(run: string): void {
    this.store.transaction(() => {
      for (const prefix of [`workflow-node/${run}/`, `workflow-log/${run}/`])
        for (const key of this.store.keysAfter(prefix)) this.store.write(prefix + key, undefined);
      this.store.write(`workflow/${run}`, undefined);
    });
  }

  private all<T>(prefix: string): T[] {
    return this.store.keysAfter(prefix).map((key) => this.store.read(prefix + key) as T);
  }
}
