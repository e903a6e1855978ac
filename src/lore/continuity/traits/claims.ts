// What a paragraph says of how someone looks, and the word that says whom it is about.
import { isBeing } from '../reading/cast';
import { onceEach } from '../reading/paragraphs';
import { anyOf, holding, shapeOfAll, wordCount, type Sentence, type Word } from '../reading/sentences';
import {
  ageIn,
  colourIn,
  FEATURES,
  modifiersFrom,
  NUMBER,
  SCARRED,
  sideIn,
  type Coloured,
  type Look,
} from './looks';

export interface Claim {
  look: Look;
  sentence: Sentence;
  /** A name or a pronoun. */
  owner: Word;
}

type Found = Omit<Claim, 'sentence'> | undefined;

const MAY_DESCRIBE = new RegExp(
  String.raw`\b(?:${[...FEATURES.keys()].join('|')}|eyed|haired|headed|bearded|blonde?|brunette|redhead|scar|handed|aged?|years?.old|just turned)\b|, \d\d,|\b(?:was|is) (?:only |just |now )?${NUMBER}[.,;]`,
  'i',
);

const WHO = '(?<![^ ])(?<!(?:^| )(?:of|than|like|[@#] and) )(?<who>[@#]|s?he)';
const WHOSE = "(?<![^ ])(?:(?<who>[@#]) (?:'s|(?:, )?whose)|(?<their>his|her))";
const SOME = (most: number) =>
  String.raw`(?:(?!(?:not|no|never|of|to|for|at|by|in|with|who|that) )[a-z,-]+ ){0,${most}}`;
const BODY = anyOf(
  'hair curls eyes skin face complexion beard nose chin jaw cheeks cheekbones brows? lips mouth teeth smile freckles shoulders features',
);
/** "her pale face and blue eyes", "a mop of red hair". */
const BETWEEN = `(?:(?:an? )?${SOME(3)}${BODY} (?:, and |, |and )){0,3}(?:(?:an? |the )?${SOME(2)}${anyOf('mop mane shock mass head tangle cloud halo crown crop thatch fall curtain cascade pair')} of )?`;
const GAZES = anyOf(
  String.raw`look\w+ star\w+ gaz\w+ glar\w+ glanc\w+ peer\w+ regard\w+ watch\w+ stud\w+ survey\w+ fix\w+ ey(?:ed|es) consider\w+`,
);

const ending = (source: string) => new RegExp(`${source}$`, 'd');
const POSSESSED = ending(`${WHOSE} ${BETWEEN}`);
const DESCRIBED = [
  `${WHO} (?:also |still )?(?:had|has|possessed|(?:had|has) inherited) (?:the |an? |(?:his|her) \\w+ 's )?`,
  `${WHO} (?:,|was|is) (?:an? |the )?${SOME(7)}with (?:an? )?`,
  `${WHO} ${GAZES} (?:(?:up|down|back|at|him|her|them|me|us|it|[@#]|\\w+ly) ){0,4}(?:with|through|out of) (?:those )?`,
  `${WHO} (?:raised|lifted|turned|opened|narrowed|lowered|blinked|rolled|fixed) `,
].map((source) => ending(source + BETWEEN));
/** "Elena turned, blue eyes blazing". */
const ABSOLUTE = new RegExp(
  String.raw`(?:^(?:\w+ )?|(?<![@#] )and )(?<who>[@#]|s?he) (?:(?![@#]|(?:him|her|them|the|an?) )[a-z-]+ |an? (?:eye)?brow |an? shoulder ){0,5}, $`,
  'd',
);
/** Hair that is "on his coat" need not be his. */
const ELSEWHERE =
  /^(?:stuck|caught|clinging|wrapped|painted|tattooed|(?:all over|on|in|between|across|around) (?:his|her|their|the|him|them) (?!head|face|an? ))/;
const OWN_FACE =
  /^(?:back |(?:had |has )?(?:fell|falls|fallen|hung|hangs|slipped|slips) )?(?:behind|from|out of|off|away from|across|over|into) (?:(?<their>his|her)|(?<who>@) 's) (?:ears?|face|eyes|forehead|brow|cheek) /d;
const COPULA =
  '(?:(?:, )?(?:which|that) )?(?:were|was|are|is|remained) |(?:[a-z]+ed |shone )?[,—] |(?:hung|fell|tumbled|spilled) (?:in )?|(?:shone|shine|(?:sparkl|twinkl|blaz)ed?|(?:glitter|flash|gleam|glint)(?:ed)?) (?=(?:\\w+ )?(?:blue|green|brown|hazel) )';
const MEASURE = anyOf('shade colou?r tangle mass mop shock riot');
/** What may stand between a feature and its colour. */
const LINK = new RegExp(
  String.raw`^(?:${COPULA})?(?:${anyOf('still as so an? the of quite just indeed')} ){0,3}(?:(?:\w+ )?${MEASURE} of )?`,
);
/** "Painted her eyes blue" tells what was done to them. */
const TREATS = /(?<![^ ])(?:paint|dy|colou?r|stain|tint|lin|rimm|shadow|powder|turn)(?:ed|e?s) $/;
const ACCESSORY = /^(?:ribbons?|nets?|pins?|bands?|clips?|brush|dye|scarf|shawl|cloth) /;
/** How many words on either side of a feature are read. */
const REACH = 24;
/** A colour ends here, and not in "red from crying" or "gold in the sunset". */
const COLOUR_ENDS =
  /^(?:$|[.,;:!—] |(?:and|but|as|like|that|today) |(?:in )?(?:colou?r|shade) |(?:curls|waves|ringlets) )/;
const PASSING = holding(String.raw`
  (?:the|that|this|\w+ing|dim|low)_light (?:\w+light|firelit|sunlit|moonlit) sun\w* fire flames? glow\w* shadows? dusk dawn gloom darkness \w*lamps? neon strobes? glare moon reflect\w+ almost nearly moment
  instant suddenly with_(?:rage|fury|anger|envy|jealousy|desire|dust|flour|ash|snow|frost|blood|soot|rain|sweat|water)`);
/** Wet hair is darker than it is, and a black eye is a bruise. */
const WET = holding('wet');
const BRUISED = holding(String.raw`bruis\w+ swollen fad\w+ fight punch\w* (?:split|fat)_lip broken_nose`);
/** The trait is somebody's by comparison, or is denied. */
const COMPARED =
  /(?<![^ ])(?:like|unlike|than|not|nor|without|has|have|had|inherited|shared|lacked|of those|same as) $/;

function ownerIn(pattern: RegExp, words: readonly Word[]): Word | undefined {
  const shape = shapeOfAll(words);
  const groups = pattern.exec(shape)?.indices?.groups;
  const start = (groups?.who ?? groups?.their)?.[0];
  return start === undefined ? undefined : words[wordCount(shape.slice(0, start))];
}

/** The name in "of Elena", unless it goes on to "’s sister". */
function ownerAfter(trail: readonly Word[]): Word | undefined {
  return /^of [@#] (?!'s)/.test(shapeOfAll(trail.slice(0, 3))) ? trail[1] : undefined;
}

function describedOwner(lead: readonly Word[], trail: readonly Word[]): Word | undefined {
  const [before, after] = [shapeOfAll(lead), shapeOfAll(trail)];
  if (/(?:^| )the $/.test(before) && ownerAfter(trail)) return ownerAfter(trail);
  if (
    /(?:lock|strand|wisp|curl|tendril)s? of $|(?:pushed|brushed|swept|shook|tucked) (?:the )?$/.test(before)
  )
    return ownerIn(OWN_FACE, trail);
  if (
    /^(?:\w+ing|wide|bright|alight|ablaze|cold|hard|full|fixed|narrowed|loose|wild) /.test(after) &&
    ABSOLUTE.test(before)
  )
    return ownerIn(ABSOLUTE, lead);
  if (ELSEWHERE.test(after)) return undefined;
  const owner = DESCRIBED.map((pattern) => ownerIn(pattern, lead)).find(Boolean);
  if (!owner) return undefined;
  const between = lead.slice(lead.indexOf(owner) + 1);
  // In "Elena was following a man with red hair" the man is someone else.
  const isAnother =
    between.some(({ shape }) => isBeing(shape)) &&
    !/^(?:(?:,|was|is) (?:an?|the) |ha[ds] (?:inherited )?h)/.test(shapeOfAll(between));
  const isList = between[0]?.shape === ',' && /^, (?:and|or) /.test(after);
  return isAnother || isList ? undefined : owner;
}

/** The colour in "were a pale blue", ", blue and cold," or "the colour of slate". */
function predicate(trail: readonly Word[], topic: Coloured, text: string): Look | undefined {
  const link = LINK.exec(shapeOfAll(trail))?.[0] ?? '';
  const modifiers = modifiersFrom(trail, wordCount(link), 1);
  const look = colourIn(modifiers, topic, text);
  if (!look) return undefined;
  const after = shapeOfAll(trail.filter(({ from }) => from >= look.to));
  // Eyes that are "black as night" tell of a mood.
  const isMood = topic === 'eyes' && look.values.includes('black') && /^(?:as (?!ever)|like )/.test(after);
  const isTurning = /^(?:go|turn|gett|grow)ing$/.test(modifiers[0]?.shape ?? '');
  return COLOUR_ENDS.test(after) && !isMood && !isTurning ? look : undefined;
}

/** The colour in "the blue of Elena’s eyes" or "how blue her eyes were". `lead` ends before the owner. */
function quality(lead: readonly Word[], topic: Coloured, text: string): Look | undefined {
  if (/(?:^| )how [a-z-]+ $/.test(shapeOfAll(lead))) return colourIn(lead.slice(-1), topic, text);
  const isQuality = /(?:^| )the (?:[a-z-]+ ){0,2}(?!white |dark )[a-z-]+ of $/.test(shapeOfAll(lead));
  return isQuality ? colourIn(lead.slice(-2, -1), topic, text) : undefined;
}

/** Whether the colour is put down to the light, a mood or dirt, up to where the sentence goes on to something else. */
function isPassing({ words }: Sentence, look: Look): boolean {
  const next = words.findIndex(
    ({ shape, from }, at) =>
      from > look.to && shape === 'and' && /ed$|^shone$/.test(words[at + 1]?.shape ?? ''),
  );
  const told = shapeOfAll(next < 0 ? words : words.slice(0, next));
  // A likeness names the colour, and does not cause it.
  const plain = told.replace(/(?<=(?:blue|green|brown|grey|gray) )as (?:an?|the) [^,.;]*|^for a moment /, '');
  return PASSING.test(plain) || (look.topic !== 'eyes' && WET.test(plain));
}

function featureClaim(sentence: Sentence, at: number, text: string, next?: Sentence): Found {
  const { words } = sentence;
  const noun = words[at]?.shape ?? '';
  const topic = FEATURES.get(noun);
  if (!topic) return undefined;
  const modifiers = modifiersFrom(words, at - 1, -1);
  const lead = words.slice(Math.max(0, at - modifiers.length - REACH), at - modifiers.length);
  const trail = words.slice(at + 1, at + REACH);
  const possessor = ownerIn(POSSESSED, lead);
  const before = possessor ? lead.slice(0, lead.indexOf(possessor)) : [];
  if (COMPARED.test(shapeOfAll(before)) || ACCESSORY.test(shapeOfAll(trail))) return undefined;
  const owner = possessor ?? (noun === 'head' ? undefined : describedOwner(lead, trail));
  if (!owner) return undefined;
  const stated = colourIn(modifiers, topic, text);
  if (stated?.words === 'black' && topic === 'eyes' && BRUISED.test(sentence.shape)) return undefined;
  if (
    stated &&
    topic === 'hair' &&
    /(?<![^ ])(?:wash(?:es|ed)? out|dried to|dries to) /.test(shapeOfAll(trail))
  )
    return undefined;
  if (stated || noun === 'head' || noun === 'gaze') return stated && { owner, look: stated };
  // "... opened her eyes. They were blue."
  const carried =
    shapeOfAll(trail) === '. ' && /^(?:they|it) (?:were|was|are|is) /.test(next?.shape ?? '')
      ? next
      : undefined;
  const named = quality(before, topic, text);
  if (named && /(?:caught|catches|brought out|brings out|matche[ds]) the /.test(shapeOfAll(before)))
    return { owner, look: named };
  const look = named ?? predicate(carried?.words.slice(1) ?? trail, topic, text);
  return look && !isPassing(carried ?? sentence, look) && !TREATS.test(shapeOfAll(before))
    ? { owner, look }
    : undefined;
}

const IS = ending(`${WHO} (?:,|was|is) (?:an? |the )?${SOME(5)}`);

/** The person in "blue-eyed Elena", "Elena was tall and blue-eyed" or "Elena, a blue-eyed girl,". */
function epithetOwner(words: readonly Word[], at: number): Word | undefined {
  const rest = words.slice(at + Math.max(1, modifiersFrom(words, at, 1).length));
  const after = shapeOfAll(rest);
  // "Little three-year-old Elena" may be named after the other.
  const isNamesake = modifiersFrom(words, at, -1).some(({ shape }) => shape === 'little');
  if (after.startsWith('@ ')) return /^@ (?:'s|would) /.test(after) || isNamesake ? undefined : rest[0];
  if (/^(?:stare|gaze|glare|look|face) /.test(after)) return ownerIn(POSSESSED, words.slice(0, at));
  const lead = words.slice(0, at + 1 - Math.max(1, modifiersFrom(words, at, -1).length));
  const owner = ownerIn(IS, lead);
  const link = owner ? shapeOfAll(lead.slice(lead.indexOf(owner) + 1)) : '';
  const isAdjective = /^(?:,|was|is) $/.test(link) && COLOUR_ENDS.test(after);
  const isNoun = /^(?:was|is) (?:an?|the) $/.test(link) && !/^(?:monster|one) /.test(after);
  const isApposition =
    /^, (?:an?|the) $/.test(link) && /^(?:\w+ )?(?:\. |, (?!and |or )|of |who )/.test(after);
  return isAdjective || isNoun || isApposition ? owner : undefined;
}

/** The look that one word gives: "blue-eyed", "left-handed", "ten-year-old", "redhead". */
function epithet(word: Word, next: string, text: string): Look | undefined {
  const { shape } = word;
  if (/^(?:left|right)-handed$/.test(shape)) return sideIn(word, 'hand');
  if (shape.endsWith('-year-old')) return ageIn([word], text);
  if (shape.endsWith('-eyed')) return colourIn([word], 'eyes', text);
  if (shape.endsWith('-bearded')) return colourIn([word], 'beard', text);
  const isOfHair =
    /-(?:haired|headed)$/.test(shape) ||
    (/^(?:blonde?|brunette|redhead)$/.test(shape) && !FEATURES.has(next));
  return isOfHair ? colourIn([word], 'hair', text) : undefined;
}

function epithetClaim({ words }: Sentence, at: number, text: string): Found {
  const [word, next] = [words[at], words[at + 1]];
  const look = word && epithet(word, next?.shape ?? '', text);
  const owner = look && epithetOwner(words, at);
  return owner && { owner, look };
}

const AGED = new RegExp(
  `${WHO} (?:(?:was|is|,) (?:only |just |now |barely )?(?=${NUMBER} years (?:old|of age) )|, aged? |(?<!\\d , [@#] ), (?=\\d\\d , (?![@#] ))|(?:had|has) just turned (?=${NUMBER} [.,;] )|(?:was|is) (?:only |just |now )?(?=(?!one )${NUMBER} (?:[.;] |, (?!or |maybe |perhaps |${NUMBER} ))))(?<value>${NUMBER}) `,
  'dg',
);
const AT_ANOTHER_TIME = holding(
  'when then before after until since by_the_time at_the_time that_(?:year|summer|winter) the_(?:year|day|night|summer|winter) next',
);
const SCAR = new RegExp(`scar (?:[a-z]+ ){1,3}?${WHOSE} (?<value>left|right) (?<part>${SCARRED}) `, 'dg');

/** "Elena was ten. Her father had just left": a bare age may open a memory. */
const OPENS_MEMORY = holding('had_(?:just|recently|not_yet) (?:his|her)_first that_(?:year|summer|winter)');

function* patternClaims({ words, shape }: Sentence, text: string, next?: Sentence): Generator<Found> {
  for (const match of [...shape.matchAll(AGED), ...shape.matchAll(SCAR)]) {
    const { who, their, value } = match.indices?.groups ?? {};
    const [owner, word] = [who ?? their, value].map(
      (span) => span && words[wordCount(shape.slice(0, span[0]))],
    );
    const part = match.groups?.part;
    if (!owner || !word) continue;
    if (part !== undefined) {
      if (!/(?:no|new|fresh|another|second) scar /.test(shape))
        yield { owner, look: sideIn(word, `scar on the ${part}`) };
    } else if (
      !AT_ANOTHER_TIME.test(shape.replace('after all', '')) &&
      !OPENS_MEMORY.test(next?.shape ?? '')
    ) {
      const look = ageIn([word], text);
      yield look && { owner, look };
    }
  }
}

export const claimsIn = onceEach((reading): Claim[] => {
  const { text } = reading;
  if (!MAY_DESCRIBE.test(text)) return [];
  return reading.sentences.flatMap((sentence, position, all) =>
    [
      ...sentence.words.map(
        (_, at) => featureClaim(sentence, at, text, all[position + 1]) ?? epithetClaim(sentence, at, text),
      ),
      ...patternClaims(sentence, text, all[position + 1]),
    ].flatMap((found) => (found ? { ...found, sentence } : [])),
  );
});
