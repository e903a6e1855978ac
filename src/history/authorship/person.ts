import { userInfo } from 'node:os';
import { LoreloomError } from '../../errors';

const LONGEST_NAME = 80;

/** Whoever uses this copy of a story. */
export class Person {
  /** The editor's `loreloom.name`. */
  setting: string | undefined;
  /** What their invitation allows, while the story is shared. */
  role: 'write' | 'suggest' | 'read' = 'write';

  constructor(private readonly env: Record<string, string | undefined> = process.env) {}

  /** What credits, the timeline and co-writers call them: one line, never empty. */
  get name(): string {
    return tidy(this.env.LORELOOM_NAME) ?? tidy(this.setting) ?? tidy(loginName()) ?? 'Writer';
  }

  /** Throws unless their role is at least `needed`. `what` completes "you cannot …". */
  check(needed: 'write' | 'suggest', what: string): void {
    if (this.role === 'write' || this.role === needed) return;
    const allowed = this.role === 'read' ? 'read it' : 'make suggestions';
    throw new LoreloomError(
      'forbidden',
      `You were invited to this story to ${allowed}, so you cannot ${what}. Ask its owner for an invitation to write.`,
    );
  }
}

function tidy(name = ''): string | undefined {
  const line = name.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.slice(0, LONGEST_NAME).toWellFormed() || undefined;
}

let login: string | undefined;

function loginName(): string {
  try {
    return (login ??= userInfo().username);
  } catch {
    // A container may run as a user that has no entry.
    return (login = '');
  }
}
