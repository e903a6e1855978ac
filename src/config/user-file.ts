// The user's own configuration file, which serves the command line, the library, the server and the editor alike.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { decode } from '../documents/encoding';
import { LoreloomError, messageOf } from '../errors';
import { toLf } from '../markdown/line-ends';
import { Configuration, type Source } from './configuration';
import { PARTS } from './parts/parts';
import { settingVariables, variablesIn, type Environment } from './variables';
import { readSettings, type Reading } from './yaml-settings';

const LARGEST = 1024 * 1024;

let latest: { stamp: string; reading: Reading } | undefined;

/** The file need not exist. Undefined if `env` names no home. */
export function configPath(env: Environment): string | undefined {
  const named = env.LORELOOM_CONFIG?.trim();
  if (named) return resolve(named);
  const folder = [env.XDG_CONFIG_HOME, env.APPDATA, env.HOME && join(env.HOME, '.config')].find(Boolean);
  return folder && join(folder, 'loreloom', 'config.yaml');
}

function readConfigFile(env: Environment): Reading {
  const path = configPath(env);
  const only = (...problems: string[]): Reading => ({ settings: new Map(), problems });
  if (path === undefined || !existsSync(path))
    return env.LORELOOM_CONFIG?.trim()
      ? only(`LORELOOM_CONFIG names ${path ?? ''}, which does not exist.`)
      : only();
  try {
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile() || stats.size > LARGEST) return only(`${path} is not a file of at most 1 MB.`);
    const stamp = [path, stats.ino, stats.size, stats.ctimeNs].join();
    if (latest?.stamp !== stamp) {
      const parts = PARTS.filter(({ isEditors }) => !isEditors);
      latest = { stamp, reading: readSettings(path, toLf(decode(path, readFileSync(path)).raw), parts) };
    }
    return latest.reading;
  } catch (error) {
    return only(`${path} cannot be read. ${messageOf(error)}`);
  }
}

/** Any mistake in the file stops all that reads it: a misspelt key may have been meant as a limit. */
function userFile(env: Environment): Source {
  return (path, _, { isEditors }) => {
    if (isEditors) return undefined;
    const { settings, problems } = readConfigFile(env);
    if (problems.length > 0) throw new LoreloomError('invalid', problems.slice(0, 5).join('\n'));
    return settings.get(path);
  };
}

/** The variables, then the file. */
export function configurationOf(env: Environment): Configuration {
  return new Configuration([variablesIn(env), userFile(env)]);
}

/** The variables that give another process on this computer the same configuration. */
export function configVariables(env: Environment): Record<string, string> {
  const path = configPath(env);
  const isInUse = path !== undefined && (existsSync(path) || Boolean(env.LORELOOM_CONFIG?.trim()));
  return { ...settingVariables(env), ...(isInUse && { LORELOOM_CONFIG: path }) };
}
