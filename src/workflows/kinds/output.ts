import { NO_USAGE } from '../../models/usage';
import type { OutputNode } from '../definition';
import type { Kind } from '../engine/kind';
import { earlierOf, fill, joined } from '../engine/prompts';

export const output: Kind<OutputNode> = {
  async perform(node) {
    const { spec, record, workflow } = node;
    // As a step of a tree, it gives what the step before it gave.
    const earlier = spec.dependsOn ? earlierOf(node) : earlierOf(node).slice(-1);
    const markdown = spec.text === undefined ? joined(earlier) : fill(node, spec.text);
    if (spec.file === undefined || markdown.trim() === '') return markdown;
    const receipt = `${workflow.record.id}/${record.serial}/${record.started ?? 0}`;
    const addition = { file: spec.file, markdown, author: workflow.record.name, receipt };
    const suggestions = await workflow.parts.suggest(addition);
    node.save({ runs: { ...record.runs, [receipt]: { usage: NO_USAGE, suggestions } } });
    return markdown;
  },
};
