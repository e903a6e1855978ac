import type { z } from 'zod';

export interface Setting<Value = unknown> {
  /** It also says what an unset one is: undefined, or its default. */
  schema: z.ZodType<Value>;
  /** What may be written, to follow "should be": `a whole number, 1 or more`. */
  expects: string;
  /** The environment variable that also sets it. */
  variable?: string;
  /** Its value is never shown or repeated in a message. */
  isSecret?: boolean;
  /** A story folder's own editor settings may set it, because it can neither spend, send nor launch anything. */
  isHarmless?: boolean;
}

/** The settings of one part of Loreloom. In the editor each is `loreloom.KEY.NAME`, and in the file `NAME` under `KEY`. */
export interface Part<Settings extends Record<string, Setting> = Record<string, Setting>> {
  /** Empty for settings that stand at the top. */
  key: string;
  /** Only the editor uses it, so it has no place in the file. */
  isEditors?: boolean;
  settings: Settings;
}

export type Values<Of extends Part> = {
  [Name in keyof Of['settings']]: z.output<Of['settings'][Name]['schema']>;
};

export function definePart<Settings extends Record<string, Setting>>(part: Part<Settings>): Part<Settings> {
  return part;
}

export const pathOf = ({ key }: Part, name: string): string => (key === '' ? name : `${key}.${name}`);
