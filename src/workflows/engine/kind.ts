import type { Direction } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import type { NodeSpec } from '../definition';
import type { LiveNode } from './live-node';

export interface Kind<Spec extends NodeSpec> {
  /**
   * Does the node's work and resolves to its output. Throwing fails the node.
   *
   * It is called again from the top after a restart, and whenever the writer reruns a node inside this one. Children,
   * conversations and questions that are finished then answer at once, so it must ask for them in a way that repeats.
   * When `signal` fires, this call is abandoned and the work under way is not.
   */
  perform(node: LiveNode<Spec>, signal: AbortSignal): Promise<string> | string;
  /** Shapes the runs in the node's own conversation. */
  direct?(node: LiveNode<Spec>, run: LiveRun): Direction;
  /** The children whose work is void when this child runs again. Without it, none is, and the node's agent is told. */
  builtOn?(node: LiveNode<Spec>, child: LiveNode): LiveNode[];
  /** The nodes whose work a child is handed, if it is not those that the child depends on. */
  earlier?(node: LiveNode<Spec>, child: LiveNode): LiveNode[];
}

/** Thrown to end a node as stopped instead of failed. */
export class Stopped extends Error {}
