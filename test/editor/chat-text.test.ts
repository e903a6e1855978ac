import fc from 'fast-check';
import { remark } from 'remark';
import { expect, it } from 'vitest';
import { ChatText } from '../../src/extension/agents/chat-text';

/** The Markdown that the chat is given, with each citation in braces. */
function streamed(pieces: string[]): string {
  const text = new ChatText();
  return [...pieces.flatMap((piece) => text.write(piece)), ...text.end()]
    .map((part) => (typeof part === 'string' ? part : `{${part.file} ${part.line} ${part.lastLine}}`))
    .join('');
}

function typesIn(node): string[] {
  return [node.type, ...(node.children ?? []).flatMap(typesIn)];
}

it('keeps emphasis and finds citations, even a letter at a time', () => {
  const answer = 'She *lied* [DRAFT.md:12], twice [chapters/01 The Road.md:40-42]. [sic';
  const shown = 'She *lied* {DRAFT.md 12 12}, twice {chapters/01 The Road.md 40 42}. \\[sic';
  expect([streamed([answer]), streamed([...answer])]).toEqual([shown, shown]);
});

it('lets no markup through, wherever the pieces break', () => {
  const marks = ['[a](command:x)', '![a](b.png)', '<img src=x>', 'https://a.test', 'www.a.test', 'a@b.test'];
  const bits = [...marks, '[a]: b', '```', '~~~', '\\', '\n', ' ', '!', '[', ']', 'w', 'x', '[DRAFT.md:1]'];
  const text = fc.array(fc.constantFrom(...bits)).map((each) => each.join(''));
  fc.assert(
    fc.property(text, fc.integer({ min: 1, max: 9 }), (whole, size) => {
      const shown = streamed(whole.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? []);
      expect(shown).toBe(streamed([whole]));
      expect(shown).not.toMatch(/(?<!\\)(?::\/\/|@)|www\./);
      expect(typesIn(remark().parse(shown)).join(' ')).not.toMatch(/link|image|html|definition|inlineCode/);
    }),
    { numRuns: 1000 },
  );
});
