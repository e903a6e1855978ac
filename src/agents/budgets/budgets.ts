import { EventEmitter, once } from 'node:events';
import { LoreloomError } from '../../errors';
import type { ModelRequest, Usage } from '../../models/exchange';
import { priceOf } from '../../models/prices';
import { estimateInput } from '../../models/usage';
import type { Budget } from '../definitions/agent';
import type { BudgetMeter } from '../run';
import type { Ledger } from './ledger';

const WARN_AT = 0.8;
/** A reply shorter than this is not worth its prompt. */
const LEAST_OUTPUT = 32;

/** A limit on one piece of work, however many runs share in it. Unlike a budget, it does not come back tomorrow. */
export interface Cap {
  /** The same for all who share it. */
  account: object;
  /** Such as `the schedule “Nightly”`. */
  owner: string;
  limits: Budget;
  used(): Usage;
  charge(usage: Usage): void;
  /** A request is about to fail for this reason. */
  reached(reason: string): void;
}

type Meter = BudgetMeter & { cap?: Cap };

/** Who spends, and under which limits for the day. */
export interface Spender {
  agent: string;
  own: Budget;
  shared: Budget;
  cap?: Cap;
}

/** What one request may use at most. It counts against the budgets until it is released. */
interface Hold {
  agent: string;
  account?: object;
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
    const limits = (): Meter[] => [...capMeters(spender.cap), ...this.meters(spender)];
    const price = await priceFor(request.model, limits());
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
      const meters = limits();
      const spent = meters.find(
        (meter) => room(meter, held(meter)) < Math.min(LEAST_OUTPUT, request.maxOutputTokens),
      );
      if (spent?.cap) throw stopAt(spent.cap, cappedMessage(spent, spent.cap));
      if (spent) throw new BudgetSpent(spentMessage(spent));
      return Math.floor(
        Math.min(request.maxOutputTokens, ...meters.map((meter) => room(meter, held(meter)))),
      );
    };

    for (;;) {
      const output = allowance(() => 0);
      if (limits().every((meter) => room(meter, this.held(meter)) >= output)) {
        const hold = {
          agent: spender.agent,
          account: spender.cap?.account,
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
    spender.cap?.charge(usage);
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

  private held({ agent, unit, cap }: Meter, except?: Hold): number {
    const holds = [...this.holds].filter((hold) =>
      cap ? hold.account === cap.account : agent === undefined || hold.agent === agent,
    );
    return holds.reduce((sum, hold) => sum + (hold === except ? 0 : hold[unit]), 0);
  }
}

function capMeters(cap: Cap | undefined): Meter[] {
  if (!cap) return [];
  const { inputTokens, outputTokens, cost } = cap.used();
  const used = { tokens: inputTokens + outputTokens, dollars: cost };
  return (['tokens', 'dollars'] as const).flatMap((unit) => {
    const limit = cap.limits[unit];
    return limit === undefined ? [] : [{ cap, unit, used: used[unit], limit }];
  });
}

/** Nobody is there to be warned that a cap cannot hold, so then nothing is sent. */
async function priceFor(model: string, meters: Meter[]): Promise<{ input: number; output: number }> {
  const price = meters.some(({ unit }) => unit === 'dollars') ? await priceOf(model) : undefined;
  const cap = meters.find((meter) => meter.cap)?.cap;
  if (price || !cap || cap.limits.tokens !== undefined) return price ?? { input: 0, output: 0 };
  throw stopAt(
    cap,
    `The price of ${model} is unknown, so a cap in dollars cannot hold. Give ${cap.owner} a cap in tokens.`,
  );
}

function stopAt(cap: Cap, reason: string): LoreloomError {
  cap.reached(reason);
  return new LoreloomError('too_large', reason);
}

function cappedMessage(meter: BudgetMeter, { owner }: Cap): string {
  return `Stopped: the cap of ${amountOf(meter)} a run has too little left for another request. Raise it in ${owner}, and retry.`;
}

function amountOf({ unit, limit }: BudgetMeter): string {
  return unit === 'tokens' ? `${limit.toLocaleString('en')} tokens` : `$${limit}`;
}

function nameOf(meter: BudgetMeter): string {
  return `today’s budget of ${amountOf(meter)} for ${meter.agent ?? 'all agents'}`;
}

function spentMessage(meter: BudgetMeter): string {
  const state = meter.used >= meter.limit ? 'is used up' : 'has too little left for another request';
  const where =
    meter.agent === undefined
      ? `in your settings, or LORELOOM_DAILY_${meter.unit.toUpperCase()},`
      : `in agents/${meter.agent}.md`;
  return `Paused: ${nameOf(meter)} ${state}. Raise it ${where} and resume, or resume tomorrow.`;
}
