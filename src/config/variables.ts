import type { Source } from './configuration';
import { PARTS } from './parts/parts';

export type Environment = Readonly<Record<string, string | undefined>>;

/** A variable is text, which may stand for a number, a truth or a list with commas. */
function readingsOf(text: string): unknown[] {
  return [
    text,
    ...(/^\d*\.?\d+$/.test(text) ? [Number(text)] : []),
    ...(/^(?:1|true|yes|on)$/i.test(text) ? [true] : /^(?:0|false|no|off)$/i.test(text) ? [false] : []),
    text.split(',').map((item) => item.trim()),
  ];
}

export function variablesIn(env: Environment): Source {
  return (_, { variable, schema }) => {
    const text = variable === undefined ? undefined : env[variable]?.trim();
    if (!text || variable === undefined) return undefined;
    return {
      value: readingsOf(text).find((each) => schema.safeParse(each).success) ?? text,
      where: () => variable,
    };
  };
}

/** The variables of `env` that set something. */
export function settingVariables(env: Environment): Record<string, string> {
  const names = PARTS.flatMap(({ settings }) =>
    Object.values(settings).flatMap(({ variable }) => variable ?? []),
  );
  return Object.fromEntries(names.flatMap((name) => (env[name]?.trim() ? [[name, env[name].trim()]] : [])));
}
