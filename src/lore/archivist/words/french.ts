import type { EntryType } from '../../entry';
import { wordSet } from '../../names';
import { wordMap, type Gender, type Language, type Title } from './language';

export const FRENCH: Language = {
  id: 'fr',
  chapterWord: 'Chapitre',
  capitalisesNouns: false,
  markers: wordSet('le les et il elle une que dans pas qui est du je'),
  stopWords: wordSet(`
    à a ah ainsi alors après au aucun aussi aussitôt aux avant avec bien car ce ceci cela celle celui cependant
    certes ces cet cette ceux chaque chez comme comment dans de déjà depuis des dès donc du eh elle elles en encore
    enfin ensuite entre est et eux hélas ici il ils jamais je la là le les leur leurs lorsque lui ma maintenant mais
    malgré me même mes moi mon ne ni non nos notre nous oh on or ou où oui par parce parfois pas pendant personne peu
    peut-être plus pour pourquoi pourtant puis puisque quand quant que quel quelle quelques qui quoi rien sa sans se
    selon ses si soit son soudain sous sur ta tandis toi ton toujours tous tout toute toutes très tu un une vers voici
    voilà vos votre vous y`),
  conventional: wordSet(`
    dieu ciel diable seigneur noël pâques état église excellence majesté altesse chapitre nord sud est ouest
    français française anglais anglaise allemand allemande italien espagnol russe hongrois hongroise autrichien turc
    prussien américain parisien`),
  definite: wordSet("le la les l' du au aux"),
  indefinite: wordSet('un une des ces deux trois quelques chaque'),
  particles: wordSet('von van'),
  links: wordSet("de du des d'"),
  titles: wordMap<Title>(
    [{ use: 'surname', gender: 'male' }, 'm mr monsieur'],
    [{ use: 'surname', gender: 'female' }, 'mme madame mlle mademoiselle'],
    [{ use: 'given', gender: 'male' }, 'oncle frère sire'],
    [{ use: 'given', gender: 'female' }, 'tante sœur dame'],
    [
      { use: 'rank', gender: 'male' },
      'roi prince duc comte baron marquis vicomte père abbé maître monseigneur',
    ],
    [{ use: 'rank', gender: 'female' }, 'reine princesse duchesse comtesse baronne marquise mère'],
    [
      { use: 'rank' },
      'docteur dr capitaine lieutenant colonel général commandant professeur inspecteur commissaire',
    ],
  ),
  // "Il" and "elle" stand for things too, so they tell nothing.
  pronouns: wordMap<Gender>(),
  speechVerbs: wordSet(`
    dit disait demanda répondit répliqua reprit ajouta cria écria murmura répéta déclara observa chuchota pensa fit`),
  personVerbs: wordSet(
    'eut lui sourit rit soupira regarda regardait savait voulait pensait prit vint alla entra sortit leva',
  ),
  beforePerson: wordSet('cher chère pauvre chez avec frère sœur ami amie'),
  beforePlace: wordSet('en dans traversa traversèrent traverser atteignit quitter quitté quitta'),
  directions: wordSet("à vers de d' pour"),
  motionVerbs: wordSet(`
    aller alla allait arriver arriva arrivé arrivée partir partit parti départ retour revenir revint rendre route
    voyage séjour lieues jusqu né née près rues habitants`),
  nouns: wordMap<EntryType>(
    ['character', 'homme femme fille fils garçon enfant ami amie médecin serviteur domestique'],
    [
      'place',
      `abbaye auberge avenue baie bois boulevard cap capitale cathédrale château cité col colline côte désert église
       empire faubourg fleuve forêt forteresse hôtel île îles lac maison marais mer mont montagne montagnes monts palais
       pays place plaine pont port porte province quai quartier rivière route royaume rue tour val vallée village ville`,
    ],
    ['faction', 'armée clan compagnie confrérie conseil famille garde guilde légion ligue ordre société'],
    ['item', 'anneau bateau couronne épée livre miroir navire sceptre'],
    ['event', 'bataille fête guerre nuit révolte révolution siège traité'],
    ['concept', 'loi magie malédiction prophétie'],
  ),
};
