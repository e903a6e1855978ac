// The text boxes of a card, and what has been typed into them.
import type { CardField, LoreCard } from '../../src/lore/card-api';

export interface Box {
  /** Stays the same while the value and the rest of the file change. */
  id: string;
  kind: 'aliases' | 'field' | 'new';
  key: string;
  value: string;
  file?: string;
  field?: CardField;
}

export interface Draft {
  /** As they were when the typing began. */
  card: LoreCard;
  box: Box;
  /** The value that the writer set out to change. */
  was: string;
  key: string;
  text: string;
  /** The text that the host is saving. */
  sent?: string;
  /** It is to be saved as soon as `sent` has been. */
  isDue?: boolean;
  problem?: string;
}

export type Drafts = Partial<Record<string, Draft>>;

/** The aliases, each field, and last the box for a new field. */
export function boxesOf({ name, aliases, fields }: LoreCard): Box[] {
  const id = (...parts: (string | number)[]) => JSON.stringify([name, ...parts]);
  return [
    { id: id('aliases'), kind: 'aliases', key: 'Aliases', value: aliases },
    ...fields.map((field, position): Box => {
      const { key, value, file } = field;
      const namesakes = fields.slice(0, position).filter((other) => other.key === key && other.file === file);
      return { id: id(file, key, namesakes.length), kind: 'field', key, value, file, field };
    }),
    { id: id('new'), kind: 'new', key: '', value: '' },
  ];
}

/** The cards, with any card or field that has a draft put back where it was in `shown`. */
export function withDrafts(
  found: readonly LoreCard[],
  shown: readonly LoreCard[],
  drafts: Drafts,
): LoreCard[] {
  const cards = [...found];
  for (const { card: old, box } of Object.values(drafts).flatMap((draft) => draft ?? [])) {
    const position = cards.findIndex(({ name }) => name === old.name);
    const card = cards[position];
    if (!card) {
      const last = shown.findIndex(({ name }) => name === old.name);
      cards.splice(Math.max(0, last), 0, shown[last] ?? old);
    } else if (box.field && !boxesOf(card).some(({ id }) => id === box.id)) {
      const at = old.fields.findIndex(({ from, key }) => from === box.field?.from && key === box.key);
      cards[position] = { ...card, fields: card.fields.toSpliced(at, 0, { ...box.field, value: '' }) };
    }
  }
  return cards;
}
