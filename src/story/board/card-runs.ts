import type { LiveRun } from '../../agents/runner/live-run';
import type { HandOver, Phase } from '../../board/hand-over';
import type { StoryParts } from '../command-table';
import { isTasks } from '../layout';

/** How far the work on a handed card has got, read from its runs, their suggestions and the timeline. */
export class CardRuns {
  constructor(private readonly parts: Pick<StoryParts, 'runner' | 'review' | 'history' | 'documents'>) {}

  async phaseOf(handOver: HandOver, run: LiveRun): Promise<Phase> {
    if (!run.isFinished) return 'working';
    if (run.state.status !== 'done') return 'back';
    const runs = this.runsIn(handOver);
    if (runs.every(({ state }) => state.suggestions.length === 0)) return 'done';
    if (this.suggestionsOf(handOver, await this.openSuggestions([handOver])).length > 0) return 'review';
    // A follow-up in the conversation may be about to suggest something better.
    if (handOver.phase === 'review' && runs.some(({ isFinished }) => !isFinished)) return 'review';
    this.parts.documents.persist();
    const versions = runs.flatMap(({ state }) =>
      this.parts.history.versions.find({ run: state.id, limit: 1000 }),
    );
    return versions.some(({ file, about }) => !isTasks(file) || about.acceptedBy) ? 'done' : 'back';
  }

  /** Other runs in its conversation were not handed the card. */
  runOf(handOver: HandOver): LiveRun | undefined {
    const runs = this.runsIn(handOver);
    const withId = (id: string | undefined) => runs.find(({ state }) => state.id === id);
    let run = handOver.run === undefined ? runs[0] : withId(handOver.run);
    for (let next; (next = withId(run?.state.continuedBy)) && run && runs.indexOf(next) > runs.indexOf(run);)
      run = next;
    return run;
  }

  private runsIn({ session }: HandOver): LiveRun[] {
    return this.parts.runner.schedule.runs.filter(({ state }) => state.session === session);
  }

  async openSuggestions(handOvers: HandOver[]): Promise<Set<string>> {
    const hasAny = handOvers.some((each) => this.runsIn(each).some(({ state }) => state.suggestions[0]));
    return new Set(hasAny ? (await this.parts.review.list()).map(({ id }) => id) : []);
  }

  suggestionsOf(handOver: HandOver, open: Set<string>): string[] {
    const made = new Set(this.runsIn(handOver).flatMap(({ state }) => state.suggestions));
    return [...made].filter((id) => open.has(id));
  }
}
