import { randomBytes, randomUUID } from 'node:crypto';
import { Mutex } from 'async-mutex';
import { LoreloomError } from '../../errors';
import { withoutNotes } from '../../markdown/private-notes';
import { modelOrDefault, parseModel } from '../../models/model-name';
import { NO_USAGE } from '../../models/usage';
import { limitsOf, type Focus } from '../context/focus';
import { openingOf, pin } from '../context/opening';
import type { NewEvent } from '../conversations/conversation-store';
import { checkSameStore } from '../conversations/store-address';
import { loadAgent } from '../definitions/load';
import type { AgentHost } from '../host';
import type { Intervention, Remote, Run, RunInput } from '../run';
import { LiveRun } from './live-run';
import type { RunnerParts } from './parts';
import { checkRemote, lowestOf, narrowConversation } from './remote';
import type { RunRecord } from './run-log';
import { checkTrusted, Schedule } from './schedule';

/** What the writer can do with runs: start them, speak to them and steer them. */
export class Runner {
  readonly schedule: Schedule;
  /** Keeps runs in the order in which they were asked for. */
  private readonly admission = new Mutex();

  constructor(private readonly parts: RunnerParts) {
    this.schedule = new Schedule(parts);
  }

  find(id: string): LiveRun {
    const run = this.schedule.runs.find(({ state }) => state.id === id);
    if (!run) throw new LoreloomError('not_found', `There is no run ${id}.`);
    return run;
  }

  /** `inherited` is what it takes over from an agent that it works for. */
  start(input: RunInput, host: AgentHost, inherited?: Partial<Focus>): Promise<LiveRun> {
    return this.admission.runExclusive(() => this.admit(input, host, { inherited }));
  }

  /** Starts a run and waits. Whoever waits has no Resume button, so a paused run ahead of it is resumed. */
  async run(input: RunInput, host: AgentHost): Promise<Run> {
    const run = await this.start(input, host);
    for (const earlier of this.schedule.unfinished(run.state.session)) this.resume(earlier, host);
    this.schedule.review();
    // An answer lets the requests behind it go on, and a question ahead of it is what the caller must hear.
    const last = await this.schedule.rest(this.schedule.unfinished(run.state.session).at(-1) ?? run);
    return last.status === 'pending' ? (this.schedule.unfinished(last.session)[0]?.view ?? last) : last;
  }

  /** `shown` is what the writer sees in the place of `text`. */
  message(
    session: string,
    text: string,
    agent: string | undefined,
    host: AgentHost,
    shown?: string,
    remote?: Remote,
  ): Promise<LiveRun> {
    return this.admission.runExclusive(async () => {
      const last = (await this.parts.conversations.find(session))?.agent;
      if (remote) await narrowConversation(this.parts, this.schedule.unfinished(session), remote);
      const [current] = this.schedule.unfinished(session);
      if (current && !current.isStopping && current.state.status !== 'waiting') {
        current.enqueue(text, shown);
        return current;
      }
      return this.admit({ session, prompt: text, agent: agent ?? last ?? 'ask', remote }, host, { shown });
    });
  }

  async intervene(id: string, intervention: Intervention, host: AgentHost): Promise<Run> {
    const run = this.find(id);
    if (intervention.action === 'swapModel') {
      parseModel(intervention.model);
      await this.parts.conversations.setState(run.state.session, 'conversation', {
        model: intervention.model,
      });
    }
    if (run.isStopping) await run.work?.done;
    if (run.isFinished) return (await this.afterEnd(run, intervention, host)).view;

    this.steer(run, intervention, host);
    this.schedule.review();
    if (intervention.action === 'pause' || intervention.action === 'stop') await this.schedule.rest(run);
    return run.view;
  }

  async interveneAll(action: 'pause' | 'resume', host: AgentHost): Promise<void> {
    const runs = this.schedule.runs.filter((run) => !run.isFinished);
    // Every request is dropped before the first record is written.
    if (action === 'pause') for (const { work } of runs) work?.stop.abort();
    await Promise.all(runs.map(({ state }) => this.intervene(state.id, { action }, host)));
  }

  /** Removes expired conversations, and the runs that quote them. */
  async expire(): Promise<void> {
    const expired = await this.parts.conversations.expire(() => this.schedule.sessionsInUse);
    this.schedule.forget(({ state }) => expired.includes(state.session));
  }

  private async admit(
    input: RunInput,
    host: AgentHost,
    { inherited, shown }: { inherited?: Partial<Focus>; shown?: string },
  ): Promise<LiveRun> {
    const { story, conversations } = this.parts;
    const {
      session = newId('c'),
      prompt,
      selection,
      history = [],
      instruction,
      maxSteps,
      maxSeconds,
      until,
    } = input;
    checkTrusted(host);
    checkSameStore(host.config, this.parts.host.config);
    checkRemote(input);
    if (input.remote) await narrowConversation(this.parts, this.schedule.unfinished(session), input.remote);
    const [current] = this.schedule.unfinished(session);
    if (current?.state.status === 'waiting') {
      this.answer(current, prompt, host, shown);
      this.schedule.review();
      return current;
    }
    // The selection's offsets hold only for the text as it is now, so this comes before anything slow.
    const at = selection && (await pin(story, selection));
    await this.expire();
    const agent = await loadAgent(story, input.agent);
    const head = await conversations.find(session);
    const { text, seen, ...opened } = await openingOf(story, agent, { ...input, ...inherited, at }, head);
    const remote = lowestOf(input.remote, inherited?.remote, head?.focus?.remote);
    const focus = { ...opened.focus, ...inherited, remote };
    const limits = limitsOf(agent, focus);
    const swapped = (await conversations.state(session)).conversation.model;
    const model = modelOrDefault(input.model ?? (typeof swapped === 'string' ? swapped : agent.model), host);
    parseModel(model);
    if (history.length > 0 && head) {
      throw new LoreloomError('invalid', '"history" can only start a new conversation.');
    }
    await conversations.address(session, agent.name, prompt, focus);
    const opening: NewEvent[] = [
      ...history.map((turn) => ({ ...seeded(turn, agent.name), limits })),
      {
        tag: randomUUID(),
        author: 'writer',
        message: { role: 'user', text },
        shown: shown ?? prompt,
        limits,
      },
    ];
    const options = { instruction, maxSteps, maxSeconds, until };
    return this.add(
      { session, agent: agent.name, model, task: shown ?? prompt },
      { options, focus, opening, seen, queue: [] },
      host,
    );
  }

  private add(
    about: Pick<Run, 'session' | 'agent' | 'model' | 'task'>,
    rest: Pick<RunRecord, 'options' | 'focus' | 'opening' | 'seen' | 'queue'>,
    host: AgentHost,
  ): LiveRun {
    const started = Math.max(Date.now(), (this.schedule.runs.at(-1)?.state.started ?? 0) + 1);
    const fresh = { text: '', warnings: [], suggestions: [], usage: NO_USAGE, steps: 0, started };
    const state: RunRecord['run'] = { ...about, ...fresh, id: newId('r'), status: 'pending' };
    if (rest.focus?.remote) state.sender = rest.focus.remote.sender;
    const run = new LiveRun(
      { ...rest, run: state, workedMs: 0, installation: host.installation },
      this.parts,
      host,
    );
    run.save();
    this.schedule.runs.push(run);
    run.announce();
    this.parts.emit({ type: 'agents' });
    this.schedule.review();
    return run;
  }

  private steer(run: LiveRun, intervention: Intervention, host: AgentHost): void {
    const { status } = run.state;
    switch (intervention.action) {
      case 'inject':
        return run.enqueue(intervention.text);
      case 'resume':
        return this.resume(run, host);
      case 'stop':
        run.isStopping = true;
        return run.work?.stop.abort();
      case 'pause':
        run.work?.stop.abort();
        return status === 'running' || status === 'pending' ? run.setStatus('paused') : undefined;
      case 'swapModel':
        run.work?.stop.abort();
        run.state.model = intervention.model;
        run.save();
        return run.announce();
      case 'redirect':
        if (status === 'waiting') return this.answer(run, intervention.text, host);
        run.work?.stop.abort();
        run.record.isRedirected = true;
        run.enqueue(intervention.text);
        return this.resume(run, host);
      case 'retry':
        run.work?.stop.abort();
        return this.resume(run, host);
    }
  }

  private resume(run: LiveRun, host: AgentHost): void {
    if (run.state.status === 'paused') this.wake(run, host);
  }

  private answer(run: LiveRun, answer: string, host: AgentHost, shown?: string): void {
    run.record.asked &&= { ...run.record.asked, answer, shown };
    run.answered = run.record.asked && {
      tag: run.record.asked.tag,
      question: run.state.question,
      text: answer,
    };
    run.state.question = undefined;
    this.wake(run, host);
  }

  private wake(run: LiveRun, host: AgentHost): void {
    checkTrusted(host);
    run.host = host;
    run.record.installation = host.installation;
    run.setStatus('pending');
  }

  /** A finished run stays finished: its conversation is carried on in a new one. */
  private async afterEnd(run: LiveRun, intervention: Intervention, host: AgentHost): Promise<LiveRun> {
    const { session, agent, task, status } = run.state;
    if ('text' in intervention)
      return this.message(session, intervention.text, agent, host, undefined, run.record.focus?.remote);
    // The writer may press Pause or Stop just as the run ends.
    if (intervention.action !== 'retry' && intervention.action !== 'swapModel') return run;

    return this.admission.runExclusive(async () => {
      if (run.state.continuedBy !== undefined) return this.find(run.state.continuedBy);
      checkTrusted(host);
      const { options, focus: earlier, opening, queue } = run.record;
      const since = (await this.parts.conversations.find(session))?.focus?.remote;
      const remote = lowestOf(earlier?.remote, since);
      const focus = remote ? { asked: '', spent: 0, ...earlier, remote } : earlier;
      await this.parts.conversations.address(session, agent, task, focus);
      const lastEvent = (await this.parts.conversations.stored(session)).at(-1);
      const isLatest = this.schedule.runs.findLast(({ state }) => state.session === session) === run;
      const carriesOn = isLatest && status !== 'done' && lastEvent?.message.role !== 'assistant';
      const again = carriesOn ? opening : opening.slice(-1).map((event) => ({ ...event, tag: randomUUID() }));
      const model = intervention.action === 'swapModel' ? intervention.model : run.state.model;
      const next = this.add(
        { session, agent, model, task },
        { options, focus, opening: again, seen: structuredClone(run.record.seen), queue: queue.splice(0) },
        host,
      );
      run.state.continuedBy = next.state.id;
      run.save();
      return next;
    });
  }
}

function seeded({ role, text }: NonNullable<RunInput['history']>[number], agent: string): NewEvent {
  const visible = withoutNotes(text);
  const message = role === 'user' ? { role, text: visible } : { role, text: visible, toolCalls: [] };
  return { tag: randomUUID(), author: role === 'user' ? 'writer' : agent, message };
}

function newId(prefix: string): string {
  return prefix + randomBytes(6).toString('hex');
}
