import type { EntryType } from '../../entry';
import { wordSet } from '../../names';
import { wordMap, type Gender, type Language, type Title } from './language';

const DETERMINERS = [
  'ein',
  'kein',
  'mein',
  'dein',
  'sein',
  'ihr',
  'unser',
  'dies',
  'jed',
  'jen',
  'all',
  'viel',
]
  .flatMap((stem) => ['', 'e', 'en', 'em', 'er', 'es'].map((ending) => stem + ending))
  .join(' ');
const ARTICLES = 'der die das den dem des im am zum zur vom beim ins ans aufs';

export const GERMAN: Language = {
  id: 'de',
  chapterWord: 'Kapitel',
  capitalisesNouns: true,
  markers: wordSet('der die das und nicht sich ich sie ein zu mit ist er'),
  stopWords: wordSet(`
    ${ARTICLES} ${DETERMINERS} aber ach als also an auch auf aus bei bis da dann dass daß denn doch dort du er erst es
    für hier ich ihnen in ja jetzt kaum man mit nach nein nicht noch nun nur ob oder schon sie so trotzdem um und von vor
    während warum was wenn wer wie wir wo zu`),
  conventional: wordSet(`
    gott himmel weihnachten ostern montag dienstag mittwoch donnerstag freitag samstag sonntag kapitel`),
  definite: wordSet(ARTICLES),
  indefinite: wordSet(DETERMINERS),
  particles: wordSet(''),
  links: wordSet(''),
  titles: wordMap<Title>(
    [{ use: 'surname', gender: 'male' }, 'herr herrn'],
    [{ use: 'surname', gender: 'female' }, 'frau fräulein'],
    [{ use: 'given', gender: 'male' }, 'onkel vater bruder'],
    [{ use: 'given', gender: 'female' }, 'tante mutter schwester'],
    [{ use: 'rank', gender: 'male' }, 'könig prinz graf fürst herzog'],
    [{ use: 'rank', gender: 'female' }, 'königin prinzessin gräfin fürstin herzogin'],
    [{ use: 'rank' }, 'doktor dr professor hauptmann kapitän'],
  ),
  pronouns: wordMap<Gender>(['male', 'er']),
  speechVerbs: wordSet(
    'sagte sagt fragte fragt rief ruft antwortete dachte flüsterte schrie meinte erwiderte murmelte',
  ),
  personVerbs: wordSet('lächelte lachte nickte seufzte'),
  beforePerson: wordSet(''),
  beforePlace: wordSet(''),
  directions: wordSet('nach'),
  motionVerbs: wordSet('fuhr fuhren reiste reisten ritt ritten zog zogen flog flogen reise weg zug'),
  nouns: wordMap<EntryType>(),
};
