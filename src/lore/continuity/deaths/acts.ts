// Where narration has a character do something, or die.
import { onceEach } from '../reading/paragraphs';
import { anyOf, holding, shapeOfAll, wordCount, type Sentence, type Word } from '../reading/sentences';
import { isVerb } from '../reading/verbs';

export interface Deed {
  sentence: Sentence;
  name: Word;
  verb: Word;
}

/** What is said of the dead: how they died and lie, what they were like, and what they left behind. */
const OF_THE_DEAD = new RegExp(
  `^${anyOf(String.raw`
    die[ds] perish\w+ expir\w+ drown\w+ pass(?:ed|es)_(?:away|on) succumb\w+ bled lies rest(?:ed|s) remain\w+ liv(?:ed|es) surviv\w+ haunt\w+
    seem\w+ lov(?:ed|es) lik(?:ed|es) hat(?:ed|es) ador\w+ detest\w+ enjoy\w+ prefer\w+ believ\w+ trust\w+ want\w+ hop(?:ed|es) car(?:ed|es)
    use[ds]_to own\w+ possess\w+ deserv\w+ belong\w+ exist\w+ matter\w+ ceas\w+ weigh\w+ float\w+ drift\w+ dangl\w+ rot\w+ bequeath\w+
    will\w+ found(?:ed|s) rul(?:ed|es) reign\w+ serv(?:ed|es) resembl\w+ sacrific\w+ suffer\w+ burn(?:ed|s) \w+ed_by figur\w+ linger\w+
    kill(?:ed)_(?:him|her)self (?:gave|laid_down)_(?:up_)?(?:his|her)_(?:own_)?life took_(?:his|her)_(?:own|last|secrets?) met_(?:his|her)_(?:end|death|fate)
    (?:drew|breathed)_(?:his|her)_last look(?:ed|s)_(?!(?:at|up|down|back|round|around|about|away|over|across|out|into|in|for|from|towards?|to|on|upon|\w+ly_at)_)\S+
    (?:said|says|saw|heard|felt|made|gave|spoke|moved|answered|stirred)_(?:no|nothing|not|never) (?:came|comes|returned|appeared)_(?:back_)?(?:in)?to_(?:\w+_)?(?:mind|thoughts)
    star\w+_(?:\w+_)?(?:sightless|blind|blank|lifeless|unseeing)\w* went_down_with (?:swung|swayed)_(?:from|on|in_the)
    appear\w+_to saved promised warned fought_(?:\w+ly|well|at|for|to_the) \w+_(?:him_|her_|them_|me_|us_)?(?:about_)?this_(?!time|morning|evening|with|and|for)[a-z]+
    dislik\w+ despis\w+ owe[ds] worshipp?\w+ stay(?:ed|s)_(?:dead|buried|gone) leaves_(?:behind|(?:\S+_){1,3}(?:children|sons|daughters|widow|debts?))
    washe[ds]_(?:up_(?:at|on|in_the_(?!kitchen))|ashore)\w* (?:went|goes)_(?:in)?to_the_(?:ground|earth|sea|fire) (?:nam(?:ed|es))_(?:\S+_){1,3}(?:after|for)
    called_(?:it|that|this|them)_(?:the|an?|his|her) raised_(?:\S+_){0,2}(?:children|kids|sons|daughters|family) grew_up worked_(?:as|for|at_(?:\S+_){1,3}(?:until|till))
    (?:planted|built|painted|carved|made|bought|chose|picked|knitted|sewed|dug|laid|designed)_(?:that|those|these)
    married divorced retired thought_the_world (?:told|showed)_(?:him|her|me|@)_(?:that|so)_(?:once|[.,]) (?:gave|got|bought)_\S+_(?:his|her|my)_first
    (?:took|takes)_(?:\S+_){1,3}(?:to_(?:the|his|her)_grave) took_(?:the|that)_(?:secret|truth|answer) stop(?:ped|s)_breathing (?:smoked|drank)_(?:\S+_){1,3}a_day
    watch\w+_over look\w+_down_(?:on|from)_(?:them|us|heaven|above) writes_that (?:comes|came)_to_(?:him|her|me)_(?:at_night|in)
  `)} `,
);
const NOT_ALIVE = holding(String.raw`
  ghosts? ghostly spirit spect(?:re|er|ral) phantom apparition shade wraith corpse coffin casket bier shroud pyre lifeless sightless
  unseeing (?:his|her|'s|the)_(?:dead_)?body (?:his|her|'s)_(?:death|dying|will|funeral|grave|tomb|lifetime) in_(?:life|death) deathbed
  (?:s?he|@)_(?:had_)?died (?:was|were|been)_(?:still_)?alive (?:they|people|everyone)_(?:said|say)
  urn morgue mortuary autopsy post-mortem cremat\w+ hearse embalm\w+ (?:his|her|'s)_ashes since_the_(?:funeral|accident) (?:sits|sat)_on_the_mantel\w*`);
const HABITUAL = holding(
  'always often never ever usually sometimes seldom rarely every whenever all_(?:his|her)_life for_(?:\\w+_)?years in_\\d{4} the_\\w+_before',
);
const BUSY = `(?!${anyOf('ly dy be rott rest float hang bleed miss noth someth everyth anyth k burn dangl decay sleep charm lov car will cunn dar amaz star')}ing )[a-z]+ing`;
const ADVERB = anyOf(
  String.raw`\w+ly then now just again still also too first soon himself herself alone at_(?:once|last) once_(?:again|more) both all`,
);

/** What may stand between a subject and its verb. */
const TO_VERB = new RegExp(
  String.raw`^(?:and (?:[@#]|i|(?:the|his|her) \w+) |the \w+ (?=\w+ed ))?(?:, (?:[^,.;@] ?){1,70}, )?(?:${ADVERB} ){0,2}(?:(?:was|is|were|are) (?:(?:${ADVERB}|already|busy) )?(?=${BUSY} ))?`,
);
const OPENER = anyOf(String.raw`
  then now soon later meanwhile afterwards? again still next here there outside inside upstairs downstairs together today tonight yet so even old big
  down up back out \w+ly`);
const PREPOSITION = anyOf(
  'at in on by after before with without for from behind beside across over under near through during towards? around outside inside beyond below above',
);
const TIME = anyOf('morning evening night day afternoon noon time moment week hour minute later');
/** What may stand before the subject of a clause. "The ring Marcus gave her" has none of these. */
const STARTS_CLAUSE = new RegExp(
  String.raw`(?:^|[,;:—…] |(?<![^ ])${anyOf('and but when while until till as before after so then')} )(?:${OPENER} ){0,2}$|^(?:${OPENER} |but |and )?(?:${PREPOSITION} (?:\S+ ){1,4}|(?:the (?:next|following|same) |that (?:same )?|next |one |early |an? |\w+ \w+s (?=later))(?:\w+ )?${TIME} (?:later )?)$`,
);
const LOOKS_BACK =
  /(?<![^ ])(?:had|\w+'d) (?!just |barely |hardly |scarcely )(?:\w+ )?(?:been|\w+ed|\w+en|gone|done|come|made|told|said|met|left|known|stood|sat|found|taken|thought) /;

/** Acts whose verb alone would not tell: "left the room" is one, and "left three daughters" is not. */
const PLAIN_ACT = new RegExp(
  `^${anyOf(String.raw`
    left_(?:the_(?:room|table|house|hall|kitchen|tent|inn|door|window)(?!_to_(?:[@#]|his|her|the)_)|without|early|at) wrote_(?:\S+_){0,2}(?:in_the|down|on)
    fell_(?:into_step|silent|asleep|behind|in|to_\w+ing) fell_to_(?:his|her)_knees lay_(?:down|awake|back_and) promised_to_be_back hung_(?:up|back|his|her)
    rest(?:ed|s)_(?:his|her|an?) burn(?:ed|s)_(?:the|an?) built_(?:up_the|a)_fire did_the serv(?:ed|es)_(?:\S+_){0,2}(?:soup|tea|coffee|dinner|supper|breakfast|stew|wine|drinks)
    (?:knew|want(?:ed|s)|sa(?:id|ys)_nothing)_(?:\S+_){0,4}and_(?:led|took|said|went|lit|sat|(?!was)\w+(?:ed|s))
    (?:was|is)_(?:at|by|in|on|there|back)_(?:\S+_){0,3},_${BUSY.replace(' ', '_')}
    (?:was|is)_(?:already_)?at_the_(?:stove|sink|wheel|door|counter|bar|desk|table|window) (?:was|is)_on_the_phone
  `)} `,
);
const BODY_MOVES = new RegExp(
  String.raw`^'s (?:\w+ )?${anyOf('hands? fingers fists? jaw eyes brows? eyebrows lips mouth grip')} ${anyOf('closed_(?:on|around|round) tightened narrowed clenched widened flashed flicked twitched furrowed drummed shot twinkled')} `,
);
const IS_SEEN = new RegExp(
  `(?<![^ ])${anyOf('saw sees found finds to_(?:find|see)(?<=(?:turn(?:ed|s)|up|round|back)_to_\\w+) heard hears watched watches spotted noticed met passed')} $`,
);
const SEEN_BUSY = new RegExp(String.raw`^(?:(?:in|at|by|on) (?:\S+ ){1,3}(?:, )?)?${BUSY} `);
/** The name belongs to a phrase, is compared, or is a namesake's. */
const NO_SUBJECT = new RegExp(
  String.raw`(?<![^ ])(?:(?:just|same|exactly|much|such|as \w+) as|(?:of|for|about) \S+ (?:,|and)|${PREPOSITION.replace(/\|(?:before|after)/g, '')}|of|to|like|the|an?|little|young|baby|dead|late|that|which) $`,
);

function verbOf({ words }: Sentence, at: number, followsSpeech: boolean): Word | undefined {
  const lead = shapeOfAll(words.slice(0, at));
  const trail = shapeOfAll(words.slice(at + 1, at + 30));
  const after = (skipped: string) => words[at + 1 + wordCount(skipped)];
  const isSubject =
    STARTS_CLAUSE.test(lead.replace(/(?<![^ ])(?:[@#]|s?he) and $/, '')) && !NO_SUBJECT.test(lead);
  if (trail.startsWith("'s ")) {
    const moves = isSubject ? BODY_MOVES.exec(trail)?.[0] : undefined;
    return moves === undefined ? undefined : words[at + wordCount(moves)];
  }
  // "No," said Marcus.
  if (at === 1 && followsSpeech && words[0] && isVerb(words[0].shape)) return words[0];
  const seen = IS_SEEN.test(lead) ? SEEN_BUSY.exec(trail)?.[0] : undefined;
  if (seen !== undefined) return words[at + wordCount(seen)];
  const isCleft = /^it (?:was|is|'s) $/.test(lead) && trail.startsWith('who ');
  if (!isCleft && !isSubject) return undefined;
  const skipped = isCleft ? 'who ' : (TO_VERB.exec(trail)?.[0] ?? '');
  const [verb, rest] = [after(skipped), trail.slice(skipped.length)];
  // "Careful," Marcus warned.
  const isTag = at === 0 && followsSpeech && /^(?:warned|promised) \. $/.test(rest);
  if (isTag || PLAIN_ACT.test(rest)) return verb;
  const isProgressive = /(?:^| )(?:was|is|were|are) (?:\w+ )?$/.test(skipped) && verb?.shape.endsWith('ing');
  const isParticiple = /^(?:killed|murdered|buried|wounded) (?![@#]|the |an? |him |her |them )/.test(rest);
  return verb && (isProgressive || isVerb(verb.shape)) && !isParticiple && !OF_THE_DEAD.test(rest)
    ? verb
    : undefined;
}

/** Whether an act is told as a habit, a saying or part of a look back. */
function isRetold({ words }: Sentence, at: number, previous: Sentence | undefined): boolean {
  const lead = shapeOfAll(words.slice(0, at));
  const clause = shapeOfAll(words.slice(at)).replace(/(?<=.{12})[,;] .*/, '');
  const isHabit =
    HABITUAL.test(clause) || /^(?:\w+ )?(?:always|often|sometimes|somewhere|whenever|every) /.test(lead);
  const isSaying = lead === 'as ' && /^@ (?:said|says|put it) [,.]/.test(shapeOfAll(words.slice(at)));
  const isEarlier =
    LOOKS_BACK.test(lead) || /^before the (?:war|fire|flood|plague|accident|siege|end) /.test(lead);
  // A memory that opens in the past perfect goes on in the simple past.
  const carriesOn =
    previous?.isSpoken === false &&
    LOOKS_BACK.test(previous.shape) &&
    previous.words.some(({ person }) => person === words[at]?.person);
  return isHabit || isSaying || isEarlier || carriesOn;
}

/** What named characters do in a paragraph's narration. */
export const actsIn = onceEach(({ sentences }): Deed[] =>
  sentences.flatMap((sentence, position) => {
    if (sentence.isSpoken || NOT_ALIVE.test(sentence.shape)) return [];
    const previous = sentences[position - 1];
    return sentence.words.flatMap((name, at) => {
      const verb = name.shape === '@' ? verbOf(sentence, at, previous?.isSpoken ?? false) : undefined;
      return verb && !isRetold(sentence, at, previous) ? { sentence, name, verb } : [];
    });
  }),
);

const DIES = new RegExp(
  `^${anyOf(String.raw`
    died_(?=[.;]|(?:at|in_(?:the|his|her|\w+_'s|@)|on|that|before|during|without|alone|quietly|peacefully|instantly|there|\w+_(?:days?|hours?|minutes?|weeks?)_later)_)
    (?:was|lay|fell|dropped)_dead_(?=[.;]|before_|,_(?:and|his|her)_|at_|on_|in_) breathed_(?:his|her)_last_ passed_away_
    was_(?:killed|slain|beheaded|executed)_(?=[.;]|(?:at|in|on|by|that|instantly)_)
  `)}`,
);
const NOT_FOR_GOOD = holding(
  String.raw`inside little embarrass\w+ shame laugh\w+ thousand world feet to_(?:him|her|them|me) or unless knew sure certain meant`,
);
const MAY_DIE = /\b(?:died|dead|his last|her last|passed away|killed|slain|beheaded|executed)\b/;

/** The deaths that a paragraph's narration states outright, each in a sentence that starts with the name. */
export const deathsIn = onceEach((reading): Deed[] =>
  (MAY_DIE.test(reading.text) ? reading.sentences : []).flatMap((sentence) => {
    const at = sentence.words.findIndex(({ shape }) => shape === '@');
    const [name, verb] = sentence.words.slice(at);
    if (sentence.isSpoken || at < 0 || !name || !verb || NOT_FOR_GOOD.test(sentence.shape)) return [];
    const lead = shapeOfAll(sentence.words.slice(0, at));
    const isMain =
      STARTS_CLAUSE.test(lead) &&
      !/(?<![^ ])(?:when|until|till|as|before|after|while|had) (?:$|.*[@#])|: $/.test(lead);
    return isMain && DIES.test(shapeOfAll(sentence.words.slice(at + 1))) ? { sentence, name, verb } : [];
  }),
);
