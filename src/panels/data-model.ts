// A panel's data as plain JSON. Only own properties are read or written, so `__proto__` is a key like any other.
import { isRecord } from '../agents/tools/arguments';
import { readLooseJson } from '../agents/tools/loose-json';
import { quoted } from '../markdown/wording';
import { checkLimit, refuse } from './limits';
import type { DataEntry } from './panel';

export type Data = Record<string, unknown>;
export type Path = string[];

/** `/a/0/b`, `a.0.b` and `a[0].b` are one path, as in A2UI's own client. */
export function pathOf(text: string): Path {
  const path = text
    .replace(/\[(\d+)\]/g, '.$1')
    .split(/[./]/)
    .filter((step) => step !== '');
  checkLimit('pathSteps', path.length, 'A data path has # steps. Flatten the data.');
  return path;
}

/** A name for a path that A2UI's client reads as a single step. */
export function slotOf(path: Path): string {
  const escape = (step: string) => step.replace(/[%./:[]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `:${path.map(escape).join(':')}`;
}

export function keysOf(value: unknown): string[] {
  return typeof value === 'object' && value !== null ? Object.keys(value) : [];
}

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce(
    (value, step) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, step)
        ? (value as Data)[step]
        : undefined,
    data,
  );
}

/** Lists are sent as maps, so a number that is not one of a map's keys may mean a position in it. */
export function byPosition(data: Data, path: Path): Path {
  const found: Path = [];
  for (const step of path) {
    const keys = /^\d+$/.test(step) ? keysOf(valueAt(data, found)) : [];
    found.push(keys.some((key) => /^\d+$/.test(key)) ? step : (keys[Number(step)] ?? step));
  }
  return found;
}

/** Changes `data` in place. A list that is given anything but its next index becomes a map, so it has no holes. */
export function setValue(data: Data, [step, next, ...more]: Path, value: unknown): void {
  if (step === undefined) return;
  let held = value;
  if (next !== undefined) {
    const old = valueAt(data, [step]);
    const staysList = Array.isArray(old) && /^(?:0|[1-9]\d*)$/.test(next) && Number(next) <= old.length;
    held = staysList || isRecord(old) ? old : Object.fromEntries(Array.isArray(old) ? old.entries() : []);
    setValue(held as Data, [next, ...more], value);
  }
  Object.defineProperty(data, step, { value: held, enumerable: true, writable: true, configurable: true });
}

/** Applies a `dataModelUpdate`, which replaces what is at its path. `data` may be changed in place. */
export function updated(data: Data, at: string, contents: DataEntry[]): Data {
  const path = pathOf(at);
  const value = valueOfAll(contents);
  if (path.length > 0) setValue(data, path, value);
  else if (!isRecord(value)) refuse(`The data at ${quoted('/')} must be a map. Give each entry a key.`);
  return path.length > 0 ? data : (value as Data);
}

function valueOfAll(entries: DataEntry[]): unknown {
  if (entries.length === 1 && entries[0]?.key === '.') return valueOf(entries[0]);
  const map: Data = {};
  for (const entry of entries) setValue(map, pathOf(entry.key), valueOf(entry));
  return map;
}

/** Version 0.8 has no list type, so a list comes as JSON in a string. */
function valueOf({ valueString, valueNumber, valueBoolean, valueMap }: DataEntry): unknown {
  if (valueMap) return valueOfAll(valueMap);
  if (valueString === undefined || !/^\s*[[{]/.test(valueString))
    return valueString ?? valueNumber ?? valueBoolean;
  const { value, fault } = readLooseJson(valueString);
  return fault ? valueString : value;
}
