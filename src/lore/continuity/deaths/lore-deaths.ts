// When the lore says that someone is dead.
import type { Book } from '../../book';
import type { Statement } from '../../changes/statement';
import type { Entry, Place } from '../../entry';
import { datedValues } from '../../facts';
import { keyOf, writtenUp } from '../reading/written-up';

/** One turn in a character's fortunes. */
export interface Fate {
  isDead: boolean;
  /** The position of its chapter, if the lore names one. */
  since: number | undefined;
  place: Place;
  field?: Statement;
  /** The chapter as the field spells it. */
  reference?: string;
}

const STATUS_KEY = /^(?:(?:current|life|vital)?status|state|fate|condition)$/;
const DEATH_KEY =
  /^(?:died|dies|death|dead|deceased|killed|isdead|(?:dateof|chapterof)death|death(?:date|chapter)|(?:died|dies|killed)(?:in|on))$/;
const ALIVE_KEY = /^(?:is)?(?:alive|living)$/;
const DEAD =
  /^[\W_]*(?:(?:now|is|was|long) )?(?:dead|deceased|die[ds]|killed|murdered|slain|executed|drowned|assassinated)\b(?! (?:tired|drunk|set|inside|to|the|an?|his|her)\b)/i;
const DOUBT =
  /\?|\b(?:presum|believ|thought|suppos|rumou?r|alleg|apparent|official|fake|feign|staged|maybe|possibl|probabl|or\b|not\b|unknown|tb[acd]\b)/i;
const NO = /^[\W_]*(?:(?:no|false|none|never|n\/a|null|alive|living|still)\b.*)?$/i;
/** The dead who walk by design. */
const UNDEAD =
  /\b(?:ghost|undead|vampire|revenant|zombie|lich|wraith|spectre|specter|resurrect\w*|revived|reanimated)\b/i;
const CHAPTER =
  /\b(?:(?:book|part|volume) [\w-]+,? )?(?:chapter |chap\.? ?|ch\.? ?)(?:\d+|[a-z]+(?:-[a-z]+)?)\b|\b(?:prologue|epilogue)\b/i;
const TOLD = new RegExp(
  String.raw`(?<=^|[.!?]\s+)(?:(?:S?he|He) )?(?:(?:is|was) )?(?:died|dies|killed|murdered|executed|slain)(?: (?:in|at|by|of|during) [^.!?;]{0,60}?)?(?: in| \()\s?(${CHAPTER.source})`,
  'dim',
);
export const MAY_BE_DEAD =
  /\b(?:dead|death|deceased|die[ds]|killed|murdered|slain|executed|drowned|assassinated|alive|living)|isdead|isalive|_death/i;

function referenceIn(book: Book, value: string, isBare: boolean): string | undefined {
  const rest =
    /^(?:\w+ )?(?:in|since|from|as of) (.+)/i.exec(value)?.[1] ??
    (isBare && /\D/.test(value) ? value : undefined);
  return rest !== undefined && book.positionOf(rest) < Infinity ? rest : CHAPTER.exec(value)?.[0];
}

function fatesIn(book: Book, field: Statement): Fate[] {
  const key = keyOf(field);
  if (![STATUS_KEY, DEATH_KEY, ALIVE_KEY].some((pattern) => pattern.test(key))) return [];
  return datedValues(field.value)
    .flatMap((dated) =>
      dated.since === undefined && STATUS_KEY.test(key)
        ? dated.value.split(/[;,] (?=dead|die[ds])/i).map((value) => ({ value, since: undefined }))
        : dated,
    )
    .map(({ value, since }) => {
      const isDead = STATUS_KEY.test(key)
        ? DEAD.test(value)
        : ALIVE_KEY.test(key)
          ? /^(?:no|false)\b/i.test(value)
          : !NO.test(value);
      const reference =
        since ??
        (key.includes('chapter') && /^\d+$/.test(value)
          ? value
          : referenceIn(book, value, DEATH_KEY.test(key)));
      return {
        isDead: isDead && !DOUBT.test(value),
        since: reference === undefined ? undefined : book.positionOf(reference),
        place: field,
        field,
        reference,
      };
    });
}

/** Undefined for a ghost or the like, who may act whether dead or not. */
export function fatesOf(book: Book, entry: Entry): Fate[] | undefined {
  const { fields, prose } = writtenUp(book, entry);
  const natures = fields.filter((field) =>
    /^(?:status|state|fate|species|race|type|kind|role|nature)$/.test(keyOf(field)),
  );
  const isUndead = natures.some(({ value }) =>
    datedValues(value).some((each) => each.since === undefined && UNDEAD.test(each.value)),
  );
  if (
    isUndead ||
    prose.some(({ text }) => /\b(?:as|is|now) an? (?:ghost|spirit|vampire|revenant)\b/i.test(text))
  )
    return undefined;
  const stated = fields.flatMap((field) => fatesIn(book, field));
  const told = prose.flatMap(({ text, file, from }): Fate[] => {
    const match = TOLD.exec(text);
    if (!match?.[1]) return [];
    const place = { file, from: from + match.index, to: from + match.index + match[0].length };
    return [{ isDead: true, since: book.positionOf(match[1]), place }];
  });
  const all = [...stated, ...told];
  // "Status: dead" beside "Died: Chapter 9" is one death.
  return all.some(({ isDead, since }) => isDead && since !== undefined)
    ? all.filter(({ since }) => since !== undefined)
    : all;
}
