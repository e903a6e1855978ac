import { blocksIn, type BlockIndex } from '../markdown/block-index';
import { readFields } from '../markdown/fields';
import { sectionsOf } from '../markdown/sections';
import type { Range } from '../markdown/splices';
import { plainName, withoutPrivateNotes } from './description';
import type { EntryType } from './entry';
import { isCollective, isFieldName, listedIn, type Listed } from './listed';
import { GROUP_TITLES, typeNamedBy } from './type-words';

/** A heading and all under it, up to the start of the next heading of its level or above. */
export interface Topic extends Range {
  name: string;
  depth: number;
  path: string[];
  /** What lies between the heading and the next of any level. */
  own: Range;
  children: Topic[];
}

export interface Group extends Range {
  type: EntryType;
  name: string;
  depth: number;
  /** The heading level at which an entry added to its end belongs to it. */
  entryDepth: number;
}

/** Which headings of LORE.md are its title, its groups and its entries. */
export interface Outline {
  title?: Topic;
  /** In text order, a group before those inside it. */
  groups: Group[];
  entries: { topic: Topic; type?: EntryType }[];
  /** The entries that are bullets or table rows under a group's heading. */
  listed: (Listed & { type: EntryType })[];
}

const TITLE = /\b(?:lore|bible|world|worldbuilding|codex|wiki|encyclopa?edia|compendium)\b/i;
const ASPECT =
  /^(?:physical )?(?:appearance|description|background|backstory|biography|bio|history|personality|relationships?|family|notes?|overview|summary|details|traits|goals|motivations?|arc|abilities|secrets?|quotes|evidence|geography|culture|climate|members)$/i;

/** The file's headings as a tree. */
export function topicsOf(index: BlockIndex): Topic[] {
  const end = index.text.length;
  const roots: Topic[] = [];
  const open: Topic[] = [];
  for (const { title, depth, path, heading } of sectionsOf(index)) {
    const { from } = heading;
    const previous = open.at(-1);
    if (previous) previous.own.to = from;
    for (let last = previous; last && last.depth >= depth; last = open.at(-1)) {
      last.to = from;
      open.pop();
    }
    const name = plainName(withoutPrivateNotes(title)).replace(/:$/, '');
    const topic = { name, depth, path, from, to: end, own: { from: heading.to, to: end }, children: [] };
    (open.at(-1)?.children ?? roots).push(topic);
    open.push(topic);
  }
  return roots;
}

class OutlineReader {
  readonly outline: Outline = { groups: [], entries: [], listed: [] };

  constructor(private readonly index: BlockIndex) {
    const roots = topicsOf(index);
    const [first] = roots;
    if (first && this.isTitle(first, roots)) {
      this.outline.title = first;
      this.readLevel(first.children);
      this.readLevel(roots.slice(1));
    } else this.readLevel(roots);
  }

  /** `- **Anna**: my heroine` under "People" is an entry, and not a field of the heading. */
  private hasFields(topic: Topic): boolean {
    return readFields(this.index, topic.own).length > 0 && !this.listsSubjects(topic);
  }

  private listedUnder({ name, own }: Topic): Listed[] {
    return typeNamedBy(name) && isCollective(name) ? listedIn(this.index, own) : [];
  }

  private listsSubjects(topic: Topic): boolean {
    if (this.listedUnder(topic).length === 0) return false;
    const [first] = readFields(this.index, topic.own);
    return !first || !isFieldName(first.key);
  }

  /** Whether a heading named like a group, with nothing under it, is an entry after all. */
  private describesSubject(topic: Topic): boolean {
    if (Object.values(GROUP_TITLES).includes(topic.name)) return false;
    return this.hasFields(topic) || blocksIn(this.index, topic.own).some(({ type }) => type === 'blockquote');
  }

  private hasBody({ own }: Topic): boolean {
    return blocksIn(this.index, own).some(({ type }) => type !== 'heading' && type !== 'thematicBreak');
  }

  /** Whether its sub-headings are subjects, and not aspects of itself such as "Appearance". */
  private holdsEntries(topic: Topic): boolean {
    return (
      topic.children.length > 0 &&
      !this.hasFields(topic) &&
      !topic.children.some(({ name }) => ASPECT.test(name))
    );
  }

  private holdsGroups({ children }: Topic): boolean {
    return children.some(
      (child) =>
        typeNamedBy(child.name) &&
        (ASPECT.test(child.name) ? child.children.length > 0 : !this.hasFields(child)),
    );
  }

  private isTitle(topic: Topic, roots: readonly Topic[]): boolean {
    if (
      topic.depth <= 2 &&
      /^(?:the )?(?:lore|world)$/i.test(topic.name) &&
      (topic.depth === 1 || roots.length === 1)
    )
      return true;
    if (typeNamedBy(topic.name)) return false;
    if (topic.depth === 1 && TITLE.test(topic.name)) return true;
    if (roots.length > 1) return false;
    return (
      this.holdsGroups(topic) ||
      (topic.depth === 1 &&
        !this.hasFields(topic) &&
        (topic.children.length === 0 || this.holdsEntries(topic)))
    );
  }

  /** Reads headings that are inside no group. */
  private readLevel(topics: readonly Topic[]): void {
    const typeOf = (topic: Topic): EntryType | undefined =>
      topic.children.length === 0 && this.describesSubject(topic) ? undefined : typeNamedBy(topic.name);
    // In a flat file, a group's entries follow it at its own level.
    const flat = topics.every((topic) => !typeOf(topic) || topic.children.length === 0);
    const grouped = topics.some(typeOf);
    let current: Group | undefined;
    for (const topic of topics) {
      const type = typeOf(topic);
      if (type) current = this.readGroup(topic, type);
      else if (!this.hasFields(topic) && this.holdsGroups(topic)) this.readLevel(topic.children);
      else if (this.holdsEntries(topic) && (grouped || !this.hasBody(topic)))
        this.readMembers(topic, undefined);
      else if (flat && current && topic.depth === current.depth) {
        current.to = topic.to;
        current.entryDepth = topic.depth;
        this.addEntry(topic, current.type);
      } else this.addEntry(topic, undefined);
    }
  }

  private readGroup(topic: Topic, type: EntryType): Group {
    const { name, depth, from, to, children } = topic;
    const group = {
      type,
      name,
      depth,
      from,
      to,
      entryDepth: children.at(-1)?.depth ?? Math.min(depth + 1, 6),
    };
    this.outline.groups.push(group);
    for (const listed of this.listedUnder(topic)) this.outline.listed.push({ ...listed, type });
    this.readMembers(topic, type);
    return group;
  }

  private readMembers({ children }: Topic, type: EntryType | undefined): void {
    for (const topic of children) {
      const named = typeNamedBy(topic.name);
      const bare = !this.hasBody(topic);
      if (
        named &&
        (this.holdsEntries(topic) ||
          this.listsSubjects(topic) ||
          (bare && topic.children.length === 0 && /\s|s$/.test(topic.name)))
      ) {
        // "Gods" among the characters are characters, but "Places" are places wherever they stand.
        this.readGroup(
          topic,
          type && !/^(?:characters|places|locations|factions|items|concepts|events)$/i.test(topic.name)
            ? type
            : named,
        );
      } else if (bare && this.holdsEntries(topic) && topic.children.every((child) => this.hasFields(child))) {
        this.readMembers(topic, type);
      } else this.addEntry(topic, type);
    }
  }

  private addEntry(topic: Topic, type: EntryType | undefined): void {
    if (topic.name !== '') this.outline.entries.push({ topic, type });
  }
}

const outlines = new WeakMap<BlockIndex, Outline>();

export function outlineOf(index: BlockIndex): Outline {
  const outline = outlines.get(index) ?? new OutlineReader(index).outline;
  outlines.set(index, outline);
  return outline;
}
