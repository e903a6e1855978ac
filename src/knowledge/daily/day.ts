const TOKEN = /\[([^\]]*)\]|Do|(\p{L})\2*/gu;

const two = (number: number) => String(number).padStart(2, '0');

/** The local date, as `YYYY-MM-DD`. */
export function dayOf(date: Date): string {
  return `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
}

/** A date in a Moment.js format, which is what Obsidian names daily notes by. Undefined if it has a token not known here. */
export function formatDay(date: Date, format: string): string | undefined {
  const named = (options: Intl.DateTimeFormatOptions) => date.toLocaleDateString('en', options);
  const [year, month, day] = [date.getFullYear(), date.getMonth() + 1, date.getDate()];
  const tokens = new Map(
    Object.entries({
      YYYY: String(year),
      YY: two(year % 100),
      MMMM: named({ month: 'long' }),
      MMM: named({ month: 'short' }),
      MM: two(month),
      M: String(month),
      DD: two(day),
      D: String(day),
      Do: `${day}${(Math.floor(day / 10) === 1 ? undefined : ['th', 'st', 'nd', 'rd'][day % 10]) ?? 'th'}`,
      dddd: named({ weekday: 'long' }),
      ddd: named({ weekday: 'short' }),
    }),
  );
  const isKnown = [...format.matchAll(TOKEN)].every(([token]) => token.startsWith('[') || tokens.has(token));
  return isKnown
    ? format.replace(TOKEN, (token, literal?: string) => literal ?? tokens.get(token) ?? '')
    : undefined;
}
