// Settings written in YAML, or in JSON, with the line of each.
import { distance } from 'fastest-levenshtein';
import { isMap, isNode, isScalar, parseDocument, type Document } from 'yaml';
import { LoreloomError, messageOf } from '../errors';
import { lineNumber } from '../markdown/lines';
import { quoted } from '../markdown/wording';
import { checked, meantBy, type Given } from './configuration';
import { pathOf, type Part } from './part';

export interface Reading {
  /** By path. */
  settings: Map<string, Given>;
  problems: string[];
}

/** Where the key or item at `path` is written, or else the nearest one around it. */
export function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  if (path.length === 0) return 0;
  const parent = path.length === 1 ? document.contents : document.getIn(path.slice(0, -1), true);
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path.at(-1))?.key
    : document.getIn(path, true);
  return (isNode(node) ? node.range?.[0] : undefined) ?? offsetOf(document, path.slice(0, -1));
}

const isGroup = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function unknownKey(key: string, choices: string[]): string {
  const near = choices.find((choice) => distance(choice.toLowerCase(), key.toLowerCase()) <= 2);
  return `there is no setting ${quoted(key)}.${near ? ` Did you mean “${near}”?` : ''} The choices are ${choices.join(', ')}.`;
}

/** `budget: {dailyTokens: 1}`, `budget.dailyTokens: 1` and the editor's `loreloom.budget.dailyTokens: 1` are the same. */
export function readSettings(file: string, text: string, parts: readonly Part[]): Reading {
  const document = parseDocument(text, { prettyErrors: false });
  const at = (offset: number) => `${file}, line ${lineNumber(text, offset)}:`;
  const reading: Reading = { settings: new Map(), problems: [] };
  const refuse = (offset: number, problem: string) => void reading.problems.push(`${at(offset)} ${problem}`);
  const known = new Map(
    parts.flatMap((part) => Object.entries(part.settings).map(([name, each]) => [pathOf(part, name), each])),
  );

  const readGroup = (group: Record<string, unknown>, prefix: string, keys: string[]) => {
    for (const [key, value] of Object.entries(group)) {
      const path = prefix === '' ? key.replace(/^loreloom\./, '') : prefix + key;
      const offset = (inside: readonly PropertyKey[] = []) => offsetOf(document, [...keys, key, ...inside]);
      const setting = known.get(path);
      const isPart = parts.some((part) => part.key === path && path !== '');
      if (!setting && !isPart) {
        const near = prefix || (parts.find((part) => path.startsWith(`${part.key}.`))?.key.concat('.') ?? '');
        const names = [...known.keys()].filter((each) => each.startsWith(near));
        const choices = new Set(names.map((each) => each.slice(near.length).replace(/\..*/, '')));
        refuse(offset(), unknownKey(path.slice(near.length), [...choices]));
      } else if (value === null || value === '') continue;
      else if (!setting && isGroup(value)) readGroup(value, `${path}.`, [key]);
      else if (!setting)
        refuse(offset(), `“${path}” holds settings of its own. Indent each on a line below it.`);
      else if (reading.settings.has(path)) refuse(offset(), `“${path}” is set twice. Remove one.`);
      else {
        const given: Given = {
          value: typeof value === 'string' ? meantBy(value, setting) : value,
          where: (inside) => `${at(offset(inside))} “${path}”`,
        };
        try {
          checked(setting, given);
          reading.settings.set(path, given);
        } catch (error) {
          if (!(error instanceof LoreloomError)) throw error;
          reading.problems.push(error.message);
        }
      }
    }
  };

  const [broken] = document.errors;
  if (broken) refuse(broken.pos[0], `this is not valid YAML (${broken.message.replace(/:.*/s, '')}).`);
  else {
    let top: unknown;
    try {
      top = document.toJS() ?? {};
    } catch (error) {
      refuse(
        0,
        `this is not valid YAML (${messageOf(error).replace(/:.*/s, '')}). Quote a value that starts with *.`,
      );
      return reading;
    }
    if (isGroup(top)) readGroup(top, '', []);
    else refuse(0, 'the settings must be lines of “key: value”.');
  }
  return reading;
}
