import { describe, expect, it } from 'vitest';
import { invitationLink, pathProblem, readLink } from '../../src/sharing/protocol';

describe('the path rule', () => {
  it.each([
    'DRAFT.md',
    'chapters/Part 1/01 L’été, encore… (v2).markdown',
    'lore/人物/می\u200cخواهم 👩\u200d🚀.MD',
    'chapters/Conrad.md',
    'chapters/Wait... no.md',
    'characters.JSON',
    'TOOLS.json',
    'workflows/revise.json',
  ])('allows %s', (path) => expect(pathProblem(path)).toBeUndefined());

  it.each(
    Object.entries({
      'not inside': ['', '/a.md', '../a.md', 'a/../../b.md', 'a//b.md', 'a.md/'],
      hidden: ['./a.md', '.loreloom/a.md', 'a/.git/b.md', '\u200c.git/a.md', '~$a.md'],
      character: [
        'a\\b.md',
        'C:/a.md',
        'a.md:stream.md',
        'a\0.md',
        'a\n.md',
        'why?.md',
        '\ud800.md',
        'a\u202e.md',
      ],
      Windows: ['CON.md', 'a/nul .md', 'com¹/a.md', 'agents./a.md', 'agents /a.md', 'LORELO~1/a.md'],
      'too long': [`${'a/'.repeat(120)}a.md`, `${'人'.repeat(90)}.md`],
      neither: ['package.json', 'a/TOOLS.json', 'run.sh', 'a.md.exe', 'md'],
    }).flatMap(([reason, paths]) => paths.map((path) => [JSON.stringify(path).slice(0, 40), path, reason])),
  )('refuses %s', (_, path, reason) => expect(pathProblem(path)).toContain(reason));
});

describe('an invitation link', () => {
  it('is read back as pasted', () => {
    const link = invitationLink('wss://example.com:8443/story', 'a b#é');
    for (const pasted of [link, ` ${link}\r\n`, `<${link}>`]) {
      expect(readLink(pasted)).toEqual({ url: 'wss://example.com:8443/story', token: 'a b#é' });
    }
    expect(readLink('ws://[::1]:20000/')).toEqual({ url: 'ws://[::1]:20000', token: undefined });
  });

  it.each(['secret', 'https://a#secret', 'ws://a?token=secret', 'ws://me:secret@a', 'ws://a#secret%'])(
    'is not %s, which the error does not repeat',
    (text) => expect(() => readLink(text)).toThrow(/^(?!.*secret).*whole invitation/),
  );
});
