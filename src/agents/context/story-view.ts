// The story as one agent may know it now. Prompts and tools read nothing but this, so none is a way round its limits.
import { isDeepStrictEqual } from 'node:util';
import { LoreloomError } from '../../errors';
import { findBookmark, type Found } from '../../knowledge/context/bookmark';
import { isBible } from '../../lore/lore-files';
import { Withholding } from '../../knowledge/context/withholding';
import type { Filter, SearchField, SearchHit } from '../../knowledge/search-api';
import type { Book } from '../../lore/book';
import type { SourceFile } from '../../lore/entry';
import { nameKey } from '../../lore/names';
import { withoutNotes } from '../../markdown/private-notes';
import type { Range } from '../../markdown/splices';
import type { Agent } from '../definitions/agent';
import type { AgentProposal, SearchQuery, SearchScope, StoryAccess, StoryFile } from '../story-access';
import { allOf, checkedReach, limitsOf, reachOf, type Focus, type Limits } from './focus';
import { unlessBroken } from './readable-book';
import { readVisible } from './reading';
import { nextTurn } from './turns';

const lettersOf = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, '');

/** With nothing after the cursor, what is written next may be the next chapter. */
function endsBook(book: Book, { chapter, place, position }: Found): boolean {
  const rest = book.source(place.file)?.index.text.slice(place.to) ?? '';
  const isLast = position === book.chapters.length - 1 && chapter.passages.length > 0;
  return isLast && withoutNotes(rest).trim() === '';
}

/** It is made afresh for each request and each tool call. */
export class StoryView implements StoryAccess {
  private listing: StoryFile[] | undefined;

  private constructor(
    readonly whole: StoryAccess,
    readonly agent: Agent,
    readonly focus: Focus | undefined,
    /** Undefined if the agent may know everything. */
    readonly withholding: Withholding | undefined,
  ) {}

  /** `book` stands in for the live one, when a selection was made in it. */
  static async of(
    whole: StoryAccess,
    agent: Agent,
    focus: Focus | undefined,
    book?: Book,
  ): Promise<StoryView> {
    const limits = limitsOf(agent, focus);
    const { filter } = limits;
    if (!filter && limits.horizon === undefined) return new StoryView(whole, agent, focus, undefined);
    const admitted = filter ? await whole.admits(filter) : new Map<string, boolean>();
    await nextTurn();
    book ??= await whole.book();
    const horizon = checkedReach(book, limits);
    const found = focus?.at && findBookmark(book, focus.at);
    const isAtEnd = found && limits.horizon === focus.at && endsBook(book, found);
    const withholding = new Withholding(book, {
      horizon,
      planned: horizon === undefined ? undefined : horizon + Number(isAtEnd ?? false),
      asked: focus?.vouched ?? focus?.asked ?? '',
      filter,
      admitted,
      handed: agent.tools.includes('propose_edit') ? found?.chapter.position : undefined,
    });
    return new StoryView(whole, agent, focus, withholding);
  }

  /** The same, less what fails one more filter. */
  async narrowed(more: Filter): Promise<StoryView> {
    const own = this.withholding;
    const filter = allOf(own?.bounds.filter, more) ?? more;
    const admitted = await this.admits(filter);
    const bounds = { asked: '', ...own?.bounds, filter, admitted, handed: undefined };
    return new StoryView(this.whole, this.agent, this.focus, new Withholding(await this.book(), bounds));
  }

  get summaries(): StoryAccess['summaries'] {
    return this.whole.summaries;
  }

  files(): StoryFile[] {
    const { withholding } = this;
    // A chapter or entry that the book lacks has no known place in the story.
    const isKnown = ({ file, role }: StoryFile): boolean =>
      !withholding ||
      (!withholding.hides(file) &&
        (!['manuscript', 'lore'].includes(role) || !!withholding.book.source(file)));
    return (this.listing ??= this.whole.files().filter(isKnown));
  }

  async read(file: string): Promise<SourceFile> {
    const source = this.withholding?.book.source(file) ?? (await this.whole.read(file));
    this.checkKnown(source.file);
    return source;
  }

  async readOptional(file: string): Promise<SourceFile | undefined> {
    const source = await this.whole.readOptional(file);
    if (!source || this.withholding?.hides(source.file)) return undefined;
    return this.withholding?.book.source(source.file) ?? source;
  }

  writable(given: string | undefined): string {
    const file = this.whole.writable(given);
    if (!isBible(file)) this.checkKnown(file);
    return file;
  }

  propose(proposal: AgentProposal): ReturnType<StoryAccess['propose']> {
    return this.whole.propose({
      ...proposal,
      withheld: this.withholding && ((source) => this.withheld(source)),
    });
  }

  /** It holds what is withheld too. */
  async book(): Promise<Book> {
    return this.withholding?.book ?? this.whole.book();
  }

  async search(query: SearchQuery): Promise<SearchHit[]> {
    const hits = await this.whole.search({ ...query, ...this.scoped(query) });
    if (!this.withholding) return hits;
    const allowed = await Promise.all(hits.map((hit) => this.shows(hit)));
    return hits.filter((_, at) => allowed[at]);
  }

  fields(scope: SearchScope): Promise<SearchField[]> {
    return this.whole.fields(this.scoped(scope));
  }

  async admits(filter: Filter): Promise<Map<string, boolean>> {
    // Its message for an unknown field would list those of what is withheld too.
    const admitted = await (this.withholding
      ? unlessBroken(this.whole.admits(filter))
      : this.whole.admits(filter));
    if (admitted) return admitted;
    const names = (await this.fields({})).map(({ name }) => name);
    throw new LoreloomError('invalid', `That filter cannot be used. The fields are ${names.join(', ')}.`);
  }

  withheld(source: SourceFile): Range[] {
    return this.withholding?.rangesIn(source) ?? [];
  }

  /** Whether the lore has an entry of that name, which the agent does not know of. */
  withholdsEntry(name: string): boolean {
    return this.withholding?.book.entries.some((entry) => nameKey(entry.name) === nameKey(name)) ?? false;
  }

  /** Whether what was said under other limits can hold nothing that is kept from the agent now. */
  async mayHear(limits: Limits = {}): Promise<boolean> {
    if (!this.withholding) return true;
    const { book, bounds } = this.withholding;
    const tests = ({ filter }: Limits): Filter[] => (filter && 'and' in filter ? filter.and : []);
    const wasFiltered = tests({ filter: bounds.filter }).every((test) =>
      tests(limits).some((other) => isDeepStrictEqual(test, other)),
    );
    return (
      wasFiltered && (reachOf(book, limits) <= (bounds.horizon ?? Infinity) || !(await this.hasFuture()))
    );
  }

  private async hasFuture(): Promise<boolean> {
    const { withholding } = this;
    if (!withholding) return false;
    const { book, bounds } = withholding;
    if (book.chapters.some(({ position }) => position > (bounds.horizon ?? Infinity))) return true;
    const others = this.whole.files().filter(({ role }) => role === 'other');
    const sources = await Promise.all(others.map(({ file }) => unlessBroken(this.whole.read(file))));
    return [...book.lore, ...sources].some((source) => source && withholding.later(source).length > 0);
  }

  private scoped({ filter }: SearchScope): SearchScope {
    const { filter: own, horizon } = this.withholding?.bounds ?? {};
    return { filter: allOf(own, filter), chapter: horizon };
  }

  /** The knowledge base reads the story at another moment, and knows less of how an outline is dated. */
  private async shows({ file, kind, text }: SearchHit): Promise<boolean> {
    if (this.withholding?.hides(file)) return false;
    if (kind === 'research' || !this.files().some((each) => each.file === file)) return kind !== 'draft';
    const source = await unlessBroken(readVisible(this, file));
    if (!source) return false;
    const lines = text.split('\n').filter((line) => !source.visible.text.includes(line.trim()));
    if (lines.length === 0) return true;
    const letters = lettersOf(source.visible.text);
    return lines.every((line) => letters.includes(lettersOf(line)));
  }

  private checkKnown(file: string): void {
    if (this.withholding?.hides(file))
      throw new LoreloomError('not_found', `There is no file ${file} in this story.`);
  }
}
