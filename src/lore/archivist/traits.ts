import { capitalise } from '../names';
import type { Token } from './tokens';
import { KIN, ROLES } from './words/english-nouns';
import type { Gender } from './words/language';

/** A fact that one sentence states outright about the name in it. */
export interface Trait {
  field: string;
  /** For a relation such as "Sister of", the other person's name as the sentence has it. */
  value: string;
  /** For a relation stated with "his" or "her", the gender that the other person must have. */
  owner?: Gender;
}

const SHADE = '(?:(?:dark|pale|light|bright|deep|ice|steel|sea|jet|coal|iron|ash)[- ])?';
const EYE = `${SHADE}(?:blue|green|gr[ae]y|brown|black|hazel|amber|violet|golden|gold|silver|yellow)`;
const HAIR = `${SHADE}(?:black|brown|blonde?|red|auburn|gr[ae]y|white|silver|golden|fair|dark|chestnut|copper|ginger|sandy)`;
const LOOK =
  '(?:(?:long|short|thick|thin|curly|straight|cropped|wavy|large|small|big|wide|sharp|keen|clear|cold|kind),? ){0,2}';
const UNITS = 'one|two|three|four|five|six|seven|eight|nine';
const TEENS = 'ten|eleven|twelve|(?:thir|four|fif|six|seven|eigh|nine)teen';
const AGE = `(?:\\d{1,3}|(?:twen|thir|for|fif|six|seven|eigh|nine)ty(?:-(?:${UNITS}))?|${TEENS}|${UNITS})`;
const KINSHIP = `(?:(?:elder|older|eldest|oldest|younger|youngest|little|only|twin) )?(?<kin>${[...KIN].join('|')})`;
const ROLE = `(?:(?:old|young|village|town|ship's|royal|court|retired|local) )?(?:${[...ROLES].join('|')})`;
const NAME = String.raw`(?:(?:Mrs?|Ms|Dr)\. )?\p{Lu}[\p{L}\p{M}-]+(?: \p{Lu}[\p{L}\p{M}-]+){0,3}`;
/** A subject's description ends here, and not in "blue with cold" or "the baker's dog". */
const END = String.raw`(?= ?[,.;:!—]|--| and (?!\p{Lu}))`;
/** An apposition ends here. After "A, the baker, and B" it might be the second item of a list. */
const CLOSE = String.raw`(?=[.;!]|,(?! (?:and|or) (?:the |an? |his |her |\p{Lu})| the | an? | \p{Lu}))`;
const HAS = String.raw`(?: had| has|, (?:an?|the) (?:[a-z-]+,? ){0,2}(?:man|woman|girl|boy|child) with)`;

/** What someone has "on his coat" or "stuck to her sleeve" need not be their own. */
const ELSEWHERE = String.raw` (?:(?:stuck|caught|clinging|tangled|wound|wrapped|painted|tattooed|fixed|trained)\b|(?:all over|on|in|inside|between|under|across|around|over) (?:his|her|their|its|the|my|your|him|them|me|you)\b(?! head))`;

interface Rule {
  /** A relation takes its field from the kinship word instead. */
  field?: string;
  /** Matches the text straight after the name. */
  after?: RegExp;
  /** Matches the text straight before it. */
  before?: RegExp;
}

const after = (source: string): RegExp => new RegExp(`^${source}`, 'u');
const before = (source: string): RegExp => new RegExp(`(?<![\\p{L}-])${source}$`, 'u');

function colourRules(field: string, noun: string, colour: string, adjective: string): Rule[] {
  const other = `(?:${LOOK}[a-z-]+ (?:hair|eyes|skin) and )?`;
  return [
    { field, after: after(`'s ${noun} (?:were|are|was|is) (?:an? )?(?<value>${colour})${END}`) },
    { field, after: after(`'s ${LOOK}(?<value>${colour}) ${noun}\\b`) },
    { field, after: after(`${HAS} ${other}${LOOK}(?<value>${colour}) ${noun}\\b(?!${ELSEWHERE})`) },
    { field, before: before(`(?<value>${colour})-${adjective} `), after: after("(?!'s)") },
  ];
}

const RULES: Rule[] = [
  ...colourRules('Eyes', 'eyes', EYE, 'eyed'),
  ...colourRules('Hair', 'hair', HAIR, 'haired'),
  {
    field: 'Age',
    after: after(`(?: was| is|,) (?:only |just |now )?(?<value>${AGE}) years (?:old|of age)(?! when)`),
  },
  { field: 'Age', after: after(`, aged (?<value>${AGE})${END}`) },
  { field: 'Age', after: after(`(?: was| is) (?<value>(?!one)${AGE})(?=[.;]|, | and [a-z])(?!.\\d)`) },
  { field: 'Age', before: before(`(?<value>${AGE})-year-old `), after: after("(?!'s)") },
  { field: 'Role', after: after(`, (?:the|an?) (?<value>${ROLE})${CLOSE}`) },
  { field: 'Role', after: after(`(?: was| is) (?:the|an?) (?<value>${ROLE})${END}`) },
  { field: 'Role', after: after(`, (?:the )?(?<value>\\p{Lu}\\p{Ll}+ of (?:the )?${NAME})(?=[,.;!])`) },
  { after: after(`, (?<value>${NAME})'s ${KINSHIP}${CLOSE}`) },
  { after: after(`, (?:the |an? )?${KINSHIP} (?:of|to) (?<value>${NAME})(?: of ${NAME})?${CLOSE}`) },
  { after: after(`(?: was| is) (?<value>${NAME})'s ${KINSHIP}${END}`) },
  { after: after(`(?: was| is) (?:the |an? )?${KINSHIP} (?:of|to) (?<value>${NAME})${END}`) },
  { before: before(`(?<value>${NAME})'s ${KINSHIP} `), after: after("(?!'s)") },
  {
    before: before(`(?<!(?:are|were|am|'re|'m) )(?<value>${NAME})'s ${KINSHIP}, `),
    after: after(`${CLOSE}(?!.["”])`),
  },
];

/**
 * "Anna hugged her brother Tom": the sentence opens with the only person whom "her" could mean, and holds nothing else
 * but plain words.
 */
const OWN_KIN = new RegExp(
  String.raw`^\s*(?<value>${NAME}) (?<between>(?:[a-z]+ ){1,5})(?<owner>his|her) ${KINSHIP}(?<comma>,?) $`,
  'u',
);
const SOMEONE_ELSE =
  /\b(?:he|she|him|her|his|they|them|their|i|me|you|we|us|who|that|an?|the|one|of|for|was|is)\b/;

function ownKin(lead: string, trail: string): Trait | undefined {
  const { value, between = '', owner, kin = '', comma } = OWN_KIN.exec(lead)?.groups ?? {};
  if (value === undefined || SOMEONE_ELSE.test(between) || trail.startsWith("'s")) return undefined;
  if (comma && !new RegExp(`^${CLOSE}`, 'u').test(trail)) return undefined;
  return { field: `${capitalise(kin)} of`, value, owner: owner === 'his' ? 'male' : 'female' };
}

/** A sentence that supposes, denies, asks or looks back states nothing about today. */
const UNSURE =
  /\b(?:if|unless|whether|when|until|before|since|wish(?:ed)?|suppos\w+|imagin\w+|pretend\w*|dream\w*|thought|think|believed?|claim\w*|perhaps|maybe|not|never|nor|neither|once|though|like|than)\b|n't/i;
/** The name is the tail of a longer phrase or list, which the description may be about. */
const EMBEDDED = /(?:\b(?:of|and|or|than)|\p{Lu}\p{Ll}+,) $/u;
const WINDOW = 240;

const tidy = (text: string): string => text.replace(/[*_]/g, '').replace(/\s+/g, ' ').replaceAll('’', "'");

/** A cheap test that spares most names the rules. */
function mayHaveTrait(tokens: readonly Token[], first: number, last: number): boolean {
  const previous = tokens[first - 1]?.lower ?? '';
  if (KIN.has(previous) || /-(?:eyed|haired|old)$/.test(previous)) return true;
  const next = tokens[last + 1];
  if (!next || !(next.gap === ', ' || tokens[last]?.ending || /^(?:was|is|had|has)$/.test(next.lower)))
    return false;
  if (next.gap === ', ' && tokens.slice(last + 2, last + 4).some(({ lower }) => lower === 'of')) return true;
  // A trait is stated within one sentence.
  for (let at = last + 1; at < last + 10; at++) {
    const token = tokens[at];
    if (!token || (token.opens && /[.!?]/.test(token.gap))) break;
    if (KIN.has(token.lower) || ROLES.has(token.lower) || TRAIT_WORD.test(token.lower)) return true;
  }
  return false;
}

const TRAIT_WORD = new RegExp(`^(?:eyes|hair|${AGE})$`);

/** What an English sentence plainly says of the name that runs from token `first` to token `last`. */
export function traitsAround(
  text: string,
  tokens: readonly Token[],
  first: number,
  last: number,
): Trait[] | undefined {
  if (!mayHaveTrait(tokens, first, last)) return undefined;
  const from = tokens[first]?.from ?? 0;
  const to = tokens[last]?.to ?? 0;
  const lead =
    tidy(text.slice(Math.max(0, from - WINDOW), from))
      .slice(-100)
      .split(/(?<!\b(?:Mrs?|Ms|Dr))[.!?]/)
      .at(-1) ?? '';
  const trail = tidy(text.slice(to, to + WINDOW)).slice(0, 120);
  if (UNSURE.test(lead) || /^[^.!]*\?/.test(trail)) return undefined;
  const traits = [ownKin(lead, trail) ?? []].flat();
  for (const rule of RULES) {
    const following = rule.after?.exec(trail);
    if (!following) continue;
    const groups = (rule.before ? rule.before.exec(lead) : following)?.groups;
    if (!groups?.value || (!rule.before && !trail.startsWith("'s") && EMBEDDED.test(lead))) continue;
    traits.push({ field: rule.field ?? `${capitalise(groups.kin ?? '')} of`, value: groups.value });
  }
  return traits.length > 0 ? traits : undefined;
}
