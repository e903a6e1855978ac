/** How often to repeat a scenario: `short` as a rule, and `full` under LORELOOM_FULL=1. */
export function sized<T>(short: T, full: T): T {
  return process.env.LORELOOM_FULL === '1' ? full : short;
}
