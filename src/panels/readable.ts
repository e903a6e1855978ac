// A panel as Markdown, for the command line and VS Code's chat.
import { withoutNotes } from '../markdown/private-notes';
import { wordsOf } from './fields';
import { shownAs, type Layout } from './layout';
import type { Field, FieldValue, Part } from './panel';

const MEDIA = new Map([
  ['Image', 'Picture'],
  ['Video', 'Video'],
  ['AudioPlayer', 'Sound'],
]);

export function readable({ root, values }: Layout): string {
  return blocksOf(root, values).join('\n\n').toWellFormed();
}

/** What a field holds, in the words that the writer saw. */
export function entryOf(field: Field, value: FieldValue | undefined): string {
  if (field.kind === 'tick') return value === true ? 'yes' : 'no';
  if (field.kind === 'text' && field.isSecret) return value ? '••••' : '';
  if (field.kind !== 'choice' || !Array.isArray(value)) return wordsOf(value);
  return wordsOf(field.options.filter((option) => value.includes(option.value)).map(({ label }) => label));
}

function blocksOf(part: Part, values: Layout['values']): string[] {
  const { type, properties, children, field } = part;
  if (field) return [fieldLine(field, values[field.slot])];
  const inner = children.map((child) => blocksOf(child, values));
  const medium = MEDIA.get(type);
  if (medium) {
    const about = shownAs(properties.altText ?? properties.description, values);
    return [`(${medium} not loaded${about && `: ${about}`})`];
  }
  switch (type) {
    case 'Text': {
      const text = withoutNotes(shownAs(properties.text, values)).trim();
      return text === '' ? [] : [properties.usageHint?.startsWith('h') ? `**${text}**` : text];
    }
    case 'Button':
      return [`[${inner.flat().join(' ') || (part.title ?? '')}]`];
    case 'Tabs':
      return inner.flatMap((blocks, n) => [
        `**${shownAs(properties.tabItems?.[n]?.title, values)}**`,
        ...blocks,
      ]);
    case 'Row': {
      const isOneLine = inner.every((blocks) => blocks.length <= 1 && !blocks[0]?.includes('\n'));
      return isOneLine && inner.flat().length > 1 ? [inner.flat().join(' · ')] : inner.flat();
    }
    default:
      return inner.flat();
  }
}

function fieldLine(field: Field, value: FieldValue | undefined): string {
  const entry = withoutNotes(entryOf(field, value)) || '…';
  if (field.kind === 'number') return `${field.label} (${field.min} to ${field.max}): ${entry}`;
  if (field.kind === 'choice')
    return `${field.label} (${field.options.map(({ label }) => label).join(' / ')}): ${entry}`;
  return `${field.label}${field.kind === 'text' && field.isSecret ? ' (never enter a key or password)' : ''}: ${entry}`;
}
