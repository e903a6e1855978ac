import { blockAt } from '../../markdown/block-index';
import { readFields } from '../../markdown/fields';
import type { Range } from '../../markdown/splices';
import { isSheets } from '../lore-files';
import { isAliasKey } from '../description';
import type { Entry } from '../entry';
import type { Form } from './forms';
import { isNote } from './moves';
import type { Page } from './page';

/** Tells the places in one file where an entry is given its name or an alias. Ask in the order of the text. */
export class Declarations {
  private readonly aliasLists: Range[];
  private readonly homes: Range[];
  private readonly named = new Set<Range>();

  constructor(
    private readonly page: Page,
    private readonly entry: Entry,
  ) {
    this.homes = entry.places.filter(({ file }) => file === page.file);
    this.aliasLists = (isSheets(page.file) ? [] : this.homes)
      .flatMap((home) => readFields(page.index, home))
      .flatMap(({ key, valueRange }) => (isAliasKey(key) ? valueRange : []));
  }

  /** Whether `form` is declared at this offset of the file. */
  has({ kind }: Form, offset: number): boolean {
    const holds = ({ from, to }: Range): boolean => from <= offset && offset < to;
    const home = this.homes.find(holds);
    if (!home || (kind !== 'name' && kind !== 'alias')) return false;
    const key = this.page.valueAt(offset)?.key;
    if (isAliasKey(key ?? '') || this.aliasLists.some(holds)) return true;
    if (kind === 'alias') return false;
    if (key !== undefined) return /^(?:name|title)$/i.test(key);
    if (this.named.has(home) || isSheets(this.page.file)) return false;
    if (isNote(this.page.file, this.entry) && blockAt(this.page.index, offset)?.heading?.depth !== 1)
      return false;
    this.named.add(home);
    return true;
  }
}
