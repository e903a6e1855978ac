import { randomBytes } from 'node:crypto';
import type { LanguageModelV3StreamPart, SharedV3ProviderMetadata } from '@ai-sdk/provider';
import type { AssistantMessage, ModelProgress, ModelRequest, ToolCall } from './exchange';
import type { NotedPart, ProviderNotes } from './provider-notes';

interface Block {
  type: NotedPart['type'];
  /** The text, the reasoning or the call's arguments so far. */
  text: string;
  metadata?: SharedV3ProviderMetadata;
  call?: Omit<ToolCall, 'input'>;
}

/** Gathers a stream's parts into a message. Arguments come from their deltas, before the SDK can tidy or drop them. */
export class ReplyDraft {
  private readonly blocks: Block[] = [];
  /** The latest block of each type and provider's id. */
  private readonly open = new Map<string, Block>();
  private readonly usedIds: Set<string>;

  constructor(
    private readonly request: ModelRequest,
    private readonly onProgress: (progress: ModelProgress) => void,
  ) {
    const earlier = request.messages.flatMap((message) =>
      message.role === 'assistant' ? message.toolCalls : [],
    );
    this.usedIds = new Set(['', ...earlier.map(({ id }) => id)]);
  }

  /** Everything that the model has written, reasoning included. */
  get written(): string {
    return this.blocks.map(({ text, call }) => (call?.name ?? '') + text).join('');
  }

  add(part: LanguageModelV3StreamPart): void {
    switch (part.type) {
      case 'text-start':
      case 'reasoning-start':
        return note(
          this.start(part.type === 'text-start' ? 'text' : 'reasoning', part.id),
          part.providerMetadata,
        );
      case 'text-delta':
      case 'reasoning-delta': {
        const type = part.type === 'text-delta' ? 'text' : 'reasoning';
        const block = this.open.get(`${type} ${part.id}`) ?? this.start(type, part.id);
        note(block, part.providerMetadata);
        return this.append(block, part.delta);
      }
      case 'text-end':
        return note(this.open.get(`text ${part.id}`), part.providerMetadata);
      case 'reasoning-end':
        return note(this.open.get(`reasoning ${part.id}`), part.providerMetadata);
      case 'tool-input-start':
        return note(this.startCall(part.id, part.toolName), part.providerMetadata);
      case 'tool-input-delta':
        return this.append(this.open.get(`call ${part.id}`), part.delta);
      case 'tool-call': {
        const streamed = this.open.get(`call ${part.toolCallId}`);
        const block = streamed ?? this.startCall(part.toolCallId, part.toolName);
        // The SDK writes "{}" where the model wrote nothing, which `message` tells apart from a cut.
        if (!block.text && !(streamed && part.input === '{}')) this.append(block, part.input);
        this.open.delete(`call ${part.toolCallId}`);
        return note(block, part.providerMetadata);
      }
    }
  }

  /** A call without arguments gets `{}`, unless the output limit fell before they began. */
  message(cutShort: boolean): AssistantMessage {
    const { blocks } = this;
    const text = blocks.map((block) => (block.type === 'text' ? block.text : '')).join('');
    const toolCalls = blocks.flatMap((block) => {
      const isCut = cutShort && block === blocks.at(-1);
      return block.call ? [{ ...block.call, input: block.text || (isCut ? '' : '{}') }] : [];
    });
    if (!blocks.some((block) => block.metadata ?? block.type === 'reasoning')) {
      return { role: 'assistant', text, toolCalls };
    }
    const provider: ProviderNotes = { model: this.request.model, parts: blocks.map(notedPart) };
    return { role: 'assistant', text, toolCalls, provider };
  }

  private start(type: Block['type'], id: string): Block {
    const block = { type, text: '' };
    this.blocks.push(block);
    this.open.set(`${type} ${id}`, block);
    return block;
  }

  private startCall(wireId: string, name: string): Block {
    const id = this.usedIds.has(wireId) ? `call_${randomBytes(8).toString('hex')}` : wireId;
    this.usedIds.add(id);
    return Object.assign(this.start('call', wireId), { call: { id, name } });
  }

  private append(block: Block | undefined, delta: string): void {
    if (!block || !delta) return;
    block.text += delta;
    if (block.call) this.onProgress({ type: 'toolInput', ...block.call, delta });
    else if (block.type === 'text') this.onProgress({ type: 'text', delta });
  }
}

function note(block: Block | undefined, metadata: SharedV3ProviderMetadata | undefined): void {
  if (!block) return;
  for (const [provider, values] of Object.entries(metadata ?? {})) {
    const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== null);
    if (given.length === 0) continue;
    block.metadata = {
      ...block.metadata,
      [provider]: { ...block.metadata?.[provider], ...Object.fromEntries(given) },
    };
  }
}

function notedPart({ type, text, metadata, call }: Block): NotedPart {
  const noted = metadata && { metadata };
  if (call) return { type: 'call', id: call.id, ...noted };
  return type === 'text' ? { type, length: text.length, ...noted } : { type: 'reasoning', text, ...noted };
}
