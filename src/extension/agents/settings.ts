// A story folder may come from a stranger, so its .vscode/settings.json has no say in any of these.
import * as vscode from 'vscode';
import { z } from 'zod';
import { LoreloomError } from '../../errors';

export const TEXT = z.string().trim();
export const AMOUNT = z.number().positive();
export const COUNT = z.int().positive();

/** The value of `loreloom.NAME` in the user's own settings. Null and empty text count as unset. */
export function userSetting<T>(name: string, schema: z.ZodType<T>): T | undefined {
  const value = vscode.workspace.getConfiguration('loreloom').inspect(name)?.globalValue;
  if (value === undefined || value === null) return undefined;
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data === '' ? undefined : parsed.data;
  // Ignoring it could lift a budget that the writer relies on.
  throw new LoreloomError('invalid', `The setting loreloom.${name} is not valid. Correct it in Settings.`);
}

export async function setUserSetting(name: string, value: string | undefined): Promise<void> {
  if (value === userSetting(name, z.unknown())) return;
  await vscode.workspace.getConfiguration('loreloom').update(name, value, vscode.ConfigurationTarget.Global);
}
