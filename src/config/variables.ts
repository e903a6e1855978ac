import { meantBy, type Source } from './configuration';
import { PARTS } from './parts/parts';

export type Environment = Readonly<Record<string, string | undefined>>;

export function variablesIn(env: Environment): Source {
  return (_, setting) => {
    const { variable } = setting;
    const text = variable === undefined ? undefined : env[variable]?.trim();
    if (!text || variable === undefined) return undefined;
    return { value: meantBy(text, setting), where: () => variable };
  };
}

/** The variables of `env` that set something. */
export function settingVariables(env: Environment): Record<string, string> {
  const names = PARTS.flatMap(({ settings }) =>
    Object.values(settings).flatMap(({ variable }) => variable ?? []),
  );
  return Object.fromEntries(names.flatMap((name) => (env[name]?.trim() ? [[name, env[name].trim()]] : [])));
}
