// What one turn of a swarm leaves for the next, and the tool that records it.
import { z } from 'zod';
import type { Direction, GivenTool } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import { readInput } from '../../agents/tools/arguments';
import { LoreloomError } from '../../errors';
import { quoted } from '../../markdown/wording';
import type { SwarmNode } from '../definition';
import type { LiveNode } from '../engine/live-node';
import { paragraphs, teamPrompt } from './assignment';
import { memberKey, membersOf, SWARM_LIMITS, type NamedMember } from './members';
import { introduce } from './roster';
import { knowledgeIn, type Remark } from './shared-work';

export type Swarm = LiveNode<SwarmNode>;

export interface Handoff {
  /** The call's tag, and the run and reply that made it. */
  tag: string;
  run: string;
  step: number;
  to: string;
  message: string;
  context?: string;
}

/** Plain JSON. */
interface State {
  /** By the key of the turn that made it. */
  handoffs: Record<string, Handoff | undefined>;
  /** The handoffs before a limit was last reached. They do not count against the limits again. */
  forgiven: number;
  workedMs: number;
}

export function stateOf({ record }: LiveNode): State {
  return (record.state as State | undefined) ?? { handoffs: {}, forgiven: 0, workedMs: 0 };
}

export function keep(swarm: LiveNode, change: Partial<State>): void {
  swarm.save({ state: { ...stateOf(swarm), ...change } });
}

export const turnsOf = (swarm: LiveNode): LiveNode[] => [...swarm.children.values()];

export function handoffOf(swarm: Swarm, turn: LiveNode): Handoff | undefined {
  return stateOf(swarm).handoffs[turn.record.key];
}

export function setHandoff(swarm: Swarm, turn: LiveNode, handoff: Handoff | undefined): void {
  keep(swarm, { handoffs: { ...stateOf(swarm).handoffs, [turn.record.key]: handoff } });
}

function othersOf(swarm: Swarm, turn: LiveNode): NamedMember[] {
  return membersOf(swarm.spec).filter(({ name }) => name !== turn.title);
}

function recipientOf(swarm: Swarm, turn: LiveNode, to: string): NamedMember {
  const others = othersOf(swarm, turn);
  const found = others.find(({ name }) => memberKey(name) === memberKey(to));
  if (found) return found;
  const slots = { to: quoted(to), names: others.map(({ name }) => name).join(', ') };
  throw memberKey(to) === memberKey(turn.title)
    ? new LoreloomError('invalid', teamPrompt('to_self', slots))
    : new LoreloomError('not_found', teamPrompt('to_nobody', slots));
}

function handOff(swarm: Swarm, turn: LiveNode, { state }: LiveRun): GivenTool {
  const properties = {
    to: { type: 'string', enum: othersOf(swarm, turn).map(({ name }) => name) },
    message: { type: 'string', description: teamPrompt('message') },
    context: { type: 'string', description: teamPrompt('context') },
  };
  const schema = { type: 'object', properties, required: ['to', 'message'] };
  return {
    spec: { name: 'hand_off', description: teamPrompt('hand_off'), schema },
    run(input, { receipt: tag, signal }) {
      signal.throwIfAborted();
      const given = readInput(input, { to: z.string(), message: z.string(), context: z.string().optional() });
      const to = recipientOf(swarm, turn, given.to).name;
      const made = handoffOf(swarm, turn);
      if (made && made.tag !== tag && made.step === state.steps)
        throw new LoreloomError('invalid', teamPrompt('to_two', { to: made.to }));
      setHandoff(swarm, turn, { ...given, to, tag, run: state.id, step: state.steps });
      return { output: teamPrompt('handed_off', { to }), isError: false, final: given.message };
    },
  };
}

/** Shapes the runs of a turn that is under way. */
export function directTurn(swarm: Swarm, turn: LiveNode, run: LiveRun): Direction {
  return {
    async brief() {
      const lines = othersOf(swarm, turn).map(async (member) => `- ${await introduce(swarm, member)}`);
      const { maxHandoffs = SWARM_LIMITS.maxHandoffs } = swarm.spec;
      const made = turnsOf(swarm).indexOf(turn) - stateOf(swarm).forgiven;
      return paragraphs(
        teamPrompt('swarm', { name: turn.title, members: (await Promise.all(lines)).join('\n') }),
        made >= maxHandoffs ? teamPrompt('no_handoffs_left') : '',
      );
    },
    tools: () => [handOff(swarm, turn, run)],
    beforeStep() {
      // A turn that the writer has run again decides afresh.
      const made = handoffOf(swarm, turn);
      if (made && made.run !== run.state.id) setHandoff(swarm, turn, undefined);
    },
  };
}

/** The shared context, and the messages before the one that this turn was handed. */
export function handoffsBefore(swarm: Swarm, turn: LiveNode): Remark[] {
  const turns = turnsOf(swarm);
  return turns.slice(0, turns.indexOf(turn)).flatMap((earlier) => {
    const handoff = earlier.record.status === 'done' && handoffOf(swarm, earlier);
    if (!handoff) return [];
    const { tag, to, message, context = '' } = handoff;
    const [slots, knowledge] = [{ name: earlier.title, to }, knowledgeIn(earlier)];
    return [
      { heading: teamPrompt('passed', slots), text: tag === turn.record.key ? '' : message, knowledge },
      { heading: teamPrompt('noted', slots), text: context, knowledge, isLasting: true },
    ];
  });
}
