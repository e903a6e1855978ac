const HIDDEN = '[key]';

/** Shorter keys are stand-ins such as "none", which local servers accept and which are ordinary words in a story. */
const SHORTEST_SECRET = 8;

/** The partly starred key that OpenAI and its imitators quote back. */
const MASKED_KEY = /(?<![\w-])[\w-]*\*{4,}[\w-]*/g;

/** What a server or a library said, without the key in any spelling that it may have been echoed in. */
export function scrubMessage(text: string, key: string | undefined): string {
  if (!key) return text;
  const spellings = [key, encodeURIComponent(key), inJson(key), inJson(key).replaceAll('/', '\\/')];
  const pattern = spellings.map((spelling) => spelling.replace(/[^\w]/g, '\\$&')).join('|');
  const echo = new RegExp(key.length < SHORTEST_SECRET ? `(?<!\\w)(?:${pattern})(?!\\w)` : pattern, 'gi');
  return text.replace(echo, HIDDEN).replace(MASKED_KEY, HIDDEN);
}

/** The writer's own text, which holds the key only if they pasted it into the wrong place. */
export function scrubText(text: string, key: string | undefined): string {
  return key && key.length >= SHORTEST_SECRET ? text.replaceAll(key, HIDDEN) : text;
}

/** A JSON request body as a value, with `scrubText` applied to every string in it. */
export function scrubBody(json: string, key: string | undefined): unknown {
  if (!key || !json.includes(inJson(key))) return JSON.parse(json);
  return JSON.parse(json, (_name, value: unknown) =>
    typeof value === 'string' ? scrubText(value, key) : value,
  );
}

function inJson(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}
