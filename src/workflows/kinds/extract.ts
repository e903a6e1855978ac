import { z } from 'zod';
import type { GivenTool } from '../../agents/direction';
import { asList, readInput } from '../../agents/tools/arguments';
import { LoreloomError } from '../../errors';
import { withoutNotes } from '../../markdown/private-notes';
import type { ExtractNode, Field } from '../definition';
import { converse } from '../engine/conversation';
import type { Kind } from '../engine/kind';
import type { LiveNode } from '../engine/live-node';
import { promptOf, workflowPrompt } from '../engine/prompts';

interface State {
  /** The fields as JSON, and the run that gave them. */
  json: string;
  run: string;
}

const told = (text: string): string => withoutNotes(text).trim();

/** They reach the model in a tool's schema, which nothing else clears of private notes. */
function fieldsOf({ fields }: ExtractNode): [string, Field][] {
  return Object.entries(fields).map(([name, given]) => {
    const field: Field = typeof given === 'string' ? { description: given } : given;
    const { description, choices } = field;
    return [name, { ...field, description: description && told(description), choices: choices?.map(told) }];
  });
}

function jsonSchemaOf({ type = 'text', description, choices }: Field): Record<string, unknown> {
  const text = { type: 'string', ...(choices && { enum: choices }) };
  const own = { text, number: { type }, boolean: { type }, list: { type: 'array', items: text } }[type];
  return { ...own, description };
}

/** It forgives a number, a truth or a list that was sent as text. */
function checkerOf({ type = 'text', choices, optional }: Field): z.ZodType {
  const text = z.preprocess(
    (value) => (typeof value === 'number' ? String(value) : value),
    choices ? z.enum(choices) : z.string(),
  );
  const checker = {
    text,
    number: z.preprocess((value) => (typeof value === 'string' ? Number(value) : value), z.number()),
    boolean: z.union([z.boolean(), z.stringbool()]),
    // An empty list counts as blank, and is a true answer.
    list: z.preprocess(asList, z.array(text)).default([]),
  }[type];
  return optional && type !== 'list' ? checker.optional() : checker;
}

function giveFields(node: LiveNode<ExtractNode>, run: string): GivenTool {
  const fields = fieldsOf(node.spec);
  const schema = {
    type: 'object',
    properties: Object.fromEntries(fields.map(([name, field]) => [name, jsonSchemaOf(field)])),
    required: fields.filter(([, { optional }]) => !optional).map(([name]) => name),
  };
  return {
    spec: { name: 'give_fields', description: workflowPrompt('give_fields'), schema },
    run(input) {
      const shape = Object.fromEntries(fields.map(([name, field]) => [name, checkerOf(field)]));
      const json = JSON.stringify(readInput(input, shape), undefined, 2);
      node.save({ state: { json, run } satisfies State });
      return { output: 'Received.', isError: false, final: json };
    },
  };
}

const stateOf = (node: LiveNode): State | undefined => node.record.state as State | undefined;

/** The agent hands its result to a tool, so that a wrong value goes back to it with the reason. */
export const extract: Kind<ExtractNode> = {
  async perform(node, signal) {
    const { agent = 'ask', prompt } = node.spec;
    await converse(node, { agent, prompt: promptOf(node, prompt), until: {} }, signal);
    const state = stateOf(node);
    if (!state)
      throw new LoreloomError('invalid', `${agent} gave none of the fields. Retry, or swap the model.`);
    return state.json;
  },

  direct: (node, { state: { id } }) => ({
    brief: () => workflowPrompt('extract'),
    tools: () => [giveFields(node, id)],
    faults: () => (node.isSettled || stateOf(node)?.run === id ? [] : [workflowPrompt('no_fields')]),
  }),
};
