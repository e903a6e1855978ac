// What a sender wants. Unless they plainly ask, it is a note, which costs nothing and loses nothing.
import type { Arrival } from './channel';
import { ANSWER_PROMPT, ASK_PROMPT, HELP, NOTE_PROMPT } from './wording';

export type Intent =
  | { kind: 'note' | 'ask'; text: string; remark?: string }
  | { kind: 'stop' }
  | { kind: 'say'; text: string; wantsReply?: boolean };

const COMMAND = /^\/(\w+)(?:@\w+)?(?:[ \t]*\n|[ \t]+|$)/;
const NOT_ASKED = 'To have a question answered, begin it with /ask.';

export function intentOf({ text, repliesTo = '', attachment }: Arrival): Intent {
  const [prefix = '', name] = COMMAND.exec(text) ?? [];
  const command = name?.toLowerCase();
  const rest = text.slice(prefix.length);
  const isBare = rest.trim() === '' && !attachment;
  switch (command) {
    case 'note':
    case 'ask':
      if (!isBare) return { kind: command, text: rest };
      return { kind: 'say', text: command === 'ask' ? ASK_PROMPT : NOTE_PROMPT, wantsReply: true };
    case 'stop':
      return { kind: 'stop' };
    case 'start':
    case 'help':
      return { kind: 'say', text: HELP };
    case undefined:
      if (repliesTo.endsWith(ASK_PROMPT) || repliesTo.endsWith(ANSWER_PROMPT)) return { kind: 'ask', text };
      return { kind: 'note', text, remark: /[?？؟]\s*$/.test(text) ? NOT_ASKED : undefined };
    default: {
      const remark = `There is no /${command}. Send /help for the commands.`;
      return isBare ? { kind: 'say', text: remark } : { kind: 'note', text, remark };
    }
  }
}
