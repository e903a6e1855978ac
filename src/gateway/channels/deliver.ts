// Brings a message to the story. The gateway's route and every channel come through here.
import { Readable } from 'node:stream';
import { Mutex } from 'async-mutex';
import type { Configuration } from '../../config/configuration';
import { messageOf } from '../../errors';
import { isDocument } from '../../knowledge/sources/extract';
import { capitalise } from '../../lore/names';
import { withoutNotes } from '../../markdown/private-notes';
import { NO_MODEL } from '../../models/model-name';
import type { Peer } from '../../sharing/protocol';
import type { Story } from '../../story/api';
import { requireRole } from '../roles';
import { remoteOf, sessionOf } from '../senders';
import { checkUpload, storeUpload } from '../upload';
import { requireAllowed } from './allow-list';
import { conversationIdOf, type Message, type Reply } from './message';
import { currentReply, dropInterrupted, replyOf, settle, type Accepted } from './runs';

export interface Destination {
  story: Story;
  root: string;
  config: Configuration;
  /** Whose token brought the message. A channel has none: its senders may add notes and files, and their runs only suggest. */
  peer?: Peer;
}

interface Delivery {
  message: Message;
  session: string;
  /** Of its receipt. A message with no id has none. */
  key: string | undefined;
  /** What is known of the reply before the message is acted on. */
  blank: Reply;
}

/** Messages to one conversation are taken one at a time, so that two copies of one cannot both be new. */
const turns = new Map<string, Mutex>();

/** Waits for the answer. If `signal` fires first, the run carries on. */
export async function deliver(to: Destination, message: Message, signal: AbortSignal): Promise<Reply> {
  return settle(to.story, await accept(to, message), signal);
}

/** Resolves once the message cannot be lost: its note is stored, or its run has started. */
export async function accept(to: Destination, message: Message): Promise<Accepted> {
  const { peer } = to;
  requireAllowed(to.config, message);
  if (peer && message.kind === 'note') requireRole(peer, 'write', 'add to the notes');
  if (peer && attachmentsOf(message).length > 0) requireRole(peer, 'write', 'add files to the story');
  if (peer) requireRole(peer, 'suggest', 'set agents to work');
  const conversation = conversationIdOf(message);
  const session = peer ? sessionOf(peer, conversation) : conversation;
  const turn = turns.get(session) ?? new Mutex();
  turns.set(session, turn);
  try {
    return { session, reply: await turn.runExclusive(() => take(to, message, session)) };
  } finally {
    if (!turn.isLocked() && turns.get(session) === turn) turns.delete(session);
  }
}

const attachmentsOf = ({ images = [], files = [] }: Message) => [...images, ...files];

async function take(to: Destination, message: Message, session: string): Promise<Reply> {
  const { story } = to;
  const key = message.id === undefined ? undefined : JSON.stringify([session, message.from, message.id]);
  const { receipt } = key === undefined ? { receipt: undefined } : await story.call('receipt', { key });
  const files = [...(receipt?.files ?? [])];
  const conversation = conversationIdOf(message);
  const blank: Reply = { conversation, status: 'done', text: '', suggestions: [], files, isRepeat: false };
  if (receipt?.file !== undefined) return noted(blank, { file: receipt.file, isRepeat: true });
  if (receipt?.run !== undefined)
    return currentReply(story, { session, reply: { ...blank, run: receipt.run, isRepeat: true } });

  for (const { name, data } of attachmentsOf(message)) checkUpload(name, Buffer.byteLength(data, 'base64'));
  for (const { name, data } of attachmentsOf(message).slice(files.length)) {
    const bytes = Buffer.from(data, 'base64');
    files.push((await storeUpload(to, { name, body: Readable.from([bytes]), bytes: bytes.length })).file);
    if (key !== undefined) await story.call('receipt', { key, keep: { files } });
  }
  return (message.kind === 'note' ? addNote : ask)(to, { message, session, key, blank });
}

async function addNote({ story }: Destination, { message, key, blank }: Delivery): Promise<Reply> {
  const { text = '', channel } = message;
  const time = message.time === undefined ? undefined : Math.max(0, Date.parse(message.time));
  const input = { text, files: blank.files, source: capitalise(channel), time, key };
  return noted(blank, await story.call('addNote', input));
}

function noted(blank: Reply, { file, isRepeat }: { file: string; isRepeat: boolean }): Reply {
  const links = blank.files.length > 0 ? `, with a link to ${blank.files.join(' and ')}` : '';
  return {
    ...blank,
    isRepeat,
    note: file,
    text: `${isRepeat ? 'Already saved' : 'Saved'} in ${file}${links}.`,
  };
}

async function ask({ story, peer }: Destination, { message, session, key, blank }: Delivery): Promise<Reply> {
  const { text = '', agent = 'ask', channel, from } = message;
  const { files } = blank;
  const remote = peer
    ? remoteOf(peer)
    : { sender: `${capitalise(channel)} ${from}`, role: 'suggest' as const };
  // The files come first, where no private note that the text leaves open can hide them.
  const prompt = [...files.map(describeFile), text].filter((part) => part.trim() !== '').join('\n\n');
  await dropInterrupted(story, session);
  try {
    const run = await story.call('startRun', { agent, prompt, session, remote });
    if (key !== undefined) await story.call('receipt', { key, keep: { run: run.id, files } });
    return replyOf(run, blank);
  } catch (error) {
    if (agent !== 'ask' || !messageOf(error).startsWith(NO_MODEL)) throw error;
    return { ...blank, text: await recall(story, text, files) };
  }
}

function describeFile(file: string): string {
  return !isDocument(file)
    ? `[Attached picture, saved as ${file}. You cannot see it: say so if you are asked about it.]`
    : `[Attached file, saved as ${file}. Use search to read it.]`;
}

async function recall(story: Story, question: string, files: string[]): Promise<string> {
  const { entries } = await story.call('recallLore', { question: withoutNotes(question) });
  return [
    ...(files.length > 0 ? [`Saved as ${files.join(' and ')}.`] : []),
    ...entries.map(({ text }) => text),
    entries.length > 0
      ? '(From the story bible, since no model is set up.)'
      : 'No model is set up, so I can only look up a name in the story bible, and your question has none of its names.',
  ].join('\n\n');
}
