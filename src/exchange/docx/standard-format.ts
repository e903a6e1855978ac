// Standard manuscript format, as Word styles. Lengths are in twentieths of a point.
import type { IParagraphStyleOptions, IStylesOptions } from 'docx';

export const INCH = 1440;
export const PAGE = {
  size: { width: 8.5 * INCH, height: 11 * INCH },
  margin: { top: INCH, right: INCH, bottom: INCH, left: INCH, header: INCH / 2, footer: INCH / 2 },
};
export const TEXT_WIDTH = 6.5 * INCH;
export const END_STYLE = 'Manuscript End';

const TYPE = { font: 'Times New Roman', size: 24 };
const SINGLE = { line: 240, lineRule: 'auto', before: 0, after: 0 } as const;
const DOUBLE = { ...SINGLE, line: 480 };
const FLUSH = { firstLine: 0 };
const CENTRED = { alignment: 'center', indent: FLUSH, spacing: DOUBLE } as const;

function style(name: string, paragraph: IParagraphStyleOptions['paragraph']): IParagraphStyleOptions {
  return { id: name.replaceAll(' ', ''), name, basedOn: 'Normal', quickFormat: true, paragraph };
}

const heading = (outlineLevel: number) => ({
  run: TYPE,
  paragraph: { ...CENTRED, keepNext: true, outlineLevel },
});

export function manuscriptStyles(language: string | undefined): IStylesOptions {
  return {
    default: {
      document: {
        run: { ...TYPE, language: language === undefined ? undefined : { value: language } },
        paragraph: { spacing: DOUBLE },
      },
      title: { run: TYPE, paragraph: CENTRED },
      heading1: heading(0),
      heading2: heading(1),
      heading3: heading(2),
      heading4: heading(3),
      heading5: heading(4),
      footnoteText: { run: TYPE, paragraph: { spacing: SINGLE, indent: FLUSH } },
    },
    paragraphStyles: [
      { id: 'Normal', name: 'Normal', quickFormat: true, run: TYPE, paragraph: { spacing: DOUBLE } },
      style('Body Text', { spacing: DOUBLE, indent: { firstLine: INCH / 2 } }),
      style('Verse', { indent: { left: INCH / 2 } }),
      style('Quote', { indent: { left: INCH / 2, right: INCH / 2 } }),
      style('Scene Break', { ...CENTRED, keepNext: true }),
      style('Contact', { spacing: SINGLE }),
      style('Byline', CENTRED),
      style('Header', { alignment: 'right', spacing: SINGLE }),
      style('Table Text', { spacing: SINGLE }),
      style(END_STYLE, CENTRED),
    ],
  };
}

/** To the nearest hundred for a short story, and the nearest thousand for a book. */
export function roundedCount(words: number): string {
  const step = words < 17_500 ? 100 : 1000;
  return `about ${Math.max(step, Math.round(words / step) * step).toLocaleString('en')} words`;
}

/** "van Tarrow / The Low Tide / ", to which the page number is added. */
export function runningHead(title: string, author: string | undefined): string {
  const surnames = author
    ?.split(/ (?:and|&) /)
    .map(surnameOf)
    .join(' & ');
  const [main = title] = title.split(/[:：] ?/);
  const short = main.length <= 40 ? main : (/^.{1,40}(?= )/u.exec(main)?.[0] ?? main);
  return [surnames, short, ''].filter((part) => part !== undefined).join(' / ');
}

function surnameOf(author: string): string {
  const [name = author] = author.replace(/,? (?:Jr|Sr|II|III|IV|PhD|MD)\.?$/, '').split(',');
  return /(?<= )(?:(?:van|von|de[lnr]?|du|d[ai]|l[ae]|st\.) )*\S+$/i.exec(name)?.[0] ?? name;
}
