// A conversation's messages as AG-UI events. It keeps the list that the client builds from them, so that it can take
// back text that was streamed and then came to nothing.
import { randomUUID } from 'node:crypto';
import { EventType, type AssistantMessage, type Event, type Message as Shown } from '@ag-ui/core';
import type { Message, ToolCall } from '../../models/exchange';

export class Transcript {
  private readonly messages: Shown[];
  /** The reply that is being streamed. It is not among `messages` until it is whole. */
  private draft: { id: string; text: string } | undefined;

  constructor(
    earlier: Shown[],
    private readonly send: (event: Event) => void,
  ) {
    this.messages = [...earlier];
  }

  get lastSaid(): Shown | undefined {
    return this.messages.findLast(({ role }) => role === 'user');
  }

  write(delta: string): void {
    if (delta === '') return;
    if (!this.draft) {
      this.draft = { id: randomUUID(), text: '' };
      this.send({ type: EventType.TEXT_MESSAGE_START, messageId: this.draft.id, role: 'assistant' });
    }
    this.draft.text += delta;
    this.send({ type: EventType.TEXT_MESSAGE_CONTENT, messageId: this.draft.id, delta });
  }

  /** An unfinished reply never joins the conversation, so the client must not keep it either. */
  withdrawDraft(): void {
    if (this.closeDraft()) this.send({ type: EventType.MESSAGES_SNAPSHOT, messages: this.messages });
  }

  add(message: Message): void {
    if (message.role === 'assistant') return this.addReply(message.text, message.toolCalls);
    this.withdrawDraft();
    const messageId = randomUUID();
    if (message.role === 'user') {
      this.messages.push({ id: messageId, role: 'user', content: message.text });
      this.send({ type: EventType.TEXT_MESSAGE_START, messageId, role: 'user' });
      this.send({ type: EventType.TEXT_MESSAGE_CONTENT, messageId, delta: message.text });
      return this.send({ type: EventType.TEXT_MESSAGE_END, messageId });
    }
    const isIts = (id: string) => id === message.callId || id.startsWith(`${message.callId}~`);
    const result = {
      role: 'tool',
      toolCallId: this.openCalls().find(isIts) ?? message.callId,
      content: message.output,
      ...(message.isError && { metadata: { isError: true } }),
    } as const;
    this.messages.push({ id: messageId, ...result });
    this.send({ type: EventType.TOOL_CALL_RESULT, messageId, ...result });
  }

  /** The latest reply's calls that have no result yet, in order. */
  openCalls(): string[] {
    const answered = new Set(this.messages.map((each) => each.role === 'tool' && each.toolCallId));
    const calls = this.messages.findLast((each) => each.role === 'assistant')?.toolCalls ?? [];
    return calls.map(({ id }) => id).filter((id) => !answered.has(id));
  }

  private addReply(text: string, calls: ToolCall[]): void {
    // A plugin may have changed the reply, or given one that was never streamed.
    if (!text.startsWith(this.draft?.text ?? '')) this.withdrawDraft();
    this.write(text.slice(this.draft?.text.length ?? 0));
    if (text === '' && calls.length === 0) return;
    const reply: AssistantMessage = { id: this.closeDraft() ?? randomUUID(), role: 'assistant' };
    if (text !== '') reply.content = text;
    this.messages.push(reply);
    for (const { id, name, input } of calls) {
      const toolCallId = this.unusedCallId(id);
      (reply.toolCalls ??= []).push({
        id: toolCallId,
        type: 'function',
        function: { name, arguments: input },
      });
      this.send({
        type: EventType.TOOL_CALL_START,
        toolCallId,
        toolCallName: name,
        parentMessageId: reply.id,
      });
      this.send({ type: EventType.TOOL_CALL_ARGS, toolCallId, delta: input });
      this.send({ type: EventType.TOOL_CALL_END, toolCallId });
    }
  }

  /** Some models number their calls afresh in each reply, and a client would take the later for the earlier. */
  private unusedCallId(id: string): string {
    const calls = this.messages.flatMap((each) => (each.role === 'assistant' && each.toolCalls) || []);
    return calls.some((call) => call.id === id) ? `${id}~${randomUUID()}` : id;
  }

  private closeDraft(): string | undefined {
    const messageId = this.draft?.id;
    this.draft = undefined;
    if (messageId !== undefined) this.send({ type: EventType.TEXT_MESSAGE_END, messageId });
    return messageId;
  }
}
