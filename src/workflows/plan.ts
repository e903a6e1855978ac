// What a dry run reports. The webview reads these types, so this file imports only types.
import type { NodeKind } from './definition';

export type Range = [low: number, high: number];

export interface Estimate {
  modelCalls: Range;
  tokens: Range;
  /** In US dollars, for the models whose price is known. */
  cost: Range;
  /** The models whose price is not known, which `cost` leaves out. */
  unpriced: string[];
}

export interface PlannedAgent {
  agent: string;
  /** Absent when no model has been chosen yet. */
  model?: string;
  tools: string[];
}

export interface PlannedStep extends Partial<PlannedAgent> {
  /** As in a run. */
  path: string;
  parent?: string;
  kind: NodeKind;
  title: string;
  status: 'pending';
  /** The agents that it may call on: a team's members, or its critic. */
  helpers?: PlannedAgent[];
  /** When it would run, or what the estimate cannot know, in a writer's words. */
  detail?: string;
  /** It includes the steps inside it. */
  estimate: Estimate;
}

export interface WorkflowPlan {
  name: string;
  file: string;
  status: 'pending';
  /** By path, each before the steps inside it. */
  nodes: Record<string, PlannedStep>;
  estimate: Estimate;
  /** How the estimate was made, and what it leaves out. Show them with it. */
  notes: string[];
}
