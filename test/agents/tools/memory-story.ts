import { readableBook } from '../../../src/agents/context/readable-book';
import { StoryView } from '../../../src/agents/context/story-view';
import type { Seen } from '../../../src/agents/context/seen';
import type { Agent } from '../../../src/agents/definitions/agent';
import { loadAgent } from '../../../src/agents/definitions/load';
import type { AgentProposal, StoryAccess, StoryFile } from '../../../src/agents/story-access';
import { runTool } from '../../../src/agents/tools/toolbox';
import { inFile, LoreloomError } from '../../../src/errors';
import type { SourceFile } from '../../../src/lore/entry';
import { planAroundNotes } from '../../../src/markdown/around-notes';
import { BlockIndex } from '../../../src/markdown/block-index';
import { governsAgents, isMarkdown, roleOf } from '../../../src/story/layout';
import { addEntry } from '../../lore/story';

/** A story with no disk. A proposal changes no file; what accepting it would give is kept in `accepted`. */
export class MemoryStory implements StoryAccess {
  readonly proposals: AgentProposal[] = [];
  readonly accepted: Record<string, string> = {};
  /** Reading one of these is refused. */
  readonly barred = new Set<string>();
  readonly seen: Seen = {};
  private readonly indexes = new Map<string, BlockIndex>();
  private readonly known = new Set<string>();

  constructor(files: Record<string, string>) {
    for (const [file, text] of Object.entries(files)) this.write(file, text);
  }

  write(file: string, text: string): void {
    this.indexes.set(file, BlockIndex.of(text));
  }

  files(): StoryFile[] {
    return [...this.indexes.keys()]
      .filter(isMarkdown)
      .map((file) => ({ file, role: roleOf('', file) ?? (governsAgents(file) ? 'guidance' : 'other') }));
  }

  async read(file: string): Promise<SourceFile> {
    const source = await this.readOptional(file);
    if (!source) throw new LoreloomError('not_found', `There is no file ${file} in this story.`);
    return source;
  }

  async readOptional(file: string): Promise<SourceFile | undefined> {
    if (this.barred.has(file)) throw new LoreloomError('forbidden', `${file} is out of bounds.`);
    return this.source(file);
  }

  writable(given: string | undefined): string {
    const file = this.source(given ?? '')?.file ?? given ?? '';
    if (governsAgents(file)) throw new LoreloomError('forbidden', `Only the writer may change ${file}.`);
    if (this.indexes.has(file) || /^(?:lore|memory)\.md$/i.test(file)) return file;
    throw new LoreloomError('not_found', `There is no file ${file} in this story.`);
  }

  async propose(proposal: AgentProposal) {
    const { edits, entries = [] } = proposal;
    const texts = new Map<string, string>();
    const current = (file: string) => texts.get(file) ?? this.indexes.get(file)?.text ?? '';
    const results: { file: string; text: string; entry?: string }[] = [];
    for (const file of new Set(edits.map(({ file = '' }) => file))) {
      const own = edits.filter((edit) => edit.file === file);
      const index = this.indexes.get(file) ?? BlockIndex.of('');
      texts.set(file, inFile(file, () => planAroundNotes(index, own)).index.text);
      results.push({ file, text: current(file) });
    }
    for (const { file, name, group, markdown } of entries) {
      texts.set(file, addEntry(current(file), group, markdown));
      results.push({ file, text: current(file), entry: name });
    }
    this.proposals.push(proposal);
    return results.flatMap(({ file, text, entry }) => {
      if (this.known.has(file + text)) return [];
      this.known.add(file + text);
      this.accepted[file] = text;
      return [{ id: `s${this.known.size}`, file, entry, applied: proposal.appliesTo(file) }];
    });
  }

  /** It has no knowledge base and no store. */
  readonly summaries = { of: () => undefined, keep() {}, prune() {} };
  book = () => readableBook(this);
  search = async () => [];
  fields = async () => [];
  admits = async () => new Map();
  withheld = () => [];

  /** Runs a tool as the editor, or as the agent given. Input that is not a string is sent as JSON. */
  async call(name: string, input: unknown, as: string | Partial<Agent> = 'editor') {
    const agent =
      typeof as === 'string' ? await loadAgent(this, as) : { ...(await loadAgent(this, 'editor')), ...as };
    const call = { id: 'call', name, input: typeof input === 'string' ? input : JSON.stringify(input) };
    const outcome = await runTool(call, {
      agent,
      story: await StoryView.of(this, agent, undefined),
      receipt: 'receipt',
      seen: this.seen,
    });
    return 'question' in outcome ? { output: '', isError: false, ...outcome } : outcome;
  }

  private source(given: string): SourceFile | undefined {
    const file = [given, ...this.indexes.keys()].find(
      (name) => this.indexes.has(name) && name.toLowerCase() === given.toLowerCase(),
    );
    const index = this.indexes.get(file ?? '');
    return file !== undefined && index ? { file, index } : undefined;
  }
}

/** About 90 words a paragraph, no two alike. */
export function longBook(chapters: number, paragraphs: number): string {
  const paragraph = (name: string) =>
    Array.from({ length: 9 }, (_, n) => `The tide ${name}s${n} came in over the grey flats again.`).join(' ');
  return Array.from({ length: chapters }, (_, c) =>
    [`# Chapter ${c + 1}`, ...Array.from({ length: paragraphs }, (_, p) => paragraph(`c${c}p${p}`))].join(
      '\n\n',
    ),
  ).join('\n\n');
}
