import type { Hunk, Suggestion } from '../../src/review/suggestion';
import { Button, type Press } from '../controls/button';
import { isEditable, nameOf } from './drafts';
import { focusCard, focusPast } from './focus';
import { usePanel } from './panel';

interface DecisionProps {
  suggestion: Suggestion;
  /** Decide this hunk alone. */
  hunk?: Hunk;
  /** Icons in place of words. */
  small?: boolean;
}

export function DecisionButtons({ suggestion, hunk, small = false }: DecisionProps) {
  const panel = usePanel();
  const { id, state, hunks } = suggestion;
  const name = nameOf(suggestion);
  const about = hunk ? `change ${hunks.indexOf(hunk) + 1} of ${name}` : name;
  const toEdit = hunk ?? (hunks.length === 1 && !small ? hunks[0] : undefined);
  const icon = (codicon: string) => (small ? codicon : undefined);

  const decide = (type: 'accept' | 'reject') => (press: Press) => {
    panel.send({ type, ids: [id], ...(hunk && { hunk: hunk.id }) });
    if (hunk) focusCard(press);
    else focusPast(press, '.card');
  };
  return (
    <div className={small ? 'icons' : 'row'}>
      {state === 'pending' && (
        <Button label="Accept" about={about} icon={icon('check')} look="primary" onPress={decide('accept')} />
      )}
      <Button label="Reject" about={about} icon={icon('close')} onPress={decide('reject')} />
      {toEdit && isEditable(suggestion) && (
        <Button label="Edit" about={about} icon={icon('edit')} onPress={() => panel.show(id, toEdit.id)} />
      )}
    </div>
  );
}
