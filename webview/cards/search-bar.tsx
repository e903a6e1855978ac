import { CARDS_PER_PAGE, type Search } from '../../src/extension/entry/messages';
import { ENTRY_TYPES } from '../../src/lore/entry';
import { GROUP_TITLES } from '../../src/lore/type-words';
import type { FoundCards } from '../../src/story/entry/api';
import { Button } from '../controls/button';
import { TextBox } from '../controls/text-box';
import { usePage } from './lore-page';

export const SEARCH_BOX = 'lore-search';

interface BarProps {
  search: Search;
  counts: FoundCards['counts'] | undefined;
}

export const focusFirstCard = (): void =>
  document.querySelector<HTMLElement>('.lore-card')?.focus({ preventScroll: true });

export function totalOf(counts: BarProps['counts'], type?: Search['type']): number {
  return ENTRY_TYPES.filter((each) => each === (type ?? each)).reduce(
    (sum, each) => sum + (counts?.[each] ?? 0),
    0,
  );
}

export function SearchBar({ search, counts }: BarProps) {
  const page = usePage();
  const look = (query: string) => page.find({ ...search, query: query.replaceAll('\n', ' '), page: 0 });
  const types = ENTRY_TYPES.filter((type) => totalOf(counts, type) > 0 || type === search.type);
  return (
    <div className="lore-search" role="search">
      <div className="query">
        <TextBox
          id={SEARCH_BOX}
          label="Search the lore"
          placeholder="Search names, fields and descriptions"
          value={search.query}
          onChange={look}
          onEnter={focusFirstCard}
          onEscape={() => look('')}
        />
        <Button
          label="Clear the search"
          icon="close"
          disabled={search.query === ''}
          onPress={() => look('')}
        />
      </div>
      <div className="row" role="group" aria-label="Types">
        {[undefined, ...types].map((type) => (
          <button
            key={type ?? 'all'}
            type="button"
            className="type-filter"
            aria-pressed={type === search.type}
            onClick={() => page.find({ ...search, type, page: 0 })}
          >
            {type ? GROUP_TITLES[type] : 'All'} {totalOf(counts, type).toLocaleString('en')}
          </button>
        ))}
      </div>
    </div>
  );
}

export function Pager({ search, counts }: BarProps) {
  const page = usePage();
  const total = totalOf(counts, search.type);
  if (total <= CARDS_PER_PAGE) return null;
  const [first, last] = [
    search.page * CARDS_PER_PAGE + 1,
    Math.min(total, (search.page + 1) * CARDS_PER_PAGE),
  ];
  const turn = (by: number) => page.find({ ...search, page: search.page + by });
  return (
    <nav className="row pager" aria-label="Pages">
      <Button label="Previous" disabled={search.page === 0} onPress={() => turn(-1)} />
      <span className="quiet">
        {first.toLocaleString('en')}–{last.toLocaleString('en')} of {total.toLocaleString('en')}
      </span>
      <Button label="Next" disabled={last === total} onPress={() => turn(1)} />
    </nav>
  );
}
