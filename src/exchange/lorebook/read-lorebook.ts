// Reads SillyTavern world info, NovelAI lorebooks and character cards, and tells them apart by what they hold.
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { z } from 'zod';
import { decode } from '../../documents/encoding';
import { LoreloomError } from '../../errors';
import { ENTRY_TYPES } from '../../lore/entry';
import { collapseSpaces } from '../../lore/names';
import { toLf } from '../../markdown/line-ends';
import { lineNumber } from '../../markdown/lines';
import { printable } from '../manuscript';
import { counted } from '../tally';
import { PLAIN_ACTIVATION, type Lorebook, type LorebookEntry } from './lorebook';
import { dataInPng, isPng } from './png';

const text = z
  .union([z.string(), z.number()])
  .nullish()
  .transform((value) => printable(toLf(String(value ?? ''))).trim());
const keys = z
  .union([z.array(text), z.string().transform((line) => printable(line).split(','))])
  .nullish()
  .transform((list) => (list ?? []).map(collapseSpaces).filter(Boolean));
const flag = z.boolean().optional().catch(undefined);
const logic = z.int().min(0).max(3).catch(0);

/** World info, and a card's `character_book`, which names the same things differently. */
const worldEntry = z.looseObject({
  key: keys,
  keys,
  keysecondary: keys,
  secondary_keys: keys,
  name: text,
  comment: text,
  content: text,
  constant: flag,
  selective: flag,
  selectiveLogic: logic,
  disable: flag,
  enabled: flag,
  extensions: z
    .looseObject({
      selectiveLogic: logic,
      loreloom: z
        .object({ type: z.enum(ENTRY_TYPES), aliases: keys })
        .optional()
        .catch(undefined),
    })
    .optional()
    .catch(undefined),
});
const worldInfo = z.object({
  description: text.catch(''),
  entries: z.preprocess((value) => (isRecord(value) ? Object.values(value) : value), z.array(worldEntry)),
});
const novelAi = z.object({
  entries: z.array(
    z.object({ displayName: text, text, keys, category: text, enabled: flag, forceActivation: flag }),
  ),
  categories: z.array(z.object({ id: text, name: text, enabled: flag })).catch([]),
});
const card = z.looseObject({
  name: text,
  nickname: text,
  description: text,
  personality: text,
  scenario: text,
  character_book: worldInfo.nullish(),
});

const CHAT_PARTS = Object.entries({
  first_mes: 'first message',
  alternate_greetings: 'other greetings',
  mes_example: 'example dialogue',
  system_prompt: 'system prompt',
  post_history_instructions: 'post-history instructions',
  creator_notes: 'creator’s notes',
  creator: 'creator’s name',
  tags: 'tags',
});

const SETTINGS =
  'Settings for building a chat’s prompt (order, position, depth, budget, chance, bias) were left out.';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

export function readLorebook(file: string, bytes: Buffer): Lorebook {
  const lorebook = recognise(file, jsonOf(file, isPng(bytes) ? dataInPng(file, bytes) : bytes));
  if (isPng(bytes)) lorebook.notices.push('The picture was left out.');
  return lorebook;
}

function jsonOf(file: string, bytes: Buffer): unknown {
  const source = toLf(decode(file, bytes).raw);
  const errors: ParseError[] = [];
  try {
    const value: unknown = parse(source, errors, { allowTrailingComma: true });
    if (!errors[0]) return value;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new LoreloomError('too_large', `${file} is nested too deeply to be a lorebook.`, { cause: error });
  }
  const problem = printParseErrorCode(errors[0].error)
    .replace(/(?<=.)[A-Z]/g, ' $&')
    .toLowerCase();
  throw new LoreloomError(
    'invalid',
    `${file} is damaged or was cut short: line ${lineNumber(source, errors[0].offset)} is not valid JSON (${problem}). Export it again.`,
  );
}

function recognise(file: string, json: unknown): Lorebook {
  const shaped = <T>(schema: z.ZodType<T>, value: unknown): T => {
    const { success, data, error } = schema.safeParse(value);
    if (success) return data;
    const place = z.core.toDotPath(error.issues[0]?.path ?? []) || 'its content';
    throw new LoreloomError(
      'invalid',
      `${file} is damaged: ${place} is not what a lorebook holds there. Export it again.`,
    );
  };
  if (isRecord(json) && !Array.isArray(json)) {
    const isCard = typeof json.spec === 'string' && json.spec.startsWith('chara_card');
    if (isCard) return fromCard(shaped(card, json.data));
    if (json.spec === 'lorebook_v3') return fromWorldInfo(shaped(worldInfo, json.data));
    if ('lorebookVersion' in json) return fromNovelAi(shaped(novelAi, json));
    if ('entries' in json && !('kind' in json)) return fromWorldInfo(shaped(worldInfo, json));
    if ('first_mes' in json && 'name' in json) return fromCard(shaped(card, json));
    if ('scenarioVersion' in json && 'lorebook' in json) {
      const lorebook = fromNovelAi(shaped(novelAi, json.lorebook));
      return {
        ...lorebook,
        notices: [...lorebook.notices, 'Only the scenario’s lorebook was read, and not its story text.'],
      };
    }
  }
  throw new LoreloomError(
    'invalid',
    `${file} is JSON, but not SillyTavern world info, a NovelAI lorebook or a character card. Export it as one of those.`,
  );
}

function fromWorldInfo({ entries, description }: z.output<typeof worldInfo>): Lorebook {
  const isUnused = (entry: (typeof entries)[number]) =>
    entry.selective === false && entry.keysecondary.length + entry.secondary_keys.length > 0;
  const unused = entries.filter(isUnused).length;
  return {
    format: 'sillytavern',
    entries: entries.map((entry) => ({
      title: entry.name || entry.comment,
      keys: [...entry.key, ...entry.keys],
      text: [entry.content, entry.name && entry.comment !== entry.name ? entry.comment : '']
        .filter(Boolean)
        .join('\n\n'),
      secondaryKeys: isUnused(entry) ? [] : [...entry.keysecondary, ...entry.secondary_keys],
      logic: entry.selectiveLogic || (entry.extensions?.selectiveLogic ?? 0),
      isConstant: entry.constant ?? false,
      isDisabled: entry.disable ?? entry.enabled === false,
      ...entry.extensions?.loreloom,
    })),
    notices: [
      ...(entries.length > 0 ? [SETTINGS] : []),
      ...(description ? ['The lorebook’s own description was left out.'] : []),
      ...(unused > 0
        ? [counted('Secondary keys that were switched off in # (entry|entries) were left out.', unused)]
        : []),
    ],
  };
}

function fromNovelAi({ entries, categories }: z.output<typeof novelAi>): Lorebook {
  return {
    format: 'novelai',
    entries: entries.map((entry): LorebookEntry => {
      const category = categories.find(({ id }) => id === entry.category);
      return {
        ...PLAIN_ACTIVATION,
        title: entry.displayName === 'New Lorebook Entry' ? '' : entry.displayName,
        keys: entry.keys,
        text: entry.text,
        category: category && collapseSpaces(category.name),
        isConstant: entry.forceActivation ?? false,
        isDisabled: entry.enabled === false || category?.enabled === false,
      };
    }),
    notices: [SETTINGS],
  };
}

function fromCard(data: z.output<typeof card>): Lorebook {
  const { name, nickname, description, personality, scenario, character_book: book } = data;
  const lorebook = fromWorldInfo(book ?? { description: '', entries: [] });
  const aliases = nickname ? [collapseSpaces(nickname)] : [];
  const character: LorebookEntry = {
    ...PLAIN_ACTIVATION,
    title: name,
    type: 'character',
    keys: aliases,
    aliases,
    text: [description, personality && `Personality: ${personality}`, scenario && `Scenario: ${scenario}`]
      .filter(Boolean)
      .join('\n\n'),
  };
  const named = (words: string) => (name ? words.replace(/\{\{char\}\}|<bot>/gi, () => name) : words);
  const hasWords = (value: unknown) =>
    (typeof value === 'string' || Array.isArray(value)) && value.length > 0;
  const chat = CHAT_PARTS.filter(([key]) => hasWords(data[key])).map(([, words]) => words);
  return {
    format: 'character-card',
    entries: [character, ...lorebook.entries].map((entry) => ({ ...entry, text: named(entry.text) })),
    notices: [...(chat.length > 0 ? [`Left out of the card: ${chat.join(', ')}.`] : []), ...lorebook.notices],
  };
}
