// Who a name or a pronoun stands for.
import type { Work } from '../../pace';
import { ENGLISH } from '../../archivist/words/english';
import { KIN, ROLES } from '../../archivist/words/english-nouns';
import { wordMap, type Gender } from '../../archivist/words/language';
import type { Entry } from '../../entry';
import { wordSet } from '../../names';
import { onceEach, type Paragraph } from './paragraphs';
import { holding, shapeOfAll, wordCount, type Sentence, type Word } from './sentences';

/** An entry's position, or the name of someone who has no entry. */
export type Person = number | string;

const PRONOUNS = wordMap<Gender>(['male', 'he him his himself'], ['female', 'she her hers herself']);
const GENDERED = wordMap<Gender>(
  [
    'male',
    `male m man boy lad gentleman fellow guy youth lord king prince duke count earl baron emperor master father dad
     papa son brother husband uncle nephew grandfather grandson stepfather monk boyfriend bridegroom widower
     pa poppa daddy grandpa grandpapa grandad granddad gramps grampa`,
  ],
  [
    'female',
    `female f woman girl lass lady maid maiden queen princess duchess countess baroness empress mistress mother mum
     mom mamma daughter sister wife aunt niece grandmother granddaughter stepmother widow nun girlfriend bride
     hostess waitress actress governess priestess ma mummy mommy momma mammy maman gran granny grandma grandmamma nana`,
  ],
);
const BEINGS = wordSet(`
  child baby infant toddler kid stranger newcomer visitor guest host friend companion partner lover rival enemy
  neighbour neighbor figure person someone somebody other another prisoner captive patient victim corpse body rider
  officer attacker opponent intruder customer passenger leader elder creature beast animal dog hound puppy cat kitten
  horse mare stallion pony wolf dragon bird doll ghost troll orc goblin elf dwarf demon monster giant lion tiger fox
  bear owl snake serpent witness suspect client colleague boss manager barista cashier cop agent assistant intern teenager
  teen occupant tenant resident applicant defendant attendant bouncer paramedic coach coworker co-worker ex fiancé
  fiancée lodger shopper caller owner stepsister stepbrother`);
/** Endings that make a word for a person: therapist, roommate, technician. */
const PERSON_ENDING =
  /^(?:[a-z]{3,}(?:(?<!check|play|short|black)[lnrpct]ist|ician|woman|keeper|worker)|[a-z]{3,}(?<!hu|ger|ro|tto|talis)man|(?:room|flat|house|class|team|cell|ship|work|in)mate)$/;

const GENDER_KEY = /^(?:gender|sex|pronouns?)$/i;
/** A pronoun that can only be the person just named: "Elena shook her head", "Elena knew that she". */
const OWN_PRONOUN =
  /^(?:[^\p{Lu}"“”.!?]{0,50}?(?:\b(s?he|himself|herself)|(?:,|\b(?:shook|shrugged|cleared|bit|rubbed|folded|raised|narrowed|closed|opened)) (his|her))|[^\p{Lu}"“”.!?]{0,60}\. (He|She))\b/u;
/** The subject looks at or handles someone else. */
const TOWARDS_ANOTHER = holding(String.raw`
  into at upon about meet\w* met saw sees? seen seeing notic\w+ admir\w+ lov\w+ lik\w+ hat(?:ed|es) envi\w+ stud\w+
  search\w+ watch\w+ avoid\w+ caught held read kiss\w+ strok\w+ caress\w+ grabb\w+ seiz\w+ smel\w+ prais\w+ felt
  found recogni\w+ remember\w+ want\w* covet\w*`);
/** Whatever is newly seen may be what the next sentence describes. */
const MEETS_SOMEONE =
  /(?<![^ ])(?:beheld|saw|sees|met|meets|noticed|found|faced|spotted|passed|(?:looked|stared|gazed) at) an? |(?<![^ ])(?:interview|question|thank|greet|ask|hugg?|kiss|tipp?|arrest)(?:ed|e?s) (?:the|an?) (?!question)|(?:over|into|beside) the (?:cot|crib|cradle|pram|stroller|stretcher|gurney|coffin) /;
const OPENING_PHRASE =
  /^(?:(?:with |\w+ing (?:\w+ )?)(?:his|her) (?:[a-z-]+ ){1,6}|(?:his|her) (?:[a-z-]+ ){0,3}(?:eyes|hair) (?:\w+ing|wide|bright|shut|loose|wild|wet|cold|hard|alight|ablaze) (?:[a-z-]+ ){0,4}), (?=[@#] (?!'s))/;
const GLARES_AT = /^@ (?:glar|scowl|frown|grinn?|smil|turn|round|nodd?)(?:ed|e?s) (?:at|to|on) [@#] , $/;
const LOOKING = /^(?:[a-z-]+ ){0,3}eyes (?:\w+ing|hard|cold|bright|narrowed|fierce|alight|ablaze) /;
const SENTENCES_BACK = 3;

export const isBeing = (shape: string): boolean =>
  BEINGS.has(shape) ||
  PERSON_ENDING.test(shape) ||
  ROLES.has(shape) ||
  KIN.has(shape) ||
  (shape.length > 1 && GENDERED.has(shape));

const votesIn = onceEach(({ text, namings }) =>
  namings.flatMap(({ person, from, to }) => {
    // Only a name that starts a clause is likely to be what a pronoun goes back to.
    if (
      person === undefined ||
      /(?<!\b(?:and|but|then|when|as|said))(?<=\p{Ll}) $/iu.test(text.slice(Math.max(0, from - 6), from))
    )
      return [];
    const match = /^['’]/.test(text.charAt(to)) ? null : OWN_PRONOUN.exec(text.slice(to, to + 80));
    if (!match || /\b(?:him|her|the \w+man)\b./.test(match[0])) return [];
    const gender = PRONOUNS.get((match[1] ?? match[2] ?? match[3] ?? '').toLowerCase());
    return gender ? [{ person, gender }] : [];
  }),
);

function statedGender({ name, aliases, fields }: Entry): Gender | undefined {
  const firstWord = (text: string) => /\p{L}+/u.exec(text.toLowerCase())?.[0] ?? '';
  return [
    ...Object.entries(fields).map(([key, value]) => {
      if (GENDER_KEY.test(key)) return GENDERED.get(firstWord(value)) ?? PRONOUNS.get(firstWord(value));
      return /^\w+ of$/.test(key) ? GENDERED.get(firstWord(key)) : undefined;
    }),
    ...[name, ...aliases].map((each) => ENGLISH.titles.get(firstWord(each))?.gender),
  ].find(Boolean);
}

/** The characters, with each one's sex as the lore states it or the book's pronouns show it. */
export class Cast {
  private constructor(private readonly genders: readonly (Gender | undefined)[]) {}

  static *of(entries: readonly Entry[], paragraphs: readonly Paragraph[]): Work<Cast> {
    const votes = entries.map(() => ({ male: 0, female: 0 }));
    for (const { reading } of paragraphs) {
      for (const { person, gender } of votesIn(reading)) if (votes[person]) votes[person][gender]++;
      yield;
    }
    return new Cast(
      entries.map((entry, position) => {
        const { male = 0, female = 0 } = votes[position] ?? {};
        return statedGender(entry) ?? (male > 2 * female ? 'male' : female > 2 * male ? 'female' : undefined);
      }),
    );
  }

  /** Whom a name stands for. "Mrs. Hale" is not the Hale who is a man. */
  named({ person, title, stranger }: Word): Person | undefined {
    if (person === undefined || !title?.gender) return person ?? stranger;
    const gender = this.genders[person];
    return gender === title.gender || (gender === undefined && title.use !== 'surname') ? person : undefined;
  }

  /** Whom a name or pronoun stands for, if it can be nobody else. */
  personAt(paragraph: Paragraph, sentence: Sentence, word: Word): Person | undefined {
    const gender = PRONOUNS.get(word.shape);
    if (!gender) return this.named(word);
    if (sentence.isSpoken) return undefined;
    const own = sentence.words.slice(0, sentence.words.indexOf(word));
    const clause = shapeOfAll(own.slice(-4)).replace(/.*(?:[,;—] |(?<![^ ])(?:and|but|with) )/, '');
    const isObject =
      !/^s?he$/.test(word.shape) && TOWARDS_ANOTHER.test(clause) && !sentence.shape.includes(' beard ');
    if (isDoneForAnother(sentence, word)) return undefined;
    const ahead = isObject ? undefined : (subjectAhead(sentence, word) ?? subjectBehind(sentence, word));
    if (ahead) return (this.genderOf(ahead) ?? gender) === gender ? this.named(ahead) : undefined;
    for (const words of [own, ...narrationBefore(paragraph, sentence)]) {
      const candidates = words.filter((each, at) => this.mayBe(each, gender, words[at - 1], words[at + 1]));
      const name = candidates.find(({ shape }) => !PRONOUNS.has(shape));
      if (candidates.some((each) => this.isSomeoneElse(each, name, words))) return undefined;
      if (words !== own && MEETS_SOMEONE.test(shapeOfAll(words))) return undefined;
      if (!name) continue;
      const person = this.named(name);
      const isSubject = words.find(({ shape }) => /^(?:[@#]|s?he|i|we|they)$/.test(shape)) === name;
      if (person === undefined || (isObject && isSubject)) return undefined;
      return isSubject || this.genderOf(name) === gender ? person : undefined;
    }
    return undefined;
  }

  private genderOf({ title, person }: Word): Gender | undefined {
    return title?.gender ?? this.genders[person ?? -1];
  }

  private mayBe(word: Word, gender: Gender, previous: Word | undefined, next: Word | undefined): boolean {
    const { shape } = word;
    if (PRONOUNS.has(shape)) return PRONOUNS.get(shape) === gender;
    if (shape === '@' || shape === '#') return (this.genderOf(word) ?? gender) === gender;
    // "Her body" and "the other door" are nobody new.
    if (/^(?:body|figure)$/.test(shape) && PRONOUNS.has(previous?.shape ?? '')) return false;
    if (/^(?:an)?other$/.test(shape) && /^\p{L}/u.test(next?.shape ?? '')) return false;
    return isBeing(shape) && (GENDERED.get(shape) ?? gender) === gender;
  }

  /** Whether a word shows a second person of that sex: "Elena looked at her", "She looked at Elena". */
  private isSomeoneElse(word: Word, name: Word | undefined, words: readonly Word[]): boolean {
    if (!PRONOUNS.has(word.shape))
      return (
        word !== name && (!name || this.named(word) === undefined || this.named(word) !== this.named(name))
      );
    if (/^s?he$/.test(word.shape)) return name !== undefined && word.from < name.from;
    const [previous, next] = [-1, 1].map((step) => words[words.indexOf(word) + step]?.shape ?? '.');
    const standsAlone = !/^\p{L}/u.test(next ?? '') || ENGLISH.stopWords.has(next ?? '');
    if (word.shape === 'him' || (word.shape === 'her' && standsAlone))
      return !/^(?:behind|around|round|before|beneath|above|about)$/.test(previous ?? '');
    return /^(?:took|takes|touched|kissed|squeezed|caught|met|by|to) (?:hand|arm|cheek|gaze|side)/.test(
      `${previous} ${next}`,
    );
  }
}

/** The name that an opening phrase leads up to: "Her eyes wide, Elena backed away". */
function subjectAhead({ words, shape }: Sentence, pronoun: Word): Word | undefined {
  const phrase = OPENING_PHRASE.exec(shape)?.[0];
  const name = phrase === undefined ? undefined : words[wordCount(phrase)];
  return name && pronoun.from < name.from ? name : undefined;
}

/** The subject, where grammar leaves no choice: "Elena glared at Tamsin, her eyes hard", "… and wiped her own eyes". */
function subjectBehind({ words }: Sentence, pronoun: Word): Word | undefined {
  const at = words.indexOf(pronoun);
  const [lead, trail] = [shapeOfAll(words.slice(0, at)), shapeOfAll(words.slice(at + 1))];
  const isBound = trail.startsWith('own ')
    ? /^@ (?!'s|and )(?:(?!(?:and|but|,|as|while) [@#] )\S+ )+$/.test(lead)
    : GLARES_AT.test(lead) && LOOKING.test(trail);
  return isBound ? words[0] : undefined;
}

/** "Elena braided her hair for her", "Elena wiped her eyes and told her to be brave". */
function isDoneForAnother({ words }: Sentence, pronoun: Word): boolean {
  return /^(?:her (?:[a-z-]+ ){1,8}(?:for her [.,;]|and (?:told|tells) her (?:to|not|that|she) )|his (?:[a-z-]+ ){1,8}(?:for him [.,;]|and (?:told|tells) him ))/.test(
    shapeOfAll(words.slice(words.indexOf(pronoun))),
  );
}

/** The last few sentences of narration, nearest first. Only an unbroken run of it leads into the paragraph above. */
function narrationBefore({ reading, previous }: Paragraph, sentence: Sentence): Word[][] {
  const own = reading.sentences.slice(0, reading.sentences.indexOf(sentence));
  const above = previous?.reading.sentences ?? [];
  const isUnbroken = [...above, ...reading.sentences].every(({ isSpoken }) => !isSpoken);
  return [...(isUnbroken ? above : []), ...own]
    .filter(({ isSpoken }) => !isSpoken)
    .slice(-SENTENCES_BACK)
    .reverse()
    .map(({ words }) => words);
}
