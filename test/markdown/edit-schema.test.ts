import { expect, it } from 'vitest';
import { parseEdits } from '../../src/markdown/edit-schema';
import { failureOf } from './documents';

it.each([
  [{ op: 'replace' }, /^Edit 1 has a problem: “op” must be one of replaceText, .*, setFrontMatter\.$/],
  [{}, /“op” must be one of replaceText/],
  ['cut it', /^Edit 1 must be an object whose “op” is one of replaceText/],
  [{ op: 'replaceText', find: 'a' }, /^Edit 1 has a problem: “with” is missing; it must be text\.$/],
  [{ op: 'setFrontMatter', key: 'a' }, /“value” is missing/],
  [{ op: 'removeSection', section: 'One' }, /“section” must be a list of headings/],
  [{ op: 'setTask', find: 'a', done: 'yes' }, /“done” must be true or false/],
  [
    { op: 'removeSection', section: [], sectoin: [] },
    /no field “sectoin”; removeSection takes file, section/,
  ],
])('says what is wrong with %j', (edit, message) => {
  expect(failureOf(() => parseEdits([edit]))?.message).toMatch(message);
});
