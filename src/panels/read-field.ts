import { quoted } from '../markdown/wording';
import { refuse } from './limits';
import type { Bound, Field, Properties } from './panel';

/** The property that holds the value of each type that the writer fills in. */
export const ENTERED = new Map<string, 'text' | 'value' | 'selections'>([
  ['TextField', 'text'],
  ['DateTimeInput', 'value'],
  ['CheckBox', 'value'],
  ['Slider', 'value'],
  ['MultipleChoice', 'selections'],
]);

const ASKS_FOR_SECRET = /pass(?:word|phrase|code)|(?:api|secret|access|licen[cs]e)[\s_-]?(?:key|token)/i;

interface Source {
  id: string;
  type: string;
  properties: Properties;
  slot: string;
  words: (bound: Bound | undefined) => string;
}

export function readField({ id, type, properties, slot, words }: Source): Field {
  const label = words(properties.label);
  switch (type) {
    case 'CheckBox':
      return { kind: 'tick', slot, label: label || 'Yes' };
    case 'Slider': {
      const { minValue: min = 0, maxValue: max = Math.max(100, min + 1) } = properties;
      if (min >= max) refuse(`The Slider ${quoted(id)} needs a minValue below its maxValue.`);
      return { kind: 'number', slot, label: label || 'Amount', min, max };
    }
    case 'MultipleChoice': {
      const options = (properties.options ?? []).map(({ value, label }) => ({
        value,
        label: words(label) || value,
      }));
      if (options.length === 0) refuse(`The MultipleChoice ${quoted(id)} needs options.`);
      const most = Math.max(1, Math.floor(properties.maxAllowedSelections ?? options.length));
      return { kind: 'choice', slot, label: label || 'Choose', options, most };
    }
    case 'DateTimeInput':
      return {
        kind: 'text',
        slot,
        label: label || (properties.enableDate === false ? 'Time' : 'Date'),
        isSecret: false,
      };
    default: {
      const isSecret = properties.textFieldType === 'obscured' || ASKS_FOR_SECRET.test(label);
      return {
        kind: 'text',
        slot,
        label: label || 'Your answer',
        isSecret,
        pattern: patternOf(id, properties),
      };
    }
  }
}

function patternOf(id: string, { validationRegexp: pattern }: Properties): string | undefined {
  try {
    // This only reads the pattern. It is never run without a time limit.
    return pattern ? new RegExp(pattern).source : undefined;
  } catch {
    return refuse(`The validationRegexp of ${quoted(id)} is not a JavaScript regular expression.`);
  }
}
