import * as vscode from 'vscode';
import { Configuration, type Source } from '../config/configuration';
import { configurationOf } from '../config/user-file';

const settings = () => vscode.workspace.getConfiguration('loreloom');

/** A story folder may come from a stranger, so its .vscode/settings.json has a say only in what is harmless. */
const editorSettings: Source = (path, { isHarmless }) => {
  const value = isHarmless ? settings().get(path) : settings().inspect(path)?.globalValue;
  const isUnset = value === undefined || value === null || (typeof value === 'string' && value.trim() === '');
  return isUnset ? undefined : { value, where: () => `The setting loreloom.${path}` };
};

/** The editor's user settings, then the variables, then the user's file. */
export const config = new Configuration([editorSettings]).over(configurationOf(process.env));

export async function setUserSetting(path: string, value: unknown): Promise<void> {
  if (value === settings().inspect(path)?.globalValue) return;
  await settings().update(path, value, vscode.ConfigurationTarget.Global);
}
