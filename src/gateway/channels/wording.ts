// What a channel says. A sender reads it on a phone, as plain text.
import type { Reply } from './message';

export const COMMANDS = {
  note: 'Add an idea to today’s note',
  ask: 'Ask about the story and its lore',
  stop: 'Stop the answer that is on its way',
  help: 'Show what this bot does',
};

export const HELP = [
  'Whatever you send me goes into today’s note, word for word. Photos and files are saved in research/.',
  Object.entries(COMMANDS)
    .map(([name, meaning]) => `/${name} – ${meaning}`)
    .join('\n'),
  'For example: /ask What colour are Elena’s eyes?\nOnly /ask uses a model.',
].join('\n\n');

/** A reply to a message that ends in one of these two goes to the agent. */
export const ASK_PROMPT = 'What would you like to ask? Reply to this message.';
export const ANSWER_PROMPT = 'To answer, reply to this message. To drop the question, send /stop.';
export const NOTE_PROMPT = 'What shall I add to today’s note?';

export const WORKING = 'Still reading. Send /stop to call it off.';
export const CLOSED = 'Loreloom was closed before the answer was ready. Ask again once it is open.';

export function wordsFor({ status, text, suggestions: { length } }: Reply): string {
  const suggested = `${length === 1 ? 'A suggestion is' : `${length} suggestions are`} waiting in the editor.`;
  return [
    text,
    length > 0 ? suggested : '',
    status === 'paused' ? 'Send /stop to drop it.' : '',
    status === 'waiting' ? ANSWER_PROMPT : '',
  ]
    .filter(Boolean)
    .join('\n\n');
}
