// Whether words tell of the story's here and now, and not of a memory, dream, picture, letter or supposition.
import type { Book } from '../../book';
import { QUOTE_MARK } from '../../prose';
import { onceEach, type Paragraph } from './paragraphs';
import { anyOf, holding, shapeOfAll, type Sentence, type Word } from './sentences';

const YOUNG = anyOf(String.raw`\d\d? five six seven eight nine ten eleven twelve \w+teen`);
const SPAN = anyOf('years? months? weeks? decades? summers? winters? springs? autumns? lifetime long');
const CARRIED_BACK = String.raw`(?:took|takes|carried|carries|transport\w+)_(?:him|her|me|@)_(?:straight_|right_)?back_(?:[.]|to_(?:that|being|when|childhood))
  (?:was|is|am)_(?:back_(?:\S+_){1,5})?(?:${YOUNG}_(?:years_old_)?again|,_${YOUNG}_years_old|an?_(?:child|girl|boy)_again)`;
const ELSEWHEN = String.raw`
  remember\w* recall\w* recollect\w* reminisc\w+ memory memories flashbacks? dream(?:s|ed|t|ing)? nightmares? daydream\w*
  (?:a|the|his|her|my)_visions? hallucinat\w+ imagin\w+ pictur(?:ed|ing) mind_'s_eye in_(?:his|her|my|@_'s)_(?:mind|head|sleep)
  (?:thought|thinks?|thinking)_back ${SPAN}_(?:ago|earlier|before) back_then in_those_days thought_of_(?:him|her)_[.]
  as_an?_(?:\w+_)?(?:child|girl|boy|baby|infant|teenager|youth|kid) as_a_young_\w+ was_(?:only_)?(?:${YOUNG}|an?_(?:child|girl|boy))_when
  in_(?:his|her|my|their)_(?:youth|childhood|teens|twenties|prime|(?:last|final)_(?:days|weeks|months|years)) growing_up ${CARRIED_BACK}
  when_(?:s?he|they|we|i|@)_(?:was|were)_(?:still_)?(?:young\w*|little|small|alive|children|girls|boys|born|an?_(?:child|girl|boy|baby))`;
const LIKENESS = String.raw`
  portraits? paintings? photos? photographs? snapshots? (?:a|the|that|this|old)_pictures? miniatures? statues? effigy
  tapestry mural sketch locket canvas (?:of|from|in)_the_frame (?:reads?|unfold(?:s|ed))_(?:the|his|her)_(?:letter|note) on_page
  videos? footage recordings? holograms? on_(?:the_)?(?:screen|tape|film) diary journal
  voicemails? answering_machine cctv camcorder replay\w* rew(?:inds?|ound) (?:press|hit)\w*_play play\w*_the_(?:\w+_)?(?:message|tape|clip) old_(?:texts|messages|emails)
  (?:lock|home|phone)_screen front_page posters? polaroids? selfies? obituary yearbook
  (?:the|a|his|her|last)_letters?_(?:said|read|ran|told|described) in_(?:the|a|his|her)_(?:\w+_)?(?:letters?|story|stories|tales?|songs?|ballads?|legends?)`;

const FRAMED = holding(`${ELSEWHEN} ${LIKENESS}`);
const OCCASION = anyOf(
  'day night morning evening afternoon week weekend month year summer winter spring autumn',
);
/** A sentence that opens by placing itself in the past, or by crediting a source. What follows it carries on there. */
const OPENS_ELSEWHEN = new RegExp(
  `^(?:but |and )?${anyOf(String.raw`
    (?:only_|just_)?last_(?:${OCCASION}|christmas|easter|\w+day|time) the_(?:last|first)_time according_to
    (?:on_)?the_${OCCASION}_(?:of_(?:the|his|her|their|@)|before|s?he|they|we|i|[@#]) (?:\w+_){1,2}${OCCASION}s?_before
    at_(?:their|his|her)_(?:wedding|graduation|last_\w+)
  `)} `,
);
const isFramed = (shape: string): boolean => FRAMED.test(shape) || OPENS_ELSEWHEN.test(shape);
/** What follows the word takes it back, or puts it down to someone's belief. */
const HEDGED = holding(String.raw`
  according_to as_far_as_(?:\S+_){1,3}(?:knew|knows|concerned) on_paper or_so_\S+_(?:said|says|claim\w+) it_turn(?:ed|s)_out
  ,_(?:s?he|i|@)_(?:like[ds]_to_think|imagine[ds]|(?:tells|told)_(?:him|her|my)self)`);
/** Words that unsettle only what follows them in their own sentence. */
const SUPPOSED = holding(String.raw`
  if unless whether wish\w* suppos\w+ pretend\w* fanc(?:y|ied) perhaps maybe as_though seem\w*_(?:to_\w+_)?that
  (?:thought|thinks?|thinking|believ\w+|claim\w*|swore|insisted|heard|told_\S+|said|says?|wrote|rumou?r\w*)_(?:,_\w+ly_,_)?(?:that|of|about|how|@|s?he)
  not_true untrue would might could_(?:almost_|still_)(?:see|hear) once used_to formerly no_longer miss(?:ed|es) forg[oe]t\w* mist(?:ook|aken) for_an?_(?:second|moment|instant)_(?:,_)?(?:s?he|i|@)_(?:saw|sees|heard|hears)`);
/** A thought that is over before the word, or one that takes what follows for true. */
const SETTLED = /(?:thought|thinks) (?:about|of) (?:it|that|this) (?:,|and) |forg[oe]t\w* how /g;
const LOOKS_BACK = holding(
  String.raw`once back_then at_the_time used_to last_(?:year|summer|winter|spring|autumn|time)`,
);
const AWAKE = holding(
  String.raw`w[oa]ke\w* awoke awake\w* now present today faded vanished (?:next|following)_(?:morning|day) opened_(?:his|her|my)_eyes`,
);
/** A sentence after which whole paragraphs may be dreamt or remembered. */
const LEADS_AWAY = holding(String.raw`
  dream(?:s|ed|t|ing)? nightmare flashback (?:the|a)_(?:memory|vision) memories (?:thought|thinks|mind_\w+|thoughts_\w+)_back
  remember(?:ed|s)_(?:it|everything|the_(?:\w+_)?(?:day|night|time|morning|evening|summer|winter|year)) ${SPAN}_(?:ago|earlier)
  (?:letter|diary|journal|entry|note)_(?:read|ran|said|began) began_to_read ${CARRIED_BACK}`);
const SALUTATION = /^[*_]*(?:my )?dear(?:est)? [^.!?]{1,40}[,:—][*_]*$/i;
const DATELINE = new RegExp(
  String.raw`^[\W_]*(?:[\w-]+ ){0,4}?${SPAN} (?:ago|earlier|before(?! \w))|\bflashback\b|^[\W_]*(?:then|before|the past)[\W_]*$`,
  'im',
);
const SENTENCES_BACK = 4;
const PARAGRAPHS_BACK = 4;

/** Quoted at length, or all in italics: a letter, a document or a dream. */
const isSetApart = (text: string): boolean =>
  text.startsWith(QUOTE_MARK) || /^([*_])(?!\1)[^]*[^*_]\1[.!?]?$/.test(text);

/** Whether a paragraph ends away from the present, back in it, or says nothing either way. */
const driftOf = onceEach(({ text, sentences }): 'away' | 'back' | undefined => {
  if (SALUTATION.test(text)) return 'away';
  const narration = sentences.filter(({ isSpoken }) => !isSpoken).map(({ shape }) => shape);
  const away = narration.findLastIndex((shape) => LEADS_AWAY.test(shape));
  if (narration.slice(Math.max(0, away)).some((shape) => AWAKE.test(shape))) return 'back';
  if (away < 0 || away < narration.length - 2 || narration.length > 4) return undefined;
  // "In the dream Marcus smiled" is a whole dream. "She dreamed of Marcus" is the start of one.
  const told = narration.slice(away).join('').split(LEADS_AWAY).at(-1) ?? '';
  return /(?<!(?:of|about) )@ /.test(told) ? undefined : 'away';
});

/** Whether a heading or a line at the scene's start says something like "Ten years earlier". */
function hasDateline(book: Book, { chapter, scene }: Paragraph): boolean {
  const opening = chapter.passages.find(({ from }) => from >= scene.from);
  const headings = book.source(chapter.file)?.index.text.slice(scene.from, opening?.from) ?? '';
  const line = opening && opening.text.length <= 60 && !/^["“‘']/.test(opening.text) ? opening.text : '';
  return [...chapter.title.split(/[:—–.]| - /), headings, line].some((text) => DATELINE.test(text.trim()));
}

function hasDrifted(paragraph: Paragraph): boolean {
  for (let at = paragraph.previous; at && paragraph.order - at.order <= PARAGRAPHS_BACK; at = at.previous) {
    const drift = driftOf(at.reading);
    if (drift) return drift === 'away';
  }
  return false;
}

/** Whether the sentence itself asks, supposes or remembers. `lead` ends with the word in question, and `trail` starts with it. */
function isUnreal(lead: string, trail: string): boolean {
  const [before = '', clause = ''] = [lead, trail.replace(/[,;] .*/, '')].map((shape) =>
    shape.replace(/at once |once (?:more|again) /g, ''),
  );
  // After the word, "in the dream" frames it, and "and dreamed" does not.
  const setting =
    /(?<![^ ])(?:in|from|on|out|through|as|when|back|\w+ (?:ago|earlier|before)) .*/.exec(clause)?.[0] ?? '';
  const isRecalled = /^[^,]*, (?:s?he|i|@) (?:remember|recall|lied)/.test(trail);
  const isAsked = /^[^.!]*\?/.test(trail);
  return (
    isAsked ||
    isRecalled ||
    SUPPOSED.test(before.replace(SETTLED, '')) ||
    isFramed(before + setting) ||
    LOOKS_BACK.test(clause) ||
    HEDGED.test(trail)
  );
}

/** Whether what a sentence says at `word` is told as a fact of the story's present. */
export function isHereAndNow(book: Book, paragraph: Paragraph, sentence: Sentence, word: Word): boolean {
  const { text, sentences } = paragraph.reading;
  const { words, isSpoken } = sentence;
  const at = words.indexOf(word);
  // In '"No," said Elena, her eyes…' nothing is reported at second hand.
  const isTag = !isSpoken && /\p{Ll}/u.test(text.charAt(sentence.from));
  const lead = shapeOfAll(words.slice(isTag ? 1 : 0, at + 1));
  if (isSetApart(text) || isUnreal(lead, shapeOfAll(words.slice(at))) || hasDateline(book, paragraph))
    return false;
  const before = sentences
    .slice(0, sentences.indexOf(sentence))
    .filter((each) => each.isSpoken === isSpoken)
    .slice(-SENTENCES_BACK)
    .map(({ shape }) => shape);
  const framed = before.findLastIndex(isFramed);
  if ([...before.slice(framed + 1), lead].some((shape) => AWAKE.test(shape))) return true;
  return framed < 0 && !hasDrifted(paragraph);
}
