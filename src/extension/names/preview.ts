// The two lists in which the writer sees a rename and says which places it changes.
import * as vscode from 'vscode';
import type { RenamePlace } from '../../lore/naming/api';
import { withTied } from '../../lore/naming/choice';
import type { RenamePreview } from '../../story/names/api';
import { inertLabel, plural } from '../notices';
import type { OpenFolder } from '../open-folder';
import { byChapter, labelOf, oneLine, showPlaces, type PlaceItem } from './place-list';

interface Group extends vscode.QuickPickItem {
  ids: string[];
}

/** The places by form, and within a form by what is doubtful about them. */
function groupsOf({ forms, places }: RenamePreview): Group[] {
  return forms.flatMap(({ from, to }, form) => {
    const own = places.filter((place) => place.form === form && place.follows === undefined);
    const doubts = [...new Set([undefined, ...own.map(({ doubt }) => doubt)])];
    return doubts.flatMap((doubt) => {
      const ids = new Set(own.filter((place) => place.doubt === doubt).map(({ id }) => id));
      const size = places.filter(({ id, follows }) => ids.has(follows ?? id)).length;
      if (size === 0) return [];
      const detail = own
        .flatMap((place) => (place.isFile && ids.has(place.id) ? `${place.text} becomes ${place.with}` : []))
        .join('; ');
      return {
        label: inertLabel(`${from} → ${to}`),
        description: inertLabel(`${plural(size, 'place')}${doubt === undefined ? '' : `: ${doubt}`}`),
        ...(detail !== '' && { detail: inertLabel(detail) }),
        picked: doubt === undefined,
        ids: [...ids],
      };
    });
  });
}

function itemOf(place: RenamePlace): vscode.QuickPickItem {
  return {
    label: labelOf(place, `[${oneLine(place.text)} → ${oneLine(place.with)}]`),
    ...(place.doubt !== undefined && { detail: `$(question) ${inertLabel(`This ${place.doubt}`)}` }),
    ...(place.required && { iconPath: new vscode.ThemeIcon('lock') }),
    ...(place.follows !== undefined && { iconPath: new vscode.ThemeIcon('quote') }),
  };
}

/** The ids of the places that the writer confirmed, or undefined if they did not. */
export async function confirmPlaces(
  folder: OpenFolder,
  plan: RenamePreview,
  log: (error: unknown) => void,
): Promise<string[] | undefined> {
  const title = inertLabel(`Rename ${plan.forms[0]?.from ?? ''} to ${plan.forms[0]?.to ?? ''}`);
  const groups = await vscode.window.showQuickPick(groupsOf(plan), {
    title: `${title} (1/2)`,
    placeHolder: 'Tick the names to change. You will see every place next.',
    canPickMany: true,
    ignoreFocusOut: true,
  });
  if (!groups || groups.length === 0) return undefined;

  const pick = vscode.window.createQuickPick<PlaceItem<RenamePlace>>();
  const items = byChapter(plan.places, itemOf);
  const chosen = (ids: readonly string[]) => withTied(plan.places, new Set(ids));
  const ticked = () => pick.selectedItems.flatMap(({ place }) => place?.id ?? []);
  const tick = (places: readonly RenamePlace[]) => {
    const wanted = new Set(places);
    pick.selectedItems = items.filter(({ place }) => place && wanted.has(place));
  };
  pick.title = `${title} (2/2)`;
  pick.placeholder = 'Untick any place to leave it as it is. OK renames the rest.';
  pick.canSelectMany = true;
  pick.ignoreFocusOut = true;
  pick.keepScrollPosition = true;
  pick.items = items;
  tick(chosen(groups.flatMap(({ ids }) => ids)));
  // A quotation is ticked and unticked with the sentence that it quotes, and a link with its entry.
  pick.onDidChangeSelection(() => {
    const ids = new Set(ticked());
    const places = chosen([...ids]);
    if (places.length !== ids.size || places.some(({ id }) => !ids.has(id))) tick(places);
  });
  const ids = (await showPlaces(folder, pick, log)) ? ticked() : [];
  return ids.length > 0 ? ids : undefined;
}
