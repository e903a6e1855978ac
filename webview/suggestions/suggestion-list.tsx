import type { Suggestion } from '../../src/review/suggestion';
import { Button, type Press } from '../controls/button';
import { Icon } from '../controls/icon';
import { Card } from './card';
import { hunkOf } from './drafts';
import { focusPast } from './focus';
import { groupsOf, type Group } from './groups';
import { usePanel, type Snapshot } from './panel';

/** In a list longer than this, a card that is not fresh is a single row until it is opened. */
const SHORT_LIST = 8;

export function SuggestionList({ suggestions, snapshot }: { suggestions: Suggestion[]; snapshot: Snapshot }) {
  const isShort = suggestions.length <= SHORT_LIST;
  return groupsOf(suggestions).map((group) => (
    <GroupSection key={group.key} group={group} snapshot={snapshot} isShort={isShort} />
  ));
}

function GroupSection({ group, snapshot, isShort }: { group: Group; snapshot: Snapshot; isShort: boolean }) {
  const panel = usePanel();
  const { key, title, suggestions } = group;
  const { opened, collapsedGroups, spotlight } = snapshot;
  const drafts = snapshot.drafts.filter((draft) => hunkOf(draft, suggestions));
  const draftsOf = (id: string) => drafts.filter((draft) => draft.id === id);
  const isOpen = !collapsedGroups.includes(key);
  const ids = suggestions
    .filter(({ id, state }) => state === 'pending' && draftsOf(id).length === 0)
    .map(({ id }) => id);

  const accept = (press: Press) => {
    panel.send({ type: 'accept', ids });
    focusPast(press, '.group');
  };
  const cardFor = (suggestion: Suggestion) => {
    const { id, subject } = suggestion;
    const own = draftsOf(id);
    return (
      <Card
        key={id}
        suggestion={suggestion}
        isOpen={own.length > 0 || (opened[id] ?? (isShort || subject?.fresh === true))}
        drafts={own.length > 0 ? own : undefined}
        spotlight={spotlight?.id === id ? spotlight : undefined}
      />
    );
  };
  return (
    <section className="group">
      <div className="group-head">
        <h2>
          <button type="button" aria-expanded={isOpen} onClick={() => panel.toggleGroup(key)}>
            <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
            <span className="group-title">{title}</span> <span className="count">{suggestions.length}</span>
          </button>
        </h2>
        {ids.length > 0 && (
          <Button label="Accept" about={`${ids.length} in ${title}`} icon="check-all" onPress={accept} />
        )}
      </div>
      {isOpen && <ul>{suggestions.map(cardFor)}</ul>}
    </section>
  );
}
