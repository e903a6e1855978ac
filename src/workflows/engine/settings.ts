// What a node takes from the nodes around it.
import type { Agent } from '../../agents/definitions/agent';
import { narrowTools } from '../../agents/tools/names';
import type { AgentSettings } from '../definition';
import type { LiveNode } from './live-node';
import type { Chapter } from './records';

const settingsOf = ({ spec }: LiveNode): AgentSettings =>
  spec.kind === 'input' || spec.kind === 'approval' || spec.kind === 'output' ? {} : spec;

function nearest<T>(node: LiveNode, pick: (each: LiveNode) => T | undefined): T | undefined {
  return node.lineage.map(pick).find((value) => value !== undefined);
}

/** Undefined leaves it to the agent's own file, and then to the writer's default. */
export function modelOf(node: LiveNode): string | undefined {
  return (
    nearest(node, ({ record }) => record.model) ??
    nearest(node, (each) => settingsOf(each).model) ??
    node.workflow.record.model
  );
}

export function horizonOf(node: LiveNode): string | undefined {
  return nearest(node, (each) => settingsOf(each).horizon);
}

export function chapterOf(node: LiveNode): Chapter | undefined {
  return nearest(node, ({ record }) => record.chapter) ?? node.workflow.record.chapter;
}

/** The agent with only those of its tools that the node and every node around it allow. */
export function narrowed(node: LiveNode, agent: Agent): Agent {
  const lists = node.lineage.map((each) => settingsOf(each).tools);
  return {
    ...agent,
    tools: lists.filter((list) => list !== undefined).reduce<string[]>(narrowTools, agent.tools),
  };
}
