import { z } from 'zod';
import { LoreloomError } from '../errors';
import { quoted } from '../markdown/wording';
import { pathOf, type Part, type Setting, type Values } from './part';

export interface Given {
  value: unknown;
  /** To begin a sentence: a variable's name, or a file and the line of the part of the value at `inside`. */
  where(inside?: readonly PropertyKey[]): string;
}

/** Somewhere that the user keeps settings. A story folder is never one. */
export type Source = (path: string, setting: Setting, part: Part) => Given | undefined;

/** Settings are read at each use, so a change needs no restart, and a bad one fails only the work that needs it. */
export class Configuration {
  /** The first source that has a setting decides it. */
  constructor(private readonly sources: readonly Source[]) {}

  /** Throws `invalid` for a wrong value, since ignoring it could lift a limit that the writer relies on. */
  of<Of extends Part>(part: Of): Values<Of> {
    const values = Object.entries(part.settings).map(([name, setting]) => {
      const given = this.given(part, name);
      return [name, given ? checked(setting, given) : setting.schema.parse(undefined)];
    });
    return Object.fromEntries(values) as Values<Of>;
  }

  /** Unchecked. Undefined if it is not set. */
  given(part: Part, name: string): Given | undefined {
    const setting = part.settings[name];
    for (const source of this.sources) {
      const given = setting && source(pathOf(part, name), setting, part);
      if (given) return given;
    }
    return undefined;
  }

  /** These settings, and the other's where these are not set. */
  over(other: Configuration): Configuration {
    return new Configuration([...this.sources, ...other.sources]);
  }
}

/** Text may stand for a number, a truth or a list with commas, where the setting takes one. */
export function meantBy(text: string, { schema }: Setting): unknown {
  const readings = [
    text,
    ...(/^\d*\.?\d+$/.test(text) ? [Number(text)] : []),
    ...(/^(?:1|true|yes|on)$/i.test(text) ? [true] : /^(?:0|false|no|off)$/i.test(text) ? [false] : []),
    text.split(',').map((item) => item.trim()),
  ];
  return readings.find((each) => schema.safeParse(each).success) ?? text;
}

export function checked<Value>({ schema, expects, isSecret }: Setting<Value>, given: Given): Value {
  const parsed = schema.safeParse(given.value);
  if (parsed.success) return parsed.data;
  const { issues } = parsed.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const inside = [
    ...(issue?.path ?? []),
    ...(issue?.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : []),
  ];
  const isPlain = !isSecret && ['string', 'number', 'boolean'].includes(typeof given.value);
  const fault =
    inside.length > 0
      ? `has ${issue?.code === 'unrecognized_keys' ? 'an unknown key' : 'a wrong or missing value at'} ${quoted(z.core.toDotPath(inside))}`
      : isPlain
        ? `is ${quoted(String(given.value))}`
        : 'cannot be used';
  const why = issue?.code === 'custom' ? ` (${issue.message})` : '';
  throw new LoreloomError('invalid', `${given.where(inside)} ${fault}${why}. It should be ${expects}.`);
}
