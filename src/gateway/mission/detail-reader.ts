import { LoreloomError } from '../../errors';
import type { Suggestion } from '../../review/suggestion';
import type { Story, StoryEvent } from '../../story/api';
import type { Detail, Details, Sight } from '../../views/browser-messages';
import { Cached } from '../../views/cached';

/** How many lines are shown on either side of one that is cited. */
const LINES_AROUND = 4;

/** Reads what the editor would open elsewhere: a conversation, suggestions or a cited passage. */
export class DetailReader {
  sight: Sight | undefined;
  private readonly kept = new Cached<Detail>();

  constructor(
    private readonly story: Story,
    private readonly suggestions: () => Promise<Suggestion[]>,
  ) {}

  /** Whether the event changes what is shown. */
  notice(event: StoryEvent): boolean {
    const { sight } = this;
    if (sight?.kind === 'conversation' && event.type === 'run' && event.session === sight.session) {
      if (event.kind !== 'text' && event.kind !== 'live') this.kept.forget();
      return true;
    }
    if (sight?.kind !== 'suggestions' || event.type !== 'suggestions') return false;
    this.kept.forget();
    return true;
  }

  forget(): void {
    this.kept.forget();
  }

  async read(): Promise<Details> {
    const { sight } = this;
    if (!sight) return { sight: null, detail: null, live: null };
    const detail = await this.kept.get(JSON.stringify(sight), () => this.readDetail(sight));
    if (sight.kind !== 'conversation') return { sight, detail, live: null };
    const { runs } = await this.story.call('runs', { session: sight.session });
    return { sight, detail, live: runs[0]?.live ?? null };
  }

  private async readDetail(sight: Sight): Promise<Detail> {
    if (sight.kind === 'conversation') return this.readConversation(sight.session);
    if (sight.kind === 'passage') return this.readPassage(sight);
    const wanted = new Set(sight.ids);
    return {
      kind: 'suggestions',
      suggestions: (await this.suggestions()).filter(({ id }) => wanted.has(id)),
    };
  }

  /** A conversation may not have begun yet, or may have expired. */
  private async readConversation(session: string): Promise<Detail> {
    const { tools } = await this.story.call('tools');
    const { runs } = await this.story.call('runs', { session });
    const { turns } = await this.story.call('conversation', { session }).catch((error: unknown) => {
      if (error instanceof LoreloomError && error.code === 'not_found') return { turns: [] };
      throw error;
    });
    return { kind: 'conversation', turns, tools, run: runs[0] ? { ...runs[0], live: undefined } : null };
  }

  private async readPassage({ file, line }: Extract<Sight, { kind: 'passage' }>): Promise<Detail> {
    const lines = (await this.story.call('read', { file })).text.split('\n');
    const cited = lines[line - 1];
    if (cited === undefined)
      throw new LoreloomError('not_found', `${file} has no line ${line}. It may have changed since.`);
    const before = lines.slice(Math.max(0, line - 1 - LINES_AROUND), line - 1).join('\n');
    return { kind: 'passage', before, cited, after: lines.slice(line, line + LINES_AROUND).join('\n') };
  }
}
