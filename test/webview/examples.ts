import type { PanelStory } from '../../src/extension/panel/messages';
import type { Hunk, Subject, Suggestion } from '../../src/review/suggestion';

export function story(suggestions: Suggestion[], rest: Partial<PanelStory> = {}): PanelStory {
  return { phase: 'ready', suggestions, archivist: { state: 'idle' }, ...rest };
}

export function hunk(id: number, before: string, after: string, rest: Partial<Hunk> = {}): Hunk {
  const parts: Hunk['parts'] = [
    { kind: 'removed', text: before },
    { kind: 'added', text: after },
  ];
  const place = { from: id * 100, to: id * 100 + before.length, line: id * 10, lead: '', trail: '' };
  return {
    id,
    before,
    after,
    parts: parts.filter(({ text }) => text),
    editable: after.trim(),
    ...place,
    ...rest,
  };
}

/** A suggestion for a new entry, whose id is the entry's name. */
export function entry(name: string, about: Partial<Subject> = {}): Suggestion {
  const subject: Subject = { change: 'new', name, type: 'place', mentions: 3, fresh: false, ...about };
  const quote = `Beyond the last ridge lay ${name}, white as old bone.`;
  return {
    id: name,
    file: 'LORE.md',
    author: 'Archivist',
    reason: `${subject.change.toUpperCase()} ${name}, ${subject.type}, Chapter 3`,
    state: 'pending',
    subject,
    evidence: [{ file: 'DRAFT.md', quote, chapter: 'Chapter 3' }],
    hunks: [hunk(1, '', `\n\n### ${name}\n\n- First appears: Chapter 3\n\n`)],
    indivisible: false,
  };
}

/** A suggestion with two changes to the draft. */
export function rewrite(rest: Partial<Suggestion> = {}): Suggestion {
  return {
    id: 'rewrite',
    file: 'DRAFT.md',
    author: 'Line editor',
    reason: 'Tighten the opening',
    state: 'pending',
    evidence: [],
    hunks: [
      hunk(1, 'walked slowly', 'trudged', { lead: 'Mara ', trail: ' up the salt road.' }),
      hunk(2, 'very cold', 'bitter', { lead: 'The wind was ', trail: ' by dusk.' }),
    ],
    indivisible: false,
    ...rest,
  };
}

export function firstScan(count: number): Suggestion[] {
  return Array.from({ length: count }, (_, n) =>
    entry(`Name ${n}`, { type: n < count / 2 ? 'character' : 'place' }),
  );
}
