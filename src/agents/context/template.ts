import { toLf } from '../../markdown/line-ends';

/** The parts of a shipped prompt file, each under a top-level heading that names it, with `{{slots}}` to fill. */
export function templatesIn(
  markdown: string,
): (name: string, slots?: Record<string, string | number>) => string {
  const parts = new Map(
    toLf(markdown)
      .split(/^# /m)
      .map((part) => [part.slice(0, part.indexOf('\n')), part.slice(part.indexOf('\n')).trim()]),
  );
  return (name, slots = {}) => {
    const template = parts.get(name);
    if (template === undefined) throw new RangeError(`The prompt file has no part named ${name}.`);
    return template.replace(/\{\{(\w+)\}\}/g, (_, slot: string) => String(slots[slot] ?? ''));
  };
}
