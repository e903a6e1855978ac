import { wordSet } from '../../names';
import { isCommonEnglish, isEnglishWord, isEverydayEnglish, isRareEnglish } from './dictionary';
import { NOUNS } from './english-nouns';
import { CONVENTIONS, PEOPLES } from './english-stock';
import { wordMap, type Gender, type Language, type Title } from './language';

/** "Snowmelt" is two words run together. So is "Ravenwood", but it ends as names do. */
export function isCompound(word: string): boolean {
  for (let at = 4; at <= word.length - 4; at++) {
    const tail = word.slice(at);
    if (isEnglishWord(word.slice(0, at)) && isEnglishWord(tail)) return !NOUNS.has(tail);
  }
  return false;
}

export const ENGLISH: Language = {
  id: 'en',
  chapterWord: 'Chapter',
  capitalisesNouns: false,
  markers: wordSet('the and of to he she it that with his her had you'),
  stopWords: wordSet(`
    a about above across after again against ah aha ahem alas all almost along already also although always am amid
    among an and another any anybody anyone anything anyway are around as at ay aye be because been before behind
    behold below beneath beside besides between beyond both but by can cannot could dear did do does doth down during
    each eh either else ere even ever every everybody everyone everything except for from goodbye good-bye good-by
    ha had has hast hath have having he hello hence her here hers herself hey hi him himself his hm hmm ho how
    however huh hullo hurrah i if in indeed inside instead into is it its itself just let like lo maybe me meanwhile
    methinks might mine mm more moreover most much must my myself nah nay near neither never nevertheless no nobody
    none nope nor not nothing now o of off oh ok okay on once only onto oops or our ours out outside over perhaps
    please pooh quoth said says shall she should since so some somebody someone something sometimes soon still such
    than thank thanks that the thee their theirs them then there thereafter therefore therewith these they thine this
    those thou though through throughout thus thy till tis to today tomorrow tonight too toward towards twas ugh uh um
    under unless until unto up upon us very was we were what whatever when whence whenever where whereas wherefore
    whereupon wherever whether which while whilst whither who whoever whom whose why with within without would wow ye
    yea yeah yep yes yesterday yet you your yours yourself
    afterward afterwards ahoy albeit alack anon avast bah begorra canst couldst didst dost egad faugh fie forsooth
    gosh hadst halloa hallo hark heigho hither howbeit humph hurray hush lest meantime naw nohow oho phew prithee
    pshaw shalt shouldst sith thence thereupon thither tush tut twere twill twould wast whereat whereby wherein
    whereof whew wilt withal wot wouldst yer yonder to-day to-morrow to-night seest straightway therewithal whereto whereon therein thereof hereupon bonjour adieu amidst amongst betwixt messrs yessir lemme gimme dunno gonna wanna gotta
    belike beshrew eftsoons erelong erewhile gadzooks gramercy haply mayhap meseems methought natheless oft ofttimes
    peradventure perchance thereat thereto verily whenas whereunto wherewith whilom whoso whosoever zounds
    aw aweel bedad bejabers blimey crikey gee geez hooray hoots huzza huzzah jeez lud mebbe och oi ooh
    ouch ow psst shh shucks sssh umph wal whoa yah yup
    alright anyhoo anyways attaboy bollocks bullshit bye-bye cheerio ciao cripes dammit damnit dang doggone drat duh eek
    g'day goddam goddamn goddammit goddamnit goodnight gotcha heck heya hiya howdy jeepers lol meh mhm nuh oof oy
    sheesh sup ta thanx uh-huh uh-oh whatcha whoops woah yay yeesh yikes yippee yo yuck`),
  conventional: wordSet(`${CONVENTIONS} ${PEOPLES}`),
  definite: wordSet('the'),
  indefinite: wordSet('a an every each another some many several two three four five other these those no'),
  particles: wordSet('de du da di del della des van von der den ten al el bin ibn ap la le'),
  links: wordSet('of'),
  titles: wordMap<Title>(
    [
      { use: 'surname', gender: 'male' },
      'mr mister monsieur m herr signor signore señor senor signior mynheer goodman',
    ],
    [
      { use: 'surname', gender: 'female' },
      'mrs ms miss madam madame mme mademoiselle mlle frau fraulein fräulein signora signorina señora senora señorita senorita widow goodwife',
    ],
    [{ use: 'given', gender: 'male' }, 'sir uncle brother grandpa grandfather papa dad daddy'],
    [
      { use: 'given', gender: 'female' },
      'dame lady aunt auntie aunty sister grandma grandmother granny mamma mama mom mum',
    ],
    [
      { use: 'rank', gender: 'male' },
      'lord king prince duke count earl baron viscount vicomte marquis emperor tsar sultan master father friar squire sire archduke comte duc marquess czar padre',
    ],
    [
      { use: 'rank', gender: 'female' },
      'queen princess duchess countess baroness empress mistress mother archduchess comtesse marchioness marquise viscountess',
    ],
    [
      { use: 'rank' },
      `dr doctor prof professor captain capt cap'n colonel col general major lieutenant lt sergeant sgt corporal admiral
       adjutant commander commodore marshal inspector detective constable officer agent sheriff judge senator president governor
       mayor chancellor minister reverend rev pastor parson deacon bishop archbishop cardinal abbe abbé abbot cousin
       nurse elder chief magister warden alderman brigadier ensign lieut rabbi superintendent hon honourable honorable`,
    ],
  ),
  pronouns: wordMap<Gender>(['male', 'he his himself'], ['female', 'she her herself']),
  speechVerbs: wordSet(`
    said says asked asks replied replies answered answers cried cries shouted shouts whispered whispers muttered
    mutters murmured murmurs exclaimed remarked added continued observed repeated interrupted inquired enquired
    declared snapped growled yelled demanded insisted agreed admitted explained suggested retorted spake quoth
    saith thought began rejoined stated announced responded protested objected urged pleaded ventured stammered
    gasped groaned grumbled drawled roared bellowed screamed hissed sobbed chuckled queried interposed ejaculated
    assented persisted mumbled mused conceded countered snarled sneered echoed`),
  personVerbs: wordSet(`
    smiled smiles laughed laughs nodded nods shrugged shrugs sighed sighs frowned frowns grinned wept blushed
    looked looks glanced stared knew knows felt feels wondered remembered heard saw sees listened spoke told sat
    sits walked walks knelt bowed paused hesitated wanted wished loved hated liked took takes gave put went came ran
    turned shook waited watched slept woke noticed believed decided tried understood wrote who whom himself herself`),
  beforePerson: wordSet('told tell ask asked dear poor married marry kissed thanked met young'),
  beforePlace: wordSet(`
    in into near across throughout beyond through within inside outside at around crossed cross crosses crossing
    reached reach entered enter approached leaving`),
  directions: wordSet('to from toward towards for'),
  motionVerbs: wordSet(`
    walk walked go goes went going gone come comes came coming return returned returning ride rode riding sail sailed sailing
    travel travelled traveled journey journeyed road way march marched fled flew drove moved back home north south
    east west miles leagues arrived bound out off trip voyage visit`),
  nouns: NOUNS,
  isWord: isEnglishWord,
  isRareWord: (word) => isRareEnglish(word) || isCompound(word),
  isCommon: isCommonEnglish,
  isEveryday: isEverydayEnglish,
};
