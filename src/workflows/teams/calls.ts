// A coordinator's calls on its members. A call is known by its tag, so making it again joins the work under way.
import { z } from 'zod';
import type { Limits } from '../../agents/context/focus';
import type { CallContext, GivenTool } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import { parseArguments, readInput } from '../../agents/tools/arguments';
import { answer, type ToolOutcome } from '../../agents/tools/tool';
import { LoreloomError } from '../../errors';
import type { TeamNode } from '../definition';
import type { LiveNode } from '../engine/live-node';
import { joined } from '../engine/prompts';
import { callEarly } from '../trees/limits';
import { assign, paragraphs, teamPrompt } from './assignment';
import { byToolName, membersOf, TEAM_LIMITS, type NamedMember } from './members';

type Team = LiveNode<TeamNode>;

/** Plain JSON, kept in the team's state under the call's tag. */
interface CallRecord {
  /** The coordinator's run, and the reply in it that made the call. */
  run: string;
  step: number;
  task: string;
  /** What the coordinator was kept from when it wrote the task. */
  limits: Limits;
  isFinal?: boolean;
  /** The coordinator's conversation that has had the result. */
  heardIn?: string;
}

export interface Call extends CallRecord {
  child: LiveNode;
}

const recordsOf = ({ record }: LiveNode) => (record.state ?? {}) as Record<string, CallRecord | undefined>;

/** Oldest first. */
export function callsOf(team: LiveNode): Call[] {
  const records = recordsOf(team);
  return [...team.children].flatMap(([tag, child]) => (records[tag] ? { ...records[tag], child } : []));
}

export function isInLatestReply({ run, step }: Call, { state }: LiveRun): boolean {
  return run === state.id && step === state.steps;
}

/** The members whose answers in the run's latest reply go straight on as the team's. */
export function finalsOf(team: Team, run: LiveRun): LiveNode[] {
  return callsOf(team)
    .filter((call) => call.isFinal && call.heardIn !== undefined && isInLatestReply(call, run))
    .map(({ child }) => child);
}

/** Each run has its own allowance. Only the writer starts another. */
export function callsLeft(team: Team, { state }: LiveRun): number {
  const { maxCalls = TEAM_LIMITS.maxCalls } = team.spec;
  return maxCalls - callsOf(team).filter(({ run }) => run === state.id).length;
}

function note(team: Team, tag: string, change: Partial<CallRecord>): void {
  const records = recordsOf(team);
  team.save({ state: { ...records, [tag]: { ...records[tag], ...change } } });
}

function place(team: Team, run: LiveRun, tag: string, member: NamedMember, input: Record<string, unknown>) {
  const known = team.children.get(tag);
  if (known) return known;
  const { task } = readInput(input, { task: z.string() });
  if (callsLeft(team, run) <= 0) throw new LoreloomError('too_large', teamPrompt('no_calls_left'));
  const child = assign(team, tag, member, task);
  const { id, steps } = run.state;
  note(team, tag, { run: id, step: steps, task, limits: run.record.limits ?? {}, isFinal: member.final });
  team.log('called', `${member.name}: ${task}`);
  return child;
}

function startLater(team: Team, run: LiveRun, { later }: CallContext): void {
  const members = byToolName(membersOf(team.spec));
  for (const { call, tag } of later) {
    const member = members.get(call.name);
    if (!member) continue;
    const begin = () => place(team, run, tag, member, parseArguments(call.input)).start();
    try {
      if (team.children.has(tag)) begin();
      else callEarly(team, call.name, begin);
    } catch (error) {
      // The coordinator is told what is wrong with the call when its turn comes.
      if (!(error instanceof LoreloomError)) throw error;
    }
  }
}

function resultOf(team: Team, run: LiveRun, child: LiveNode): ToolOutcome {
  const { status, error, output = '' } = child.record;
  const name = child.title;
  if (error) throw new LoreloomError(error.code, teamPrompt('member_failed', { name, why: error.message }));
  if (status !== 'done') return answer(teamPrompt('member_dismissed', { name }));
  const finals = finalsOf(team, run).filter(({ record }) => record.status === 'done');
  return {
    output: paragraphs(output) || teamPrompt('member_silent', { name }),
    isError: false,
    final: finals.includes(child) ? joined(finals) : undefined,
  };
}

export function memberTools(team: Team, run: LiveRun): GivenTool[] {
  const task = { type: 'string', description: teamPrompt('task') };
  return [...byToolName(membersOf(team.spec))].map(([name, member]) => ({
    spec: {
      name,
      description: paragraphs(teamPrompt('call', { name: member.name }), member.role),
      schema: { type: 'object', properties: { task }, required: ['task'] },
    },
    delegates: true,
    async run(input, context) {
      const { receipt, signal } = context;
      signal.throwIfAborted();
      const child = place(team, run, receipt, member, input);
      child.start();
      if (team.spec.parallel) startLater(team, run, context);
      await child.finish(signal);
      signal.throwIfAborted();
      note(team, receipt, { heardIn: run.state.session });
      return resultOf(team, run, child);
    },
  }));
}
