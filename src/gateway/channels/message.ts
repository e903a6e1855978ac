// The one form of every message, whether it comes over HTTP or from a channel, and of the reply to it.
import { z } from 'zod';
import { CHANNEL_NAME } from '../../config/parts/channels';
import { prose, words } from '../../story/command-table';
import { LONGEST_MESSAGE } from '../../story/inbox/commands';

/** The most that Telegram lets a bot download. */
export const LARGEST_ATTACHMENT = 20 * 1024 * 1024;
const MOST_ATTACHMENTS = 10;

/** With the channel's name, it fits the 200 characters of a conversation's id. */
const id = z
  .string()
  .min(1)
  .max(128)
  .refine(
    (text) => text.isWellFormed() && text === text.trim() && !/\p{Cc}/u.test(text),
    'must be one line, with no space at either end',
  );

const attachments = z
  .array(
    z.strictObject({
      name: words.max(255).describe('With its extension, such as map.png.'),
      data: z
        .string()
        .min(1)
        .max(Math.ceil(LARGEST_ATTACHMENT / 3) * 4, 'must be at most 20 MB')
        .refine((text) => text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text), 'must be base64')
        .describe('The bytes, in base64.'),
    }),
  )
  .max(MOST_ATTACHMENTS);

export const addressSchema = z.strictObject({
  channel: z.string().regex(CHANNEL_NAME, 'must be up to 32 small letters, digits and hyphens'),
  from: id.describe('The sender, who must be listed for the channel in channels.senders.'),
  thread: id
    .optional()
    .describe('Senders in one thread share a conversation. Without it, each has their own.'),
});

export const messageSchema = addressSchema
  .extend({
    id: id
      .optional()
      .describe('A message whose id this sender has used in this conversation is not acted on again.'),
    kind: z
      .enum(['ask', 'note'])
      .optional()
      .describe("ask, the default, goes to an agent; note goes into today's note."),
    agent: words.max(100).optional().describe('By default, ask.'),
    text: prose.max(LONGEST_MESSAGE).optional(),
    time: z.iso.datetime({ offset: true }).optional().describe('When it was written, which a note shows.'),
    images: attachments
      .optional()
      .describe('Saved in research/. A model is told their names and does not see them.'),
    files: attachments.optional().describe('Saved in research/, where agents can search them.'),
  })
  .refine(
    ({ text = '', images = [], files = [] }) => text.trim() !== '' || images.length + files.length > 0,
    'A message needs text, an image or a file',
  );

export const replySchema = z.object({
  conversation: z.string(),
  status: z.enum(['pending', 'running', 'paused', 'waiting', 'done', 'failed', 'skipped', 'cancelled']),
  text: z.string().describe('For the sender to read, whatever the status.'),
  run: z.string().optional().describe('Absent for a note, and for an answer that was found with no model.'),
  note: z.string().optional().describe('The file that took a note.'),
  question: z
    .object({ text: z.string(), choices: z.array(z.string()) })
    .optional()
    .describe("While the status is waiting. The conversation's next ask is the answer."),
  suggestions: z.array(z.string()).describe('The ids of those that the run made.'),
  files: z.array(z.string()).describe('Where the images and files were saved.'),
  isRepeat: z.boolean().describe('The message had been delivered before.'),
});

export type Address = z.infer<typeof addressSchema>;
export type Message = z.infer<typeof messageSchema>;
export type Reply = z.infer<typeof replySchema>;

export function conversationIdOf({ channel, from, thread }: Address): string {
  return thread === undefined ? `${channel}:dm:${from}` : `${channel}:thread:${thread}`;
}
