import { LoreloomError } from '../errors';
import { foldName } from './sections';
import { quoted } from './wording';

const PART = String.raw`(?:text|content|chapter|scene|section|paragraph|passage|document|file|story|prose|dialogue|line|sentence|entry|entries|list|table|row|item|field|draft|manuscript|code|material|description|part|body|page|note)s?`;
const KEPT = String.raw`unchanged|unmodified|unaltered|untouched|omitted|truncated|elided|snip(?:ped)?|(?:the )?same|as (?:before|is|above|written|previously)|no changes?|intact|continues?|continued|goes here|here|follows?|skipped|retained|preserved|for brevity|not shown`;
const OTHER =
  'rest|remainder|remaining|existing|original|previous|earlier|preceding|following|other|everything else';
const FILLER = String.raw`the|of|this|that|these|all|and|is|are|in|to|as|from|with|for|more|above|below|on|onwards?|remains?|stays?|keep|kept|leave|left|exactly|insert|your|new|here|before|after|until|end|next|first|last|opening|closing|middle|two|three|few|several|etc|further|\d+`;

const words = (pattern: string, flags = ''): RegExp => new RegExp(String.raw`\b(?:${pattern})\b`, flags);
const EDITING_WORDS = words([KEPT, PART, OTHER, FILLER].join('|'), 'g');
const SAYS = { part: words(PART), kept: words(KEPT), other: words(OTHER) };
const BLUNT = words('unchanged|unmodified|omitted|truncated|for brevity|no changes');
const ALONE =
  /^(?:unchanged|omitted|truncated|snip(?:ped)?|no changes?|same as (?:before|above)|as before|placeholder)$/;
const REST_OF = words(`(?:rest|remainder) of (?:the |this )?${PART}|(?:existing|original|remaining) ${PART}`);
const FOREIGN =
  /^(?:(?:le )?reste (?:du \S+ )?inchangé|(?:der )?rest (?:bleibt )?unverändert|(?:el )?resto sin cambios|(?:其余|其餘|以下)(?:内容|內容)?(?:保持)?(?:不变|不變|省略))$/;

const ASIDE =
  /\[\[[^\]\n]*\]\]|\[[^[\]\n]{1,160}\](?![([])|\([^()\n]{1,160}\)|<!--[^>]{1,160}-->|<[^<>\n]{1,160}>|\{[^{}\n]{1,160}\}|%%[^%]{1,160}%%|\/\*[^*]{1,160}\*\/|[（【][^）】\n]{1,40}[）】]|(?:\.{3}|…)[^.…\n]{1,80}(?:\.{3}|…|$)/gm;
const BARE_GAP = /^[\s>*_]*(?:[[(<{]|<!--)\s*(?:\.{3,}|…|\. \. \.)\s*(?:[\])>}]|-->)[\s*_]*$/;

/**
 * Throws `placeholder` if `markdown` says something like "[rest unchanged]" in place of writing it out.
 * One that `replaced` already holds is the writer's own, and may stay.
 */
export function checkForPlaceholder(markdown: string, replaced = ''): void {
  const found = [
    ...(markdown.match(ASIDE) ?? []).filter(isPlaceholderAside),
    ...markdown.split('\n').filter(isPlaceholderLine),
  ];
  const placeholder = found.find((text) => !foldName(replaced).includes(foldName(text)));
  if (placeholder === undefined) return;
  throw new LoreloomError(
    'placeholder',
    `The new text has the placeholder ${quoted(placeholder)}, which would go into the file as it stands. ` +
      'Write the passage out in full, or change only the words that differ.',
  );
}

function wordsOf(text: string): string {
  return (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join(' ');
}

/** Whether it talks only about editing, and not about anything in the story. */
function isAllShopTalk(said: string): boolean {
  return said.replace(EDITING_WORDS, '').trim() === '';
}

function isPlaceholderAside(aside: string): boolean {
  if (aside.startsWith('[[')) return false;
  const said = wordsOf(aside);
  if (FOREIGN.test(said)) return true;
  const trailsOff = /^[.…]/.test(aside);
  if (ALONE.test(said)) return !trailsOff || BLUNT.test(said);
  const [part, kept, other] = [SAYS.part.test(said), SAYS.kept.test(said), SAYS.other.test(said)];
  // Parentheses and ellipses are at home in prose, so they must hold nothing but shop talk.
  if (trailsOff)
    return isAllShopTalk(said) && (BLUNT.test(said) || (part && other && !/\bstory\b/.test(said)));
  if (isAllShopTalk(said)) return (kept && (part || other)) || REST_OF.test(said) || BLUNT.test(said);
  if (aside.startsWith('(')) return part && other && BLUNT.test(said);
  return (
    ((part || other) && BLUNT.test(said)) || (REST_OF.test(said) && kept) || /^insert .* here$/.test(said)
  );
}

function isPlaceholderLine(line: string): boolean {
  if (line.length > 160 || /["“”]/.test(line)) return false;
  if (BARE_GAP.test(line)) return true;
  const said = wordsOf(line);
  if (FOREIGN.test(said)) return true;
  if (!isAllShopTalk(said)) return false;
  const [part, other] = [SAYS.part.test(said), SAYS.other.test(said)];
  if (BLUNT.test(said)) return part || other;
  return part && other && (/^\s*\/\//.test(line) || /\b(?:same|as before|as is|here|continues)$/.test(said));
}
