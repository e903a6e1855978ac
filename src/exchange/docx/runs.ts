// The words of one paragraph.
import { isWebLink, printable, type Look, type Span } from '../manuscript';
import type { Losses } from './losses';
import { isOn, nearest, toggled, type Style, type Styles } from './styles';
import { alternativeIn, child, childrenNamed, switchOf, valueOf, within, type Element } from './xml';

export interface RunContext {
  styles: Styles;
  losses: Losses;
  /** The addresses of this part's links, by relationship. */
  links: ReadonlyMap<string | undefined, string | undefined>;
  footnote(kind: 'footnote' | 'endnote', id: string | undefined): number | undefined;
}

const CHARACTERS = new Map([
  ['tab', ' '],
  ['ptab', ' '],
  ['cr', '\n'],
  ['noBreakHyphen', '\u2011'],
]);
/** What goes before a part of an equation, so that a half does not become 12. */
const SIGNS = new Map([
  ['den', '/'],
  ['sup', '^'],
]);
const NO_TEXT = /^(?:\w+Pr|instrText|delInstrText|delText)$/;
const PLAIN_COLOUR = /^(?:auto|(?:[0-3][\da-f]){3})?$/i;

const DIGITS = new Map<string | undefined, string>([
  ['superscript', '⁰¹²³⁴⁵⁶⁷⁸⁹'],
  ['subscript', '₀₁₂₃₄₅₆₇₈₉'],
]);

/** A run that is only a raised or lowered number, in the characters for that, so that 10⁶ does not become 106. */
function shiftedDigits(run: Element, position: string | undefined): Element | undefined {
  const digits = DIGITS.get(position);
  if (!digits || !childrenNamed(run, 't').every(({ text }) => /^[\d\s]*$/.test(text))) return undefined;
  const shift = (text: string) => text.replace(/\d/g, (digit) => digits.charAt(Number(digit)));
  return { ...run, children: run.children.map((each) => ({ ...each, text: shift(each.text) })) };
}

export class RunReader {
  /** The paragraph's text, cut at each page break. */
  readonly pages: Span[][] = [[]];
  readonly textBoxes: Element[] = [];
  /** It holds a horizontal rule or a character from a symbol font, as an ornament between scenes does. */
  hasOrnament = false;
  symbols = 0;
  private previous = new Set<string>();

  constructor(
    private readonly context: RunContext,
    private readonly style: Style,
  ) {}

  read(parent: Element, look: Look = {}): void {
    const { losses, links } = this.context;
    for (const element of parent.children) {
      const { name, attributes, text } = element;
      if (/^(?:ins|del|moveTo)$/.test(name)) losses.add('tracked');
      if (name === 'oMath') losses.add('equation');
      if (NO_TEXT.test(name) || name === 'del' || name === 'moveFrom') continue;
      if (name === 'r') this.run(element, look);
      else if (name === 't') this.add(printable(text.replace(/[\t\r\n\u2028\u2029]/g, ' ')), look);
      else if (name === 'br' && attributes.type === 'page') this.pages.push([]);
      else if (name === 'br' || CHARACTERS.has(name)) this.add(CHARACTERS.get(name) ?? '\n', look);
      else if (name === 'sym') this.symbol(element, look);
      else if (name === 'footnoteReference' || name === 'endnoteReference') {
        const footnote = this.context.footnote(
          name === 'footnoteReference' ? 'footnote' : 'endnote',
          attributes.id,
        );
        this.pages.at(-1)?.push({ text: '', footnote });
      } else if (name === 'hyperlink') {
        const link = [links.get(attributes.id) ?? '', attributes.anchor ?? []].flat().join('#');
        this.read(element, isWebLink(link) ? { ...look, link } : look);
      } else if (name === 'ruby') this.ruby(element, look);
      else if (/^(?:drawing|pict|object)$/.test(name)) this.drawing(element);
      else if (name === 'AlternateContent') this.read(alternativeIn(element), look);
      else {
        if (SIGNS.has(name) && within(element, 't').length > 0) this.add(SIGNS.get(name) ?? '', look);
        this.read(element, look);
      }
    }
  }

  private run(run: Element, outer: Look): void {
    const own = run.children.findLast(({ name }) => name === 'rPr');
    const character = this.context.styles.get(valueOf(own, 'rStyle'));
    const has = (name: string) => toggled(name, own, character, this.style);
    const layers = [own, ...character.run];
    const isLink = outer.link !== undefined || /link/.test(character.names[0] ?? '');
    const digits = shiftedDigits(run, valueOf(nearest(layers, 'vertAlign'), 'vertAlign'));
    const seen = {
      hidden: has('vanish'),
      underline: !isLink && isOn(layers, 'u'),
      look:
        isOn(layers, 'highlight') ||
        isOn(layers, 'smallCaps') ||
        (!digits && /script/.test(valueOf(nearest(layers, 'vertAlign'), 'vertAlign') ?? '')) ||
        (!isLink && !PLAIN_COLOUR.test(valueOf(own, 'color') ?? '')),
    };
    if (child(own, 'rPrChange')) this.context.losses.add('tracked');
    if (child(run, 't')) {
      const kinds = (['hidden', 'underline', 'look'] as const).filter((kind) => seen[kind]);
      for (const kind of kinds) if (!this.previous.has(kind)) this.context.losses.add(kind);
      this.previous = new Set(kinds);
    }
    if (seen.hidden) return;
    const struck = has('strike') || switchOf(own, 'dstrike');
    this.read(digits ?? run, { ...outer, italic: has('i') || seen.underline, bold: has('b'), struck });
  }

  private symbol({ attributes }: Element, look: Look): void {
    const code = parseInt(attributes.char ?? '', 16);
    const isUnicode = code > 0xff && code < 0xd800;
    if (isUnicode) return this.add(String.fromCharCode(code), look);
    this.hasOrnament = true;
    this.symbols++;
  }

  private ruby(element: Element, look: Look): void {
    const [base, reading] = [child(element, 'rubyBase'), child(element, 'rt')];
    if (base) this.read(base, look);
    if (!reading) return;
    this.add('（', look);
    this.read(reading, look);
    this.add('）', look);
  }

  private drawing(element: Element): void {
    const boxes = within(element, 'txbxContent');
    this.textBoxes.push(...boxes);
    if (within(element, 'rect').some(({ attributes }) => attributes.hr === 't')) this.hasOrnament = true;
    else if (boxes.length === 0) this.context.losses.add('picture');
    else
      this.context.losses.add(
        'picture',
        within(element, 'blip').length - boxes.flatMap((box) => within(box, 'blip')).length,
      );
  }

  private add(text: string, look: Look): void {
    this.pages.at(-1)?.push({ ...look, text });
  }
}
