// The report as a writer sends it: Markdown that also reads well as plain text.
import type { AuthorshipReport, Contributor, Shares } from './api';

const KINDS: Record<Contributor['kind'], string> = {
  human: 'person',
  ai: 'AI',
  rules: 'fixed rules, not AI',
};

const METHOD = [
  '## How this was counted',
  'Loreloom records who makes each change to the manuscript, and gives each word to one author.',
  'Human words were written by a person working in Loreloom, including any that they put in place of a suggestion’s.',
  'AI words were proposed by an AI agent, whether a person accepted them or the agent applied them.',
  'Unknown words were there before Loreloom, or were imported, pasted in at length, or written in another program. ' +
    'Words from a tool that follows fixed rules are counted here too.',
  'Words keep their author when they are moved or restored. Headings and private notes are not counted. This is the ' +
    'writer’s own record: it cannot tell where an idea came from, or whether typed words were copied from elsewhere.',
].join('\n\n');

export function describeAuthor(author: Contributor | undefined): string {
  if (!author) return 'Unknown origin';
  return author.kind === 'human' ? author.name : `${author.name} (${KINDS[author.kind]})`;
}

export function renderReport(
  { chapters, total, authors }: AuthorshipReport,
  story: string,
  date: Date,
): string {
  const heading = `# Authorship of ${plain(story)}`;
  if (total.words === 0) return `${heading}\n\nThe manuscript has no words yet.`;
  const day = date.toLocaleDateString('en-GB', { dateStyle: 'long' });
  const share = (words: number) => percent(words, total.words);
  const row = (title: string, { words, human, ai, unknown }: Shares) => [
    title,
    number(words),
    ...[human, ai, unknown].map((part) => `${number(part)} (${percent(part, words)})`),
  ];
  const byAuthor = authors.map(({ name, kind, words }) => [
    `${plain(name)} (${KINDS[kind]})`,
    number(words),
    share(words),
  ]);
  return [
    heading,
    `On ${day} the manuscript had ${number(total.words)} ${total.words === 1 ? 'word' : 'words'}: ` +
      `${share(total.human)} human, ${share(total.ai)} AI and ${share(total.unknown)} of unknown origin.`,
    table(
      ['Chapter', 'Words', 'Human', 'AI', 'Unknown'],
      [...chapters.map((chapter) => row(plain(chapter.title), chapter)), row('Total', total)],
    ),
    ...(authors.length > 0 ? [table(['Author', 'Words', 'Share'], byAuthor)] : []),
    METHOD,
  ].join('\n\n');
}

function number(count: number): string {
  return count.toLocaleString('en');
}

/** Only none is 0%, and only all is 100%. */
function percent(part: number, whole: number): string {
  const rounded = Math.round((part / whole) * 1000) / 10;
  if (rounded === 0 && part > 0) return 'under 0.1%';
  return rounded === 100 && part < whole ? 'over 99.9%' : `${rounded}%`;
}

function plain(text: string): string {
  const letters = Array.from(text.replace(/\s+/g, ' ').trim());
  const line = letters.length > 60 ? `${letters.slice(0, 59).join('')}…` : letters.join('');
  return line.replace(/[\\`*_[\]<>|&~]/g, '\\$&');
}

/** The first column is set left and the rest right. */
function table(head: string[], rows: string[][]): string {
  const widths = head.map((title, at) =>
    Math.max(3, title.length, ...rows.map((row) => row[at]?.length ?? 0)),
  );
  const line = (cells: string[]) =>
    `| ${cells.map((cell, at) => (at === 0 ? cell.padEnd(widths[at] ?? 0) : cell.padStart(widths[at] ?? 0))).join(' | ')} |`;
  const rule = widths.map((width, at) => (at === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
  return [head, rule, ...rows].map(line).join('\n');
}
