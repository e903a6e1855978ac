import { EventEmitter, once } from 'node:events';
import type { ModelRequest, Usage } from '../../models/exchange';
import { priceOf } from '../../models/prices';
import { estimateInput } from '../../models/usage';
import type { Budget } from '../definitions/agent';
import type { BudgetMeter } from '../run';
import type { Ledger } from './ledger';

const WARN_AT = 0.8;
/** A reply shorter than this is not worth its prompt. */
const LEAST_OUTPUT = 32;

/** Who spends, and under which limits for the day. */
export interface Spender {
  agent: string;
  own: Budget;
  shared: Budget;
}

/** What one request may use at most. It counts against the budgets until it is released. */
interface Hold {
  agent: string;
  tokens: number;
  dollars: number;
}

export class BudgetSpent extends Error {}

/** Keeps requests within the day's budgets, however many are in flight. */
export class Budgets {
  private readonly holds = new Set<Hold>();
  private readonly releases = new EventEmitter().setMaxListeners(0);

  constructor(private readonly ledger: Ledger) {}

  meters({ agent, own, shared }: Spender): BudgetMeter[] {
    return [...this.metersOf(shared), ...this.metersOf(own, agent)];
  }

  metersOf(budget: Budget, agent?: string): BudgetMeter[] {
    const { inputTokens, outputTokens, cost, estimated, unpriced } = this.ledger.usedToday(agent);
    const used = { tokens: inputTokens + outputTokens, dollars: cost };
    const marks = { ...(estimated && { estimated }), ...(unpriced && { unpriced }) };
    return (['tokens', 'dollars'] as const).flatMap((unit) => {
      const limit = budget[unit];
      return limit === undefined
        ? []
        : [{ ...(agent !== undefined && { agent }), unit, used: used[unit], limit, ...marks }];
    });
  }

  /** Caps the request's output by what remains and sends it. Throws `BudgetSpent` when too little does. */
  async within<T>(
    spender: Spender,
    request: ModelRequest,
    signal: AbortSignal,
    send: (request: ModelRequest, outputLeft: () => number) => Promise<T>,
  ): Promise<T> {
    const input = estimateInput(request);
    const isPriced = this.meters(spender).some(({ unit }) => unit === 'dollars');
    const price = (isPriced ? await priceOf(request.model) : undefined) ?? { input: 0, output: 0 };
    const room = (meter: BudgetMeter, held: number) => {
      const left = meter.limit - meter.used - held;
      if (meter.unit === 'tokens') return left - input;
      return price.output > 0
        ? (left - input * price.input) / price.output
        : left > 0 || meter.used === 0
          ? Infinity
          : 0;
    };

    const allowance = (held: (meter: BudgetMeter) => number) => {
      const meters = this.meters(spender);
      const spent = meters.find(
        (meter) => room(meter, held(meter)) < Math.min(LEAST_OUTPUT, request.maxOutputTokens),
      );
      if (spent) throw new BudgetSpent(spentMessage(spent));
      return Math.floor(
        Math.min(request.maxOutputTokens, ...meters.map((meter) => room(meter, held(meter)))),
      );
    };

    for (;;) {
      const output = allowance(() => 0);
      if (this.meters(spender).every((meter) => room(meter, this.held(meter)) >= output)) {
        const hold = {
          agent: spender.agent,
          tokens: input + output,
          dollars: input * price.input + output * price.output,
        };
        this.holds.add(hold);
        try {
          return await send({ ...request, maxOutputTokens: output }, () =>
            allowance((meter) => this.held(meter, hold)),
          );
        } finally {
          this.holds.delete(hold);
          this.releases.emit('release');
        }
      }
      // Requests in flight might use the rest, and rarely do.
      await once(this.releases, 'release', { signal });
    }
  }

  /** Records what was used, and returns the warnings that are due. Each is given once a day. */
  charge(spender: Spender, model: string, usage: Usage): string[] {
    this.ledger.charge(spender.agent, model, usage);
    const meters = this.meters(spender);
    const warnings = meters
      .filter(({ used, limit }) => used >= limit * WARN_AT)
      .filter(({ agent, unit, limit }) => this.ledger.isNews(JSON.stringify([agent, unit, limit])))
      .map(
        (meter) =>
          `${Math.min(100, Math.floor((100 * meter.used) / meter.limit))}% of ${nameOf(meter)} is used.`,
      );
    if (usage.unpriced && meters.some(({ unit }) => unit === 'dollars') && this.ledger.isNews(model)) {
      warnings.push(
        `The price of ${model} is unknown, so a budget in dollars cannot limit it. Set one in tokens.`,
      );
    }
    return warnings;
  }

  private held({ agent, unit }: BudgetMeter, except?: Hold): number {
    const holds = [...this.holds].filter((hold) => agent === undefined || hold.agent === agent);
    return holds.reduce((sum, hold) => sum + (hold === except ? 0 : hold[unit]), 0);
  }
}

function nameOf({ agent, unit, limit }: BudgetMeter): string {
  const amount = unit === 'tokens' ? `${limit.toLocaleString('en')} tokens` : `$${limit}`;
  return `today’s budget of ${amount} for ${agent ?? 'all agents'}`;
}

function spentMessage(meter: BudgetMeter): string {
  const state = meter.used >= meter.limit ? 'is used up' : 'has too little left for another request';
  const where =
    meter.agent === undefined
      ? `in your settings, or LORELOOM_DAILY_${meter.unit.toUpperCase()},`
      : `in agents/${meter.agent}.md`;
  return `Paused: ${nameOf(meter)} ${state}. Raise it ${where} and resume, or resume tomorrow.`;
}
