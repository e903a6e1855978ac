import * as vscode from 'vscode';
import { messageOf } from '../../errors';
import type { SearchHit } from '../../knowledge/search-api';
import { inertLabel, showFailure } from '../notices';
import type { OpenFolder } from '../open-folder';
import type { SourceViewer } from './source-viewer';

const LIMIT = 30;
const WORDS_DELAY_MS = 120;
/** Longer, since a search by meaning is a request to a model. */
const MEANING_DELAY_MS = 700;

const KINDS = {
  draft: { icon: 'book', name: 'the draft' },
  lore: { icon: 'person', name: 'the lore' },
  note: { icon: 'note', name: 'notes' },
  research: { icon: 'library', name: 'research' },
} as const;

type Kind = SearchHit['kind'];
type Item = vscode.QuickPickItem & { hit?: SearchHit };

const BUTTONS = new Map<vscode.QuickInputButton, Kind | undefined>([
  [{ iconPath: new vscode.ThemeIcon('search'), tooltip: 'Search everything' }, undefined],
  ...Object.entries(KINDS).map(
    ([kind, { icon, name }]) =>
      [{ iconPath: new vscode.ThemeIcon(icon), tooltip: `Search only ${name}` }, kind as Kind] as const,
  ),
]);

function itemOf(hit: SearchHit): Item {
  const { file, kind, title, page, match } = hit;
  const place =
    match.line !== undefined ? `, line ${match.line}` : page !== undefined ? `, page ${page}` : '';
  return {
    hit,
    iconPath: new vscode.ThemeIcon(KINDS[kind].icon),
    label: inertLabel(title),
    description: inertLabel(file + place),
    detail: inertLabel(match.text),
    alwaysShow: true,
  };
}

const remark = (icon: string, text: string): Item => ({
  label: `$(${icon}) ${inertLabel(text)}`,
  alwaysShow: true,
});

/** A list that follows the writer's typing: first by words, and after a pause by meaning too. */
class SearchList {
  readonly pick = vscode.window.createQuickPick<Item>();
  private kind: Kind | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** Answers to any earlier question are dropped. */
  private question = 0;

  constructor(private readonly folder: OpenFolder) {
    const { pick } = this;
    // VS Code would otherwise put the hits in the order in which their titles resemble the query.
    Object.assign(pick, {
      sortByLabel: false,
      matchOnDetail: true,
      keepScrollPosition: true,
      buttons: [...BUTTONS.keys()],
    });
    pick.placeholder =
      'Words to find in the draft, lore, notes and research. Put a phrase in "quotation marks".';
    pick.onDidChangeValue(() => this.ask());
    pick.onDidTriggerButton((button) => {
      this.kind = BUTTONS.get(button);
      this.ask();
    });
    pick.onDidHide(() => {
      this.question++;
      clearTimeout(this.timer);
      pick.dispose();
    });
  }

  /** With nothing typed yet, this readies the index. */
  ask(): void {
    const question = ++this.question;
    this.pick.title = this.kind ? `Search Story: only ${KINDS[this.kind].name}` : 'Search Story';
    this.later(WORDS_DELAY_MS, question, false);
  }

  private later(delay: number, question: number, byMeaning: boolean): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.answer(question, byMeaning), delay);
  }

  private async answer(question: number, byMeaning: boolean): Promise<void> {
    const { pick, kind } = this;
    const query = pick.value;
    const isBlank = query.trim() === '';
    const filter = kind && !isBlank ? { field: 'kind', op: 'eq' as const, value: kind } : undefined;
    pick.busy = true;
    const result = await this.folder.story
      .call('search', { query, filter, limit: LIMIT, byMeaning })
      .catch(messageOf);
    if (question !== this.question) return;
    pick.busy = false;
    if (typeof result === 'string') {
      this.show([remark('error', result)]);
      return;
    }
    if (!byMeaning && !isBlank) this.later(MEANING_DELAY_MS, question, true);
    if (byMeaning && !result.byMeaning && result.notice === undefined) return;
    const found =
      result.hits.length > 0 || isBlank ? result.hits.map(itemOf) : [remark('info', 'Nothing matches.')];
    const warning = {
      ...remark('warning', 'Could not search by meaning'),
      detail: inertLabel(result.notice ?? ''),
    };
    this.show(result.notice === undefined ? found : [...found, warning], byMeaning);
  }

  /** A hit that the writer has moved to stays chosen when the same search is ranked again. */
  private show(items: Item[], isSameSearch = false): void {
    const { pick } = this;
    const [active] = pick.activeItems;
    const hasMoved = isSameSearch && active !== pick.items[0];
    pick.items = items;
    const same = items.find(
      ({ description, detail }) => description === active?.description && detail === active?.detail,
    );
    if (hasMoved && same) pick.activeItems = [same];
  }
}

export function searchStory(folder: OpenFolder, viewer: SourceViewer): void {
  const list = new SearchList(folder);
  const { pick } = list;
  pick.onDidAccept(() => {
    const hit = pick.selectedItems[0]?.hit;
    if (!hit) return;
    pick.hide();
    viewer.show(folder, hit.file, hit).catch(showFailure);
  });
  pick.show();
  list.ask();
}
