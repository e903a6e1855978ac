import instructions from '../../../media/prompts/summary.md';
import type { Message, ModelReply, ModelRequest } from '../../models/exchange';
import { estimateTokens } from '../../models/usage';
import type { ConversationSettings } from '../host';
import type { Conversations } from './conversations';

const DEFAULT_TOKENS = 24_000;
const OUTPUT_TOKENS = 2000;
/** Enough of a tool's input or result to tell what it was about. */
const EXCERPT = 600;

/**
 * Folds what was said since the last summary into a new one, if a threshold has been passed. The latest exchange is
 * left out, so a model always has that word for word. No event is removed.
 */
export async function summariseIfDue(
  conversations: Conversations,
  id: string,
  { events, tokens = DEFAULT_TOKENS, minutes }: NonNullable<ConversationSettings['summariseAfter']>,
  ask: (request: Omit<ModelRequest, 'model'>) => Promise<ModelReply>,
): Promise<boolean> {
  const { summary, created } = await conversations.head(id);
  const since = (await conversations.read(id)).filter((event) => event.id > (summary?.through ?? 0));
  const passed = (amount: number, limit: number | undefined) =>
    limit !== undefined && limit > 0 && amount >= limit;
  const isDue =
    passed(since.length, events) ||
    passed(estimateTokens(JSON.stringify(since.map(({ message }) => message))), tokens) ||
    passed((Date.now() - (summary?.time ?? created)) / 60_000, minutes);
  const latest = since.findLastIndex(({ message }) => message.role === 'user');
  const covered = since.slice(0, Math.max(0, latest));
  const last = covered.at(-1);
  if (!isDue || !last) return false;

  const said = covered.map(({ author, message }) => `${author}: ${transcribe(message)}`).join('\n\n');
  const text = `<minutes>\n${summary?.text ?? ''}\n</minutes>\n\n<conversation>\n${said}\n</conversation>`;
  const reply = await ask({
    system: instructions,
    messages: [{ role: 'user', text }],
    tools: [],
    maxOutputTokens: OUTPUT_TOKENS,
  });
  // Half a summary would stand in for all that it failed to mention.
  if (reply.finish !== 'stop' || reply.message.text.trim() === '') return false;
  const limits = [
    ...(summary ? (summary.limits ?? [{}]) : []),
    ...covered.map((event) => event.limits ?? {}),
  ];
  await conversations.setSummary(id, {
    text: reply.message.text.trim(),
    through: last.id,
    time: Date.now(),
    limits: [...new Map(limits.map((each) => [JSON.stringify(each), each])).values()],
  });
  return true;
}

function transcribe(message: Message): string {
  const excerpt = (text: string) => text.slice(0, EXCERPT).toWellFormed();
  if (message.role === 'user') return message.text;
  if (message.role === 'tool') return `(${message.name} answered: ${excerpt(message.output)})`;
  return [message.text, ...message.toolCalls.map(({ name, input }) => `(${name}: ${excerpt(input)})`)].join(
    '\n',
  );
}
