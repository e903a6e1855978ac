import { expect, it } from 'vitest';
import { stretchesOf } from '../../webview/mission/request';

const TOOL = { name: 'search', description: 'Finds words.' };

const BODIES = {
  'OpenAI chat': {
    messages: [
      { role: 'system', content: 'Edit.' },
      { role: 'user', content: 'Where?' },
      {
        role: 'assistant',
        content: null,
        tool_calls: [{ function: { name: 'search', arguments: '{"q":1}' } }],
      },
      { role: 'tool', tool_call_id: 'a', content: 'Here.' },
    ],
    tools: [{ type: 'function', function: TOOL }],
  },
  'OpenAI responses': {
    input: [
      { role: 'developer', content: 'Edit.' },
      { role: 'user', content: [{ type: 'input_text', text: 'Where?' }] },
      { type: 'function_call', name: 'search', arguments: '{"q":1}' },
      { type: 'function_call_output', output: 'Here.' },
    ],
    tools: [TOOL],
  },
  Anthropic: {
    system: [{ type: 'text', text: 'Edit.' }],
    messages: [
      { role: 'user', content: [{ type: 'text', text: 'Where?' }] },
      { role: 'assistant', content: [{ type: 'tool_use', name: 'search', input: { q: 1 } }] },
      { role: 'user', content: [{ type: 'tool_result', content: 'Here.' }] },
    ],
    tools: [TOOL],
  },
  'a model of the editor': {
    prompt: [
      { role: 'system', content: 'Edit.' },
      { role: 'user', content: [{ type: 'text', text: 'Where?' }] },
      { role: 'assistant', content: [{ type: 'tool-call', toolName: 'search', input: { q: 1 } }] },
      { role: 'tool', content: [{ type: 'tool-result', output: { type: 'text', value: 'Here.' } }] },
    ],
    tools: [TOOL],
  },
  Google: {
    systemInstruction: { parts: [{ text: 'Edit.' }] },
    contents: [
      { role: 'user', parts: [{ text: 'Where?' }] },
      { role: 'model', parts: [{ functionCall: { name: 'search', args: { q: 1 } } }] },
      { role: 'user', parts: [{ functionResponse: { name: 'search', response: { content: 'Here.' } } }] },
    ],
    tools: [{ functionDeclarations: [TOOL] }],
  },
};

it.each(Object.entries(BODIES))('reads a request to %s as words', (_, body) => {
  expect(stretchesOf(body).map(({ text }) => text)).toEqual([
    'Edit.',
    'Where?',
    'Uses search: {"q":1}',
    'Here.',
    'search: Finds words.',
  ]);
});

it('leaves out nothing of a shape that it does not know', () => {
  expect(stretchesOf({ messages: [{ song: 'Ebb' }], top_k: 3 })).toEqual([
    { label: 'Message', text: '{\n  "song": "Ebb"\n}' },
    { label: 'Settings', text: 'top_k: 3' },
  ]);
});
