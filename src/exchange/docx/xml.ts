import { Parser } from 'htmlparser2';
import { damagedWordFile } from '../../knowledge/word-file';
import type { Work } from '../../lore/pace';

/** Names have no prefix, since programs differ in the ones they choose. */
export interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  text: string;
}

const CHUNK = 32_768;
/** Word nests about a dozen deep, and three more for each table in a table. */
const MAX_DEPTH = 200;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The root element. Throws if any element is left open, which the parser itself forgives. */
export function* parseXml(file: string, xml: string): Work<Element> {
  const top: Element = { name: '', attributes: {}, children: [], text: '' };
  const open = [top];
  const parser: Parser = new Parser(
    {
      onopentag(name, given) {
        const attributes: Element['attributes'] = {};
        for (const key in given) attributes[localName(key)] = given[key];
        const element = { name: localName(name), attributes, children: [], text: '' };
        open.at(-1)?.children.push(element);
        if (open.push(element) > MAX_DEPTH) throw damagedWordFile(file);
      },
      ontext(text) {
        const element = open.at(-1);
        if (element) element.text += text;
      },
      onclosetag(_, isImplied) {
        if (isImplied && !xml.startsWith('/>', parser.endIndex - 1)) throw damagedWordFile(file);
        open.pop();
      },
    },
    { xmlMode: true },
  );
  for (let at = 0; at < xml.length; at += CHUNK) {
    parser.write(xml.slice(at, at + CHUNK));
    yield;
  }
  if (open.length > 1 || !top.children[0]) throw damagedWordFile(file);
  return top.children[0];
}

export function child(element: Element | undefined, name: string): Element | undefined {
  return element?.children.find((each) => each.name === name);
}

export function childrenNamed(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((each) => each.name === name) ?? [];
}

export function valueOf(element: Element | undefined, name: string): string | undefined {
  return child(element, name)?.attributes.val;
}

/** A switch such as `<w:i/>` or `<w:i w:val="0"/>`. Undefined if it is not there. */
export function switchOf(element: Element | undefined, name: string): boolean | undefined {
  const found = child(element, name);
  return found && !/^(?:0|false|off|none)$/.test(found.attributes.val ?? '');
}

/** The outermost elements of that name, at any depth. */
export function within(element: Element, name: string): Element[] {
  return element.children.flatMap((each) => (each.name === name ? [each] : within(each, name)));
}

/** The alternatives say the same thing for different versions of Word. Of an emoji's, only the last holds text. */
export function alternativeIn(content: Element): Element {
  return content.children.find((each) => within(each, 't').length > 0) ?? content.children[0] ?? content;
}
