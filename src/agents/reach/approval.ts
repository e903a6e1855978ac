// The writer's leave for a call. A store may be a stranger's, so leave is only ever kept in memory.
import type { Store } from '../../documents/store';
import { LoreloomError } from '../../errors';
import { withoutNotes } from '../../markdown/private-notes';
import type { ToolResult } from '../plugin';
import type { Question } from '../run';
import type { LiveRun } from '../runner/live-run';
import { digest, type ServerTool } from './server-tools';
import type { Listed } from './tool-server';
import { reachPrompt } from './wording';

const CHOICES = ['Allow', 'Allow for this conversation', 'Deny'];
const LONGEST_SHOWN = 20_000;
const SENT = 'reach/sent';
const SENT_KEPT = 500;

/** What would be invisible, or would reorder the text around it. */
const UNSEEN = /[\x7f-\x9f\p{Cf}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu;

export interface Request {
  server: Listed;
  tool: ServerTool;
  input: Record<string, unknown>;
  /** The call's tag. */
  receipt: string;
}

/** Only the whole answer counts: “yes, but not that file” is a no. */
export function verdictOf(answer: string): 'once' | 'conversation' | 'no' {
  const words = answer.trim().toLowerCase().replace(/[.!]$/, '').replace(/\s+/g, ' ');
  if (words === 'allow for this conversation') return 'conversation';
  return ['allow', 'yes', 'y'].includes(words) ? 'once' : 'no';
}

/** Whether the user's settings let it be called unasked. */
export function isStanding({ autoApprove }: Listed, { own, short }: ServerTool): boolean {
  return Array.isArray(autoApprove) ? autoApprove.includes(own) || autoApprove.includes(short) : autoApprove;
}

function questionOf(agent: string, { server, tool, input }: Request): Question {
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const shown = JSON.stringify(input, null, 2).replace(UNSEEN, (found) =>
    found.split('').map(escaped).join(''),
  );
  if (shown.length > LONGEST_SHOWN) {
    throw new LoreloomError(
      'too_large',
      `The writer must read the arguments to allow them, so they may have at most ${LONGEST_SHOWN} characters.`,
    );
  }
  // An agent's name may be a stranger's, and must not be read as Markdown.
  const name = agent.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, ' ');
  const asks = `May the ${name} agent use the tool “${tool.short}” of your server “${server.name}”? It would send:`;
  return {
    text: `${asks}\n\n\`\`\`json\n${shown}\n\`\`\``,
    choices: CHOICES,
    approval: digest([server.stamp, tool.own, input]).slice(0, 16),
  };
}

export class Approvals {
  private readonly forConversations = new Set<string>();

  constructor(private readonly store: Store) {}

  /** What takes the place of the call, unless it may be sent. */
  withheld(run: LiveRun, request: Request): ToolResult | undefined {
    const { server, tool, receipt } = request;
    if (this.sent().includes(receipt)) return { output: reachPrompt('interrupted'), isError: true };
    const answered = run.answered?.tag === receipt ? run.answered : undefined;
    const verdict = answered && verdictOf(answered.text);
    if (answered && verdict === 'no')
      return { output: reachPrompt('denied', { answer: withoutNotes(answered.text) }), isError: true };

    const key = JSON.stringify([run.state.session, server.name, server.stamp, tool.own]);
    if (isStanding(server, tool) || this.forConversations.has(key)) return undefined;

    const question = questionOf(run.state.agent, request);
    const shown = answered?.question;
    if (shown?.text !== question.text || shown.approval !== question.approval) return { question };
    if (verdict === 'conversation') this.forConversations.add(key);
    return undefined;
  }

  /** Comes before the call leaves, so that no crash can have it made twice. */
  noteSent(receipt: string): void {
    this.store.write(SENT, [...this.sent(), receipt].slice(-SENT_KEPT));
  }

  private sent(): unknown[] {
    const kept = this.store.read(SENT);
    return Array.isArray(kept) ? kept : [];
  }
}
