// What the benchmark knows of each novel. The facts are model-labelled from the texts.

export interface Novel {
  file: string;
  /** Its findings were not looked at until the rules were done. */
  isHeldOut: boolean;
  /** True of the book: name, field, value. */
  facts: [string, string, string][];
  /** Living characters for planted sentences. Empty for a novel that is not in English. */
  women: string[];
  men: string[];
  /** Who acts after their death in planted sentences. */
  dead: { name: string; isWoman?: boolean }[];
}

const dead = (name: string, chapter: string): [string, string, string] => [
  name,
  'Status',
  `dead (from: ${chapter})`,
];

export const NOVELS: Novel[] = [
  {
    file: 'pride-and-prejudice',
    isHeldOut: false,
    facts: [
      ['Elizabeth', 'Eyes', 'dark'],
      ['Elizabeth', 'Age', 'twenty'],
      ['Lydia', 'Age', 'fifteen'],
      ['Charlotte', 'Age', '27'],
    ],
    women: ['Jane', 'Lydia', 'Charlotte'],
    men: ['Darcy', 'Wickham', 'Mr. Collins'],
    dead: [],
  },
  {
    file: 'the-wonderful-wizard-of-oz',
    isHeldOut: false,
    facts: [
      ['Toto', 'Eyes', 'black'],
      ['Aunt Em', 'Eyes', 'grey'],
      ['Glinda', 'Eyes', 'blue'],
      ['Glinda', 'Hair', 'red'],
      dead('The Wicked Witch of the East', 'Chapter 2'),
      dead('The Wicked Witch of the West', 'Chapter 12'),
      dead('The Wicked Witch', 'Chapter 12'),
    ],
    women: ['Dorothy'],
    men: ['Uncle Henry', 'Boq'],
    dead: [{ name: 'The Wicked Witch', isWoman: true }],
  },
  {
    file: 'war-and-peace',
    isHeldOut: false,
    facts: [
      ['Natasha', 'Eyes', 'black'],
      ['Natasha', 'Hair', 'black'],
      ['Natasha', 'Age', 'thirteen'],
      ['Sonya', 'Hair', 'black'],
      ['Dolokhov', 'Eyes', 'light blue'],
      ['Denisov', 'Eyes', 'black'],
      ['Denisov', 'Hair', 'black'],
      ['Boris', 'Hair', 'fair'],
      ['Anatole', 'Hair', 'light brown'],
      ['Kutuzov', 'Hair', 'grey'],
      ['Alexander', 'Eyes', 'grey-blue'],
      ['Petya', 'Eyes', 'black'],
      dead('Lise', 'Book Four, Chapter IX'),
      dead('Prince Andrew', 'Book Twelve, Chapter XVI'),
      dead('Helene', 'Book Twelve, Chapter II'),
      dead('Bagration', 'Book Twelve, Chapter I'),
      dead('Petya', 'Book Fourteen, Chapter XI'),
      dead('Karataev', 'Book Fourteen, Chapter XIV'),
      dead('Kutuzov', 'Book Fifteen, Chapter XI'),
    ],
    women: ['Natasha', 'Sonya', 'Princess Mary'],
    men: ['Pierre', 'Dolokhov', 'Denisov'],
    dead: [{ name: 'Prince Andrew' }, { name: 'Petya' }, { name: 'Helene', isWoman: true }],
  },
  {
    file: 'a-princess-of-mars',
    isHeldOut: true,
    facts: [
      ['Dejah Thoris', 'Hair', 'coal black'],
      ['John Carter', 'Hair', 'black'],
      ['John Carter', 'Eyes', 'steel gray'],
      dead('Powell', 'Chapter I'),
      dead('Zad', 'Chapter XV'),
      dead('Bar Comas', 'Chapter XVIII'),
      dead('Tal Hajus', 'Chapter XXIV'),
      dead('Than Kosis', 'Chapter XXV'),
      dead('Sab Than', 'Chapter XXV'),
    ],
    women: ['Dejah Thoris', 'Sola'],
    men: ['Tars Tarkas', 'Kantos Kan'],
    dead: [{ name: 'Powell' }, { name: 'Bar Comas' }],
  },
  {
    file: 'the-worm-ouroboros',
    isHeldOut: true,
    facts: [
      ['Prezmyra', 'Eyes', 'green'],
      ['Prezmyra', 'Hair', 'tawny'],
      ['Corinius', 'Eyes', 'blue'],
      ['Corund', 'Eyes', 'gray'],
      ['Zeldornius', 'Eyes', 'blue'],
      ['Sriva', 'Hair', 'dark brown'],
      ['Mevrian', 'Hair', 'black'],
      ['Gro', 'Beard', 'black'],
      dead('Gorice XI', 'Chapter II'),
      dead('Zeldornius', 'Chapter IX'),
      dead('Helteranius', 'Chapter IX'),
      dead('Jalcanaius', 'Chapter IX'),
      dead('Mivarsh', 'Chapter XIV'),
      dead('Gallandus', 'Chapter XVIII'),
      dead('Laxus', 'Chapter XXX'),
      dead('Gro', 'Chapter XXXI'),
      dead('Corund', 'Chapter XXXI'),
      dead('Corsus', 'Chapter XXXII'),
      dead('Corinius', 'Chapter XXXII'),
      dead('Prezmyra', 'Chapter XXXII'),
    ],
    women: ['Mevrian', 'Sriva'],
    men: ['Juss', 'Spitfire', 'Brandoch Daha'],
    dead: [{ name: 'Mivarsh' }, { name: 'Gallandus' }],
  },
  { file: 'fr-le-secret-de-wilhelm-storitz', isHeldOut: true, facts: [], women: [], men: [], dead: [] },
  { file: 'de-die-verwandlung', isHeldOut: true, facts: [], women: [], men: [], dead: [] },
];
