import type { Store } from '../../documents/store';
import type { Usage } from '../../models/exchange';
import { addUsage, NO_USAGE } from '../../models/usage';
import type { Totals } from '../run';

type Accounts = Totals['byAgent'];

interface Book {
  totals: Totals;
  /** The local date that `today` and `warned` belong to. */
  day: string;
  today: Accounts;
  warned: string[];
}

const KEY = 'spending';

/** What the story's agents have used, today and in all. */
export class Ledger {
  private readonly book: Book;

  constructor(private readonly store: Store) {
    this.book = (store.read(KEY) as Book | undefined) ?? {
      totals: { done: 0, failed: 0, cancelled: 0, usage: NO_USAGE, byAgent: [], byModel: [] },
      day: '',
      today: [],
      warned: [],
    };
  }

  get totals(): Totals {
    return { ...this.book.totals };
  }

  /** Of one agent, or of all. */
  usedToday(agent?: string): Usage {
    const accounts = this.turnPage().today.filter(({ name }) => agent === undefined || name === agent);
    return accounts.reduce((sum, { usage }) => addUsage(sum, usage), NO_USAGE);
  }

  charge(agent: string, model: string, usage: Usage): void {
    const { totals, today } = this.turnPage();
    this.book.today = credited(today, agent, usage);
    totals.usage = addUsage(totals.usage, usage);
    totals.byAgent = credited(totals.byAgent, agent, usage);
    totals.byModel = credited(totals.byModel, model, usage);
    this.save();
  }

  count(outcome: 'done' | 'failed' | 'cancelled'): void {
    this.book.totals[outcome]++;
    this.save();
  }

  /** True the first time today that it is asked about `topic`. */
  isNews(topic: string): boolean {
    if (this.turnPage().warned.includes(topic)) return false;
    this.book.warned.push(topic);
    this.save();
    return true;
  }

  private turnPage(): Book {
    const day = new Date().toDateString();
    return day === this.book.day ? this.book : Object.assign(this.book, { day, today: [], warned: [] });
  }

  private save(): void {
    this.store.write(KEY, this.book);
  }
}

function credited(accounts: Accounts, name: string, usage: Usage): Accounts {
  if (!accounts.some((account) => account.name === name)) return [...accounts, { name, usage }];
  return accounts.map((account) =>
    account.name === name ? { name, usage: addUsage(account.usage, usage) } : account,
  );
}
