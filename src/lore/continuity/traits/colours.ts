// Each colour word belongs to one or more families. Two words contradict each other only if they share none.
import { wordMap } from '../../archivist/words/language';
import { wordSet } from '../../names';

type Palette = ReadonlyMap<string, readonly string[]>;

export const EYE_COLOURS: Palette = wordMap(
  [['blue'], 'blue bluish azure sapphire sapphires cerulean cobalt navy cornflower periwinkle'],
  [['green'], 'green greenish emerald emeralds jade viridian'],
  [['grey'], 'grey gray greyish grayish silver silvery pewter'],
  [['grey', 'blue'], 'slate'],
  [['blue', 'green'], 'turquoise teal aquamarine aqua'],
  [['blue', 'violet'], 'indigo'],
  [['violet'], 'violet purple amethyst lavender lilac'],
  [['brown'], 'brown brownish chocolate chestnut mahogany umber'],
  [['hazel', 'brown'], 'hazel'],
  [['amber', 'hazel'], 'amber gold golden yellow topaz'],
  [['amber', 'brown'], 'honey tawny caramel copper'],
  [['black'], 'black ebony obsidian onyx'],
  [['red'], 'red crimson scarlet ruby'],
);

export const HAIR_COLOURS: Palette = wordMap(
  [['black'], 'black raven ebony jet sable'],
  [['brown'], 'brown brownish chocolate mousy'],
  [['brown', 'black'], 'brunette'],
  [['brown', 'auburn'], 'chestnut mahogany'],
  [['red', 'auburn'], 'auburn russet'],
  [['red'], 'red reddish ginger copper coppery carroty crimson scarlet orange titian redhead'],
  [['blond'], 'blond blonde fair golden gold yellow flaxen straw wheaten'],
  [['blond', 'grey'], 'platinum'],
  [['blond', 'red'], 'strawberry'],
  [['blond', 'brown'], 'honey'],
  [['blond', 'brown', 'red'], 'sandy tawny'],
  [['grey'], 'grey gray white silver silvery snowy hoary'],
  [['blue'], 'blue'],
  [['green'], 'green'],
  [['pink'], 'pink'],
  [['purple'], 'purple violet'],
);

/** What "dark" may mean when no colour follows it. */
export const DARK = { eyes: ['brown', 'black', 'hazel'], hair: ['black', 'brown', 'auburn'] };

/** Shades that go with any colour. */
export const DEPTHS = wordSet('dark pale light bright deep');

/** Shades that belong to their colour, as "sky" does to blue. */
export const TINTS = wordSet(`
  sky ice icy sea ocean baby china powder midnight royal electric steel iron ash storm smoke dove flint coal pitch ink
  inky forest moss bottle grass leaf olive nut coffee mouse snow flame fiery blood dirty`);

/** The families of a word such as "grey-green" or "honey-coloured". "Red-rimmed" has none. */
export function familiesOf(word: string, palette: Palette): string[] {
  const parts = word.replace(/-colou?red$/, '').split('-');
  return palette.has(parts.at(-1) ?? '') ? parts.flatMap((part) => palette.get(part) ?? []) : [];
}
