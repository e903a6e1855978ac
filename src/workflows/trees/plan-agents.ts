// The agents of a dry run, each as a real run would have it.
import type { Agent } from '../../agents/definitions/agent';
import { loadAgent } from '../../agents/definitions/load';
import type { StoryAccess } from '../../agents/story-access';
import { narrowTools } from '../../agents/tools/names';
import { estimateTokens } from '../../models/usage';
import type { AgentSettings, Limits } from '../definition';
import type { Estimate, PlannedAgent } from '../plan';
import { ACTIONS, CRITIC_TOOLS } from './critic';
import { estimateOf, overheadOf, sum, withCalls } from './estimate';
import { SPLIT_LIMITS } from './limits';
import { settingOf } from './working';

export interface Casting {
  story: StoryAccess;
  storyTokens: number;
  switchedOn: string[];
  limits: Limits;
  /** The one that the run is started with, and the writer's default. */
  model?: string;
  defaultModel?: string;
}

export interface Part {
  /** The agent that does it, then those that it may call on. */
  agents: PlannedAgent[];
  details: string[];
  estimate: Estimate;
}

export class Cast {
  /** A step is planned again for each chapter. */
  private readonly agents = new Map<string, Promise<Agent>>();
  private readonly overheads = new Map<string, Promise<number>>();

  constructor(private readonly casting: Casting) {}

  /** `around` is the step and those around it, innermost first. */
  async part(name: string, prompt: string, handed: number, around: readonly AgentSettings[]): Promise<Part> {
    const { story, storyTokens, limits } = this.casting;
    const agent = await this.narrowed(name, around);
    const model =
      settingOf(around, 'model') ?? this.casting.model ?? agent.model ?? this.casting.defaultModel;
    const key = JSON.stringify([agent.name, agent.tools]);
    const overhead = this.overheads.get(key) ?? overheadOf(agent, story);
    this.overheads.set(key, overhead);
    const request = (await overhead) + estimateTokens(prompt);
    const own = await estimateOf({ agent, model, request, story: storyTokens, handed });
    const agents: PlannedAgent[] = [{ agent: agent.name, model, tools: agent.tools }];
    const details: string[] = [];
    const extras: Estimate[] = [];

    const acts = agent.tools.some((tool) => ACTIONS.includes(tool));
    if (acts && settingOf(around, 'reflect')) {
      details.push('It thinks again before each change.');
      extras.push(withCalls(own, () => 1));
    }
    const critic = acts && settingOf(around, 'critic');
    if (critic) {
      const tools = CRITIC_TOOLS.filter((tool) => agent.tools.includes(tool));
      const its = this.casting.model ?? (await this.narrowed(critic, [])).model ?? model;
      const review = await this.part(critic, prompt, 1, [{ model: its, tools }]);
      details.push('A critic judges each change. The high figure counts one.');
      agents.push(...review.agents);
      extras.push(review.estimate);
    }
    if (agent.tools.includes('split_goal') && limits.depth !== 0 && limits.nodes !== 0) {
      const most = limits.modelCalls ?? SPLIT_LIMITS.modelCalls;
      details.push(
        `It may split its goal. The high figure counts the ${most} model calls that this may take.`,
      );
      extras.push(withCalls(own, () => most));
    }
    return { agents, details, estimate: sum([own, ...extras], 1) };
  }

  private async narrowed(name: string, around: readonly AgentSettings[]): Promise<Agent> {
    const loading = this.agents.get(name) ?? loadAgent(this.casting.story, name);
    this.agents.set(name, loading);
    const agent = await loading;
    const lists = [this.casting.switchedOn, ...around.map(({ tools }) => tools)];
    return {
      ...agent,
      tools: lists.filter((list) => list !== undefined).reduce<string[]>(narrowTools, agent.tools),
    };
  }
}
