import type { InputNode } from '../definition';
import type { Kind } from '../engine/kind';
import type { LiveNode } from '../engine/live-node';
import { fill } from '../engine/prompts';
import { chapterNamed, marked, writtenChapters } from './chapters';

const inputsOf = ({ workflow }: LiveNode): LiveNode[] =>
  [...workflow.root.children.values()].filter(({ kind }) => kind === 'input');

/** The workflow's first input node and `{{input}}` are one value. */
export const input: Kind<InputNode> = {
  async perform(node, signal) {
    const { spec, workflow } = node;
    const { record, parts } = workflow;
    const isFirst = inputsOf(node)[0] === node;
    const named = Object.hasOwn(record.values, spec.id) ? record.values[spec.id] : undefined;
    const given = named ?? (isFirst && record.input !== '' ? record.input : spec.default);
    const book = spec.type === 'chapter' ? await parts.agents.story.book() : undefined;
    const text = fill(
      node,
      spec.question ?? spec.title ?? (book ? 'Which chapter?' : 'What shall it work on?'),
    );
    const choices = book ? writtenChapters(book).map(({ label }) => label) : [];
    // A writer who retries an input wants to give another.
    const asks = given === undefined || node.record.isRetried === true;
    let value = (asks ? (await node.ask({ text, choices }, signal)).text : given).trim();
    if (book) {
      const chapter = chapterNamed(book, value);
      value = chapter.label;
      if (inputsOf(node).find((each) => 'type' in each.spec && each.spec.type === 'chapter') === node)
        record.chapter = marked(book, chapter);
    }
    if (isFirst) record.input = value;
    return value;
  },
};
