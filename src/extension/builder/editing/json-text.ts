// Changes a JSON text by changing its value. What is not changed keeps every character, comments included.
// jsonc-parser's own `modify` reformats the lines around an edit, and gives each number of a position a line.
import { parseTree, type Node, type ParseError } from 'jsonc-parser';
import { trimSplice } from '../../../markdown/diff';
import { indentAt, relisted, type Item } from './json-lists';

export type Json = Record<string, unknown>;

export const isJson = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

interface Source {
  text: string;
  /** One level of indentation. */
  unit: string;
  /** Where each object and list was read from, so that one that moves takes its text along. */
  origins: Map<unknown, Node>;
}

export interface JsonText {
  value: unknown;
  /** The text with whatever has since been done to `value`. */
  written: () => string;
}

/** `faultAt` is the offset of the first thing that is not JSON. Comments and trailing commas are. Lines end in LF. */
export function readJson(text: string): JsonText | { faultAt: number } {
  const errors: ParseError[] = [];
  try {
    const root = parseTree(text, errors, { allowTrailingComma: true });
    if (!root || errors.length > 0) return { faultAt: errors[0]?.offset ?? 0 };
    const source: Source = { text, unit: /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ', origins: new Map() };
    const value = valueOf(root, source.origins);
    const [before, after] = [text.slice(0, root.offset), text.slice(root.offset + root.length)];
    return { value, written: () => before + printed(source, root, value) + after };
  } catch (error) {
    if (error instanceof RangeError) return { faultAt: 0 };
    throw error;
  }
}

function valueOf(node: Node, origins: Source['origins']): unknown {
  const children = node.children ?? [];
  if (node.type !== 'array' && node.type !== 'object') return node.value;
  const value = node.type === 'array' ? children.map((child) => valueOf(child, origins)) : emptyJson();
  if (isJson(value))
    for (const { children: [key, inner] = [] } of children)
      if (key && inner) value[key.value as string] = valueOf(inner, origins);
  origins.set(value, node);
  return value;
}

/** It has no prototype, so any name is an ordinary key. */
export const emptyJson = (): Json => Object.create(null) as Json;

const textOf = ({ text }: Source, { offset, length }: Node): string => text.slice(offset, offset + length);

function isUnchanged(source: Source, node: Node, value: unknown): boolean {
  const { children } = node;
  if (!children || source.origins.get(value) !== node) return !children && node.value === value;
  if (Array.isArray(value))
    return (
      value.length === children.length && children.every((child, at) => isUnchanged(source, child, value[at]))
    );
  const isSame = ({ children: [key, inner] = [] }: Node) =>
    key && inner && isUnchanged(source, inner, (value as Json)[key.value as string]);
  const isNamed = (key: string, at: number) => children[at]?.children?.[0]?.value === key;
  return Object.keys(value as Json).every(isNamed) && children.every(isSame);
}

function printed(source: Source, node: Node, value: unknown): string {
  const old = textOf(source, node);
  if (isUnchanged(source, node, value)) return old;
  const indent = indentAt(source.text, node.offset);
  if (node.type === 'string' && typeof value === 'string') return retyped(old, node.value as string, value);
  const items =
    node.type === 'object' && isJson(value)
      ? propertiesOf(source, node, value)
      : node.type === 'array' && Array.isArray(value)
        ? elementsOf(source, node, value)
        : undefined;
  if (!items) return fresh(value, source.unit, indent, true);
  if (items.length > 0 && /^.\s*.$/.test(old)) return fresh(value, source.unit, indent, false);
  return relisted(source.text, node, items, source.unit);
}

/** Keys keep the file's order, and a new one follows the key that it follows in `value`. */
function propertiesOf(source: Source, node: Node, value: Json): Item[] {
  const properties = node.children ?? [];
  const nameOf = (property?: Node) => property?.children?.[0]?.value as string | undefined;
  const counted = new Map(properties.map((property) => [nameOf(property), property]));
  const items = properties.flatMap((was): (Item & { key: string })[] => {
    const [key, inner] = [nameOf(was) ?? '', was.children?.[1]];
    if (value[key] === undefined || !inner) return [];
    // Of a key that is given twice, only the last counts.
    const text = counted.get(key) === was ? printed(source, inner, value[key]) : textOf(source, inner);
    return [{ key, was, print: () => source.text.slice(was.offset, inner.offset) + text }];
  });
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  for (const [at, key] of keys.entries()) {
    if (counted.has(key)) continue;
    items.splice(items.findLastIndex((item) => item.key === keys[at - 1]) + 1, 0, {
      key,
      print: (indent, isInline) =>
        `${JSON.stringify(key)}: ${fresh(value[key], source.unit, indent, isInline)}`,
    });
  }
  return items;
}

function elementsOf(source: Source, node: Node, values: unknown[]): Item[] {
  const children = node.children ?? [];
  const unused = new Set(children);
  const take = (child?: Node) => (child && unused.delete(child) ? child : undefined);
  const same = values.map((value) =>
    take(source.origins.get(value) ?? [...unused].find((child) => !child.children && child.value === value)),
  );
  const model = children.findLast(({ type }) => type === 'object');
  const isModelInline = model !== undefined && !textOf(source, model).includes('\n');
  return values.map((value, at): Item => {
    const was = same[at] ?? (children[at]?.children ? undefined : take(children[at]));
    if (was) return { was, print: () => printed(source, was, value) };
    return { print: (indent, isInline) => fresh(value, source.unit, indent, isInline || isModelInline) };
  });
}

/** The characters that stay keep their spelling, such as `\u00e9`. */
function retyped(literal: string, old: string, text: string): string {
  const units = literal.slice(1, -1).match(/\\u.{4}|\\.|[^]/g) ?? [];
  const { from, to, insert } = trimSplice(old, { from: 0, to: old.length, insert: text });
  return `"${units.slice(0, from).join('')}${JSON.stringify(insert).slice(1, -1)}${units.slice(to).join('')}"`;
}

/** A list of plain values is always on one line. */
function fresh(value: unknown, unit: string, indent: string, isInline: boolean): string {
  const isList = Array.isArray(value);
  if (!isList && !isJson(value)) return JSON.stringify(value);
  const inner = (each: unknown) => fresh(each, unit, indent + unit, isInline);
  const parts = isList
    ? value.map(inner)
    : Object.entries(value).flatMap(([key, each]) =>
        each === undefined ? [] : `${JSON.stringify(key)}: ${inner(each)}`,
      );
  const [open, close] = isList ? ['[', ']'] : ['{', '}'];
  if (parts.length === 0) return open + close;
  if (isList && (isInline || !value.some(isJson))) return `[${parts.join(', ')}]`;
  if (isInline) return `{ ${parts.join(', ')} }`;
  return `${open}\n${parts.map((part) => indent + unit + part).join(',\n')}\n${indent}${close}`;
}
