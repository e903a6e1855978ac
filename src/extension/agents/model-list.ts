import * as vscode from 'vscode';
import type { Credentials, Provider } from '../../models/host';
import { inertLabel } from '../notices';
import { editorChatModels, nameOfEditorModel } from './editor-model';

export interface ModelItem extends vscode.QuickPickItem {
  /** `PROVIDER:NAME`. */
  model: string;
}

export function modelItem(model: string, description?: string): ModelItem {
  return { model, label: inertLabel(model), description: description && inertLabel(description) };
}

/** Asks the provider which models it has. */
export async function modelsOf(
  provider: Provider,
  credentials: Credentials,
  signal: AbortSignal,
): Promise<ModelItem[]> {
  if (provider === 'vscode') {
    return (await editorChatModels()).map((chat) => modelItem(nameOfEditorModel(chat), chat.name));
  }
  const { listModels } = await import('../../models/discovery');
  return (await listModels(provider, credentials, signal)).map((name) => modelItem(`${provider}:${name}`));
}

interface ModelChoice {
  title?: string;
  /** Each joins the list when it arrives. None may reject. */
  lists: Promise<ModelItem[]>[];
  /** The model that the typed text names, if any. */
  typed: (text: string) => string | undefined;
}

/** A list of models in which one that is not listed can be typed. */
export function pickModel({ title, lists, typed }: ModelChoice): Promise<string | undefined> {
  const picker = vscode.window.createQuickPick<ModelItem>();
  Object.assign(picker, { title, placeholder: 'Choose a model', ignoreFocusOut: true, busy: true });
  const listed: ModelItem[] = [];
  let isOpen = true;
  const draw = () => {
    if (!isOpen) return;
    const named = typed(picker.value.trim());
    const isNew = named !== undefined && !listed.some(({ model }) => model === named);
    const extra = isNew ? [{ ...modelItem(named, 'as typed'), alwaysShow: true }] : [];
    picker.items = [...extra, ...listed];
  };
  const add = (items: ModelItem[]) => {
    for (const item of items) if (!listed.some(({ model }) => model === item.model)) listed.push(item);
    draw();
  };
  void Promise.all(lists.map((list) => list.then(add))).then(() => isOpen && (picker.busy = false));

  return new Promise((resolve) => {
    picker.onDidChangeValue(draw);
    picker.onDidAccept(() => {
      // Enter may come before the list has caught up with the typing.
      const model = picker.selectedItems[0]?.model ?? typed(picker.value.trim());
      if (model === undefined) return;
      resolve(model);
      picker.hide();
    });
    picker.onDidHide(() => {
      isOpen = false;
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}
