import { Parser } from 'htmlparser2';
import { pace } from '../../lore/pace';
import { wordSet } from '../../lore/names';
import { feed, Paragraphs, type Reading } from './reading';

/** What is no part of the page's own words. `rt` and `rp` are reading aids in the middle of Japanese words. */
const UNREAD = wordSet('script style template noscript svg iframe nav select rt rp');
const BLOCKS = wordSet(
  'address article aside blockquote caption dd details div dl dt figcaption figure footer form h1 h2 h3 h4 h5 h6 ' +
    'header hr li main ol p pre section summary table tr ul',
);

/** The encoding that a page declares. */
export function charsetOf(bytes: Buffer): string | undefined {
  const declaration = /<(?:meta\b[^>]{0,200}?charset|\?xml\b[^>]{0,200}?encoding)\s*=\s*["']?([\w-]+)/i;
  return declaration.exec(bytes.toString('latin1', 0, 4096))?.[1];
}

function metaOf({ name, property, content = '' }: Record<string, string>): Partial<Reading> {
  const key = (name ?? property ?? '').toLowerCase();
  if (key === 'author') return { author: content };
  const date = /^(?:date|dc\.date|article:published_time)$/.test(key) && /^\d{4}-\d\d-\d\d/.exec(content);
  return date ? { date: date[0] } : {};
}

export async function readHtml(html: string, signal: AbortSignal): Promise<Reading> {
  const paragraphs = new Paragraphs();
  const about: Partial<Reading> = {};
  const inside = { unread: 0, title: 0, pre: 0 };
  const parser = new Parser({
    onopentag(name, attributes) {
      if (inside.unread > 0 || UNREAD.has(name)) inside.unread++;
      else if (name === 'meta') Object.assign(about, metaOf(attributes));
      else if (name === 'br') paragraphs.add('\n');
      else if (name === 'td' || name === 'th') paragraphs.add(' ');
      else if (/^h[1-6]$/.test(name)) paragraphs.start(`${'#'.repeat(Number(name[1]))} `);
      else if (BLOCKS.has(name)) paragraphs.start(name === 'li' ? '- ' : undefined);
      if (name === 'title' || name === 'pre') inside[name]++;
    },
    ontext(text) {
      if (inside.unread > 0) return;
      if (inside.title > 0) about.title = (about.title ?? '') + text;
      else paragraphs.add(inside.pre > 0 ? text : text.replaceAll('\n', ' '));
    },
    onclosetag(name) {
      if (name === 'title' || name === 'pre') inside[name]--;
      if (inside.unread > 0) inside.unread--;
      else if (BLOCKS.has(name)) paragraphs.start('');
    },
  });
  await pace(feed(parser, html), signal);
  return { ...about, text: paragraphs.end() };
}
