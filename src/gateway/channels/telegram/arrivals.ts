import type { Message, Update } from 'grammy/types';
import type { Arrival, Attachment } from '../channel';
import { tooLarge, type BotApi } from './bot-api';

const NO_SOUND =
  'I cannot listen to recordings, so that one was not saved. Type it, or dictate with your keyboard’s microphone.';
const NO_EDITS =
  'An edit does not reach the story: what you first sent stays as it was. Send the new words as a new message.';

const SOUNDS = ['voice', 'audio', 'video_note'] as const;
const OTHERS = [
  'video',
  'animation',
  'sticker',
  'location',
  'contact',
  'poll',
  'dice',
  'story',
  'checklist',
] as const;

function apologyFor(message: Message): string | undefined {
  if (SOUNDS.some((kind) => message[kind])) return NO_SOUND;
  const other = OTHERS.find((kind) => message[kind]);
  return other && `I take text, photos and files, so that ${other} was not saved.`;
}

function attachmentOf({ photo, document, date, message_id }: Message, bot: BotApi): Attachment | undefined {
  // The sizes of a photo come smallest first.
  const file = document ?? photo?.at(-1);
  if (!file) return undefined;
  const stamp = `${new Date(date * 1000).toISOString().slice(0, 10)}-${message_id}`;
  return {
    name: document ? (document.file_name ?? `file-${stamp}`) : `photo-${stamp}.jpg`,
    isImage: !document || document.mime_type?.startsWith('image/') === true,
    download: (mostBytes, signal) =>
      (file.file_size ?? 0) > mostBytes
        ? Promise.reject(tooLarge(mostBytes))
        : bot.download(file.file_id, mostBytes, signal),
  };
}

/** Undefined for all but a person's private chat with the bot: in a group, strangers would read the answers. */
export function arrivalOf(update: Update, bot: BotApi): Arrival | undefined {
  const message: Message | undefined = update.message ?? update.edited_message;
  if (message?.chat.type !== 'private' || !message.from || message.from.is_bot) return undefined;
  const { from, reply_to_message: earlier } = message;
  const text = (message.text ?? message.caption ?? '').toWellFormed();
  const arrival = {
    from: String(from.id),
    thread: message.is_topic_message ? `${from.id}/${message.message_thread_id ?? 0}` : undefined,
    id: `${bot.id}/${message.message_id}`,
    time: new Date(message.date * 1000),
    name: [from.first_name, from.last_name].filter(Boolean).join(' '),
  };
  if (!update.message) return text === '' ? undefined : { ...arrival, text: '', apology: NO_EDITS };
  const apology = apologyFor(message);
  return {
    ...arrival,
    text,
    apology,
    repliesTo: String(earlier?.from?.id) === bot.id ? earlier?.text : undefined,
    attachment: apology === undefined ? attachmentOf(message, bot) : undefined,
  };
}
