import type { Run, Turn } from '../../src/agents/run';
import type {
  Chat,
  ChatRequest,
  FromView,
  Mission,
  MissionRequest,
  Shared,
  ToView,
} from '../../src/views/agent-messages';
import type { Message, Usage } from '../../src/models/exchange';
import { usePages, type Look } from './panel-page';

/** `usePages` for the chat or Mission Control. */
export function useAgentPages<Content>(view: 'chat' | 'mission', usual: Look) {
  const open = usePages<ToView<Content>, FromView<ChatRequest | MissionRequest>>(view);
  return async (content?: Content, look?: Look) => {
    const host = await open({ ...usual, ...look });
    const show = (next: Content) => host.post({ type: 'state', state: { phase: 'ready', content: next } });
    if (content) await show(content);
    return {
      ...host,
      show,
      change: (next: Partial<Content>) => host.post({ type: 'change', content: next }),
    };
  };
}

export function usage(rest: Partial<Usage> = {}): Usage {
  return { inputTokens: 4200, outputTokens: 310, cost: 0.0136, estimated: false, unpriced: false, ...rest };
}

export function run(rest: Partial<Run> = {}): Run {
  return {
    id: 'r1',
    session: 'c1',
    agent: 'editor',
    model: 'openai:gpt-4o',
    task: 'Give this scene more tension',
    status: 'running',
    text: '',
    queued: [],
    warnings: [],
    suggestions: [],
    usage: usage(),
    steps: 2,
    started: Date.UTC(2025, 2, 3, 9, 30),
    ...rest,
  };
}

export const LIVE: NonNullable<Run['live']> = {
  text: 'I will shorten the sentences as the tide turns.',
  edits: [
    {
      file: 'DRAFT.md',
      parts: [
        { kind: 'same', text: 'Mara ' },
        { kind: 'removed', text: 'walked slowly' },
        { kind: 'added', text: 'crept' },
        { kind: 'same', text: ' up the salt road. The wind was ' },
        { kind: 'removed', text: 'very cold' },
        { kind: 'added', text: 'a blade at her neck' },
      ],
    },
  ],
};

export const FAILED = run({
  status: 'failed',
  error: {
    code: 'unavailable',
    message: 'OpenAI is limiting your requests. Wait a minute, or swap the model.',
  },
});

export const ASKING = run({
  status: 'waiting',
  question: { text: 'Does **Mara** know about the bell?', choices: ['She knows', 'Not yet'] },
});

export function turns(...said: [author: string, message: Message, shown?: string][]): Turn[] {
  return said.map(([author, message, shown], id) => ({ id, time: 0, run: 'r1', author, message, shown }));
}

export function answer(text: string): Turn[] {
  return turns(['ask', { role: 'assistant', text, toolCalls: [] }]);
}

export const OPENING = turns(
  ['writer', { role: 'user', text: 'Passage: …\n\nMore tension' }, 'Give this scene more tension'],
  [
    'editor',
    {
      role: 'assistant',
      text: 'The bell first rings at [DRAFT.md:12].',
      toolCalls: [
        { id: 'a', name: 'read_section', input: '{"section":["Chapter 3"]}' },
        { id: 'b', name: 'search', input: '{"query":"the be' },
      ],
    },
  ],
  ['loreloom', { role: 'tool', callId: 'a', name: 'read_section', output: 'All of it', isError: false }],
  ['loreloom', { role: 'tool', callId: 'b', name: 'search', output: 'It was cut off.', isError: true }],
);

const SHARED: Shared = {
  tools: {
    tools: [
      { name: 'read_section', title: 'Read a section', enabled: true },
      { name: 'search', title: 'Search the story', enabled: true },
      { name: 'propose_edit', title: 'Suggest changes', enabled: false },
    ],
  },
  openSuggestions: ['s2'],
};

export function chat(rest: Partial<Chat> = {}): Chat {
  return {
    ...SHARED,
    agents: [
      { name: 'ask', description: 'Answers questions about the story.', mode: 'suggest' },
      {
        name: 'cowriter',
        description: 'Continues, expands and drafts scenes in your voice.',
        mode: 'suggest',
      },
      { name: 'editor', description: 'Rewrites and tightens.', mode: 'suggest' },
      { name: 'poet', description: '', mode: 'suggest', problem: 'agents/poet.md: “tools” must be a list.' },
    ],
    model: 'openai:gpt-4o',
    panels: [],
    conversations: [
      {
        session: 'c1',
        title: 'Give this scene more tension',
        agent: 'editor',
        updated: 2e12,
        deleted: false,
      },
      { session: 'c0', title: 'Who rang the bell?', agent: 'ask', updated: 1e12, deleted: true },
    ],
    session: null,
    turns: [],
    runs: [],
    passage: null,
    ...rest,
  };
}

export function chatWith(current: Run): Chat {
  return chat({ session: 'c1', turns: OPENING, runs: [current] });
}

export function mission(runs: Run[], rest: Partial<Mission> = {}): Mission {
  const local = usage({ cost: 0, unpriced: true, estimated: true });
  return {
    ...SHARED,
    runs,
    totals: {
      done: 3,
      failed: 1,
      cancelled: 2,
      usage: usage({ inputTokens: 91_000, cost: 1.254, unpriced: true, estimated: true }),
      byAgent: [
        { name: 'editor', usage: usage() },
        { name: 'ask', usage: local },
      ],
      byModel: [
        { name: 'openai:gpt-4o', usage: usage({ estimated: true }) },
        { name: 'ollama:llama3', usage: local },
      ],
    },
    budgets: [
      { unit: 'dollars', used: 0.79, limit: 1 },
      { agent: 'editor', unit: 'tokens', used: 80_000, limit: 100_000 },
    ],
    inspected: null,
    workflows: [],
    workflowSteps: {},
    schedules: { schedules: [], isFiring: true, agents: [], workflows: [], answer: null, shown: null },
    ...rest,
  };
}
