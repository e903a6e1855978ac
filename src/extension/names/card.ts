import * as vscode from 'vscode';
import { capitalise } from '../../lore/names';
import { plainWords, shortened } from '../../lore/naming/opening';
import type { KnownName } from '../../story/names/api';

const MOST_FIELDS = 8;
const COMMANDS = ['loreloom.showLore', 'loreloom.findMentions'];

/** Markdown that shows exactly these words. An entity is never markup, an icon or part of an address. */
export const inert = (words: string): string =>
  words.replace(/\s+/g, ' ').replace(/[!-/:-@[-`{-~]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const inLink = (address: string): string =>
  address.replace(/[()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);

export const linkTo = (label: string, uri: vscode.Uri): string =>
  `[${inert(label)}](${inLink(uri.toString())})`;

function commandLink(label: string, command: string, name: string): string {
  // VS Code decodes the argument twice, so the name goes as JSON escapes that neither pass can alter.
  const argument = JSON.stringify([name]).replace(
    /[%#&+]/g,
    (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`,
  );
  return `[${label}](command:${command}?${inLink(encodeURIComponent(argument))})`;
}

function mentionsOf({ count, first, last }: NonNullable<KnownName['mentions']>): string {
  if (count === 0) return 'Not yet in the manuscript';
  const where = first === last ? `in ${first ?? ''}` : `from ${first ?? ''} to ${last ?? ''}`;
  return `${count.toLocaleString('en')} mention${count === 1 ? '' : 's'}, ${where}`;
}

/** What the lore says of an entry, in Markdown that holds none of the writer's markup. */
export function summaryOf({ name, type, aliases, fields, opening }: KnownName): string[] {
  const stated = Object.entries(fields).flatMap(([key, value]) => {
    const words = shortened(plainWords(value), 160);
    return words === '' ? [] : `**${inert(key.trim())}:** ${inert(words)}`;
  });
  const more = stated.length - MOST_FIELDS;
  return [
    `**${inert(name)}** · ${capitalise(type)}${aliases.length > 0 ? `  \nAlso ${inert(shortened(aliases.join(', ')))}` : ''}`,
    [...stated.slice(0, MOST_FIELDS), ...(more > 0 ? [`and ${more} more`] : [])].join('  \n'),
    inert(opening),
  ].filter(Boolean);
}

export function cardOf(
  entry: KnownName,
  mentions: KnownName['mentions'],
  home: vscode.Uri,
): vscode.MarkdownString {
  const links = [
    linkTo('Go to entry', home),
    commandLink('Lore card', 'loreloom.showLore', entry.name),
    commandLink('Find mentions', 'loreloom.findMentions', entry.name),
  ].join(' · ');
  const card = new vscode.MarkdownString(
    [...summaryOf(entry), ...(mentions ? [inert(mentionsOf(mentions))] : []), links].join('\n\n'),
  );
  card.isTrusted = { enabledCommands: COMMANDS };
  return card;
}
