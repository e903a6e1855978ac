import type { Entry } from '../../src/lore/entry';

/**
 * Model-labelled from knowledge of each book, before any scan was read: the people whom a summary of its plot would
 * name. A slash parts the names by which the book knows one person.
 */
export const MAIN_CHARACTERS: Record<string, string> = {
  'a-princess-of-mars': `John Carter, Dejah Thoris, Tars Tarkas, Sola, Woola, Sarkoja, Tal Hajus, Kantos Kan, Sab Than,
    Lorquas Ptomel, Than Kosis, Tardos Mors, Mors Kajak, Powell`,
  'pride-and-prejudice': `Elizabeth, Jane, Mr. Darcy, Mr. Bingley, Mr. Wickham, Lydia, Kitty, Mary, Mr. Bennet, Mrs. Bennet,
    Mr. Collins, Charlotte, Lady Catherine, Miss Bingley, Miss Darcy/Georgiana, Mr. Gardiner, Mrs. Gardiner,
    Colonel Fitzwilliam, Sir William, Mrs. Hurst`,
  'the-wonderful-wizard-of-oz': `Dorothy, Toto, Scarecrow, Tin Woodman, Cowardly Lion/Lion, Oz,
    Wicked Witch of the West/Wicked Witch, Glinda, Aunt Em, Uncle Henry, Witch of the North, Guardian of the Gates`,
  'the-worm-ouroboros': `Juss, Goldry Bluszco/Goldry, Spitfire, Brandoch Daha, Gorice/King Gorice, Gro, Corund, Corinius,
    Corsus, Prezmyra, Mevrian, Sophonisba/Queen Sophonisba, Laxus, La Fireez, Sriva, Mivarsh, Zigg, Volle, Gallandus,
    Lessingham`,
  'war-and-peace': `Pierre, Prince Andrew, Natasha, Nicholas, Princess Mary, Sonya, Petya, Helene, Anatole, Prince Vasili,
    Dolokhov, Denisov, Boris, Kutuzov, Napoleon, Alexander/Emperor Alexander, Anna Mikhaylovna, Anna Pavlovna,
    Mademoiselle Bourienne, Karataev/Platon Karataev, Bagration, Berg, Vera, Marya Dmitrievna, Rostopchin, Lise,
    Count Rostov/Count Ilya Rostov, Prince Bolkonski/Prince Nicholas Bolkonski, Julie, Speranski`,
};

export const castOf = (list: string): string[] => list.split(/,\s+/);

/** Those of the list who are not among `entries` as a character, by name or alias. */
export function missedOf(list: string, entries: readonly Entry[]): string[] {
  const known = entries
    .filter(({ type }) => type === 'character')
    .flatMap(({ name, aliases }) => [name, ...aliases].map((each) => each.replace(/^the /i, '')));
  return castOf(list).filter((person) => !person.split('/').some((name) => known.includes(name)));
}
