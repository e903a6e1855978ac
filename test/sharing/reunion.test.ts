import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { noteDeed } from '../../src/documents/credits';
import { spliceText, textOf } from '../../src/documents/shared-text';
import { diffText } from '../../src/markdown/diff';
import { mendedMerge } from '../../src/sharing/reunion';

/** Each side goes from `base` through its texts. Gives what both hold once ours has reconnected. */
function merged(base, ourTexts, theirTexts, origin = { kind: 'disk' }) {
  const start = new Y.Doc();
  textOf(start).insert(0, base);
  const [ours, theirs] = [ourTexts, theirTexts].map((texts) => {
    const doc = new Y.Doc();
    Y.applyUpdate(doc, Y.encodeStateAsUpdate(start));
    for (const text of texts) {
      const splices = diffText(textOf(doc).toJSON(), text);
      doc.transact(() => noteDeed(doc, origin, spliceText(textOf(doc), splices), []));
    }
    return doc;
  });
  Y.applyUpdate(ours, mendedMerge(ours, theirs) ?? Y.encodeStateAsUpdate(theirs));
  Y.applyUpdate(theirs, Y.encodeStateAsUpdate(ours));
  expect(textOf(theirs).toJSON()).toBe(textOf(ours).toJSON());
  return textOf(ours).toJSON();
}

describe('one change given to two folders', () => {
  it.each([
    ['Rain.\n', 'Rain. Wind. Snow.\n', 'Rain. Wind.\n', 'Rain. Wind. Snow.\n'],
    ['Rain.\n', 'Rain. Snow. Wind.\n', 'Rain. Wind.\n', 'Rain. Snow. Wind.\n'],
    ['A cat, a hat.\n', 'A dog 🐕, a cap.\n', 'One dog 🐕, a hat.\n', 'One dog 🐕, a cap.\n'],
  ])('stands once: %j to %j and %j', (base, one, other, wanted) => {
    expect([merged(base, [one], [other]), merged(base, [other], [one])]).toEqual([wanted, wanted]);
  });

  it.each(['barked.', 'barked!'])('stands once before what each wrote after it: %s', (end) => {
    for (const change of ['Rain', 'Heavy rain']) {
      const pulled = `${change} fell.\n\nThe dog ${end}\n`;
      expect(merged('Rain fell.\n', [`${pulled}\nBen went.\n`], [`${pulled}\nAda came.\n`])).toBe(
        `${pulled}\nAda came.\n\nBen went.\n`,
      );
    }
  });

  it('is not merged into one at the price of a word that nobody wrote', () => {
    const [ours, theirs] = ['Ages.\n\nAnna Bell woke.\n', 'Ages.\n\nBell woke.\n'];
    expect(merged('Anna Bell woke.\n', [ours], [theirs])).toMatch(/\bBell\b/);
  });

  it('leaves whole two sentences that only have words in common', () => {
    const text = merged('Rain.\n', ['Rain. She left the room.\n'], ['Rain. She shut the door.\n']);
    expect(text).toContain(' She left the room.');
    expect(text).toContain(' She shut the door.');
  });

  it.each([{ kind: 'writer' }, { kind: 'agent', acceptedBy: 'Ada' }])('leaves alone twins by %j', (by) => {
    expect(merged('Rain.\n', ['Rain. Wind.\n'], ['Rain. Wind.\n'], by)).toBe('Rain. Wind. Wind.\n');
  });

  it('gives each paragraph its one change, whoever had it and in however many steps', () => {
    const changes = [
      (text) => text.replace('the gate', 'the old gate'),
      (text) => text.replace('shut', 'barred'),
      (text) => text.replace(' at dawn', ''),
      (text) => `${text} She ran.`,
      (text) => `${text}\n\nShe came to the well.`,
      (text) => `She woke. ${text}`,
    ];
    const paragraph = fc.record({
      change: fc.constantFrom(...changes),
      who: fc.constantFrom('both', 'ours', 'theirs'),
    });
    const property = fc.property(fc.array(paragraph, { minLength: 1, maxLength: 6 }), (plan) => {
      const text = (...has) =>
        plan
          .map(({ change, who }, at) => {
            const plain = `She saw the gate ${at} shut at dawn, and sighed.`;
            return `## Scene ${at}\n\n${has.includes(who) ? change(plain) : plain}\n`;
          })
          .join('\n');
      expect(merged(text(), [text('both'), text('both', 'ours')], [text('both', 'theirs')])).toBe(
        text('both', 'ours', 'theirs'),
      );
    });
    fc.assert(property, { seed: 5, numRuns: Number(process.env.LORELOOM_RUNS ?? 100) });
  });
});

describe('one word that both replaced', () => {
  const line = (word) => `She left at ${word}, alone.\n`;
  it.each([
    ['dusk', 'noon'],
    ['dusk', 'high noon'],
    ['dark', 'daybreak'],
    ['six', 'five'],
  ])('stands in both wordings, %s and %s', (one, other) => {
    expect(merged(line('dawn'), [line(one)], [line(other)])).toBe(line(`${other} ${one}`));
    expect(merged(line('dawn'), [line(other)], [line(one)])).toBe(line(`${one} ${other}`));
  });

  it('is not what two additions beside it are', () => {
    expect(merged(line('dawn'), [line('grey dawn')], [line('dawn today')])).toBe(line('grey dawn today'));
  });
});
