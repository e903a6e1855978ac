import type { Nodes, Root } from 'mdast';
import { LoreloomError } from '../errors';
import { diffText } from './diff';
import { spliceRaw } from './line-ends';
import { MAX_NESTING, parseMarkdown } from './parse';
import { writeRoot } from './update/containers';
import { isEmpty, meaningOf, sameTree } from './update/meaning';
import { Origins } from './update/origins';

/** A list level is two nodes, and emphasis and links nest inside the deepest one. */
const DEEPEST_TREE = MAX_NESTING * 6;

const PARENTS = /^(?:root|paragraph|heading|blockquote|list|table|emphasis|strong|delete|link|footnoteDef)/;
const LITERALS = /^(?:text|code|inlineCode|html|yaml)$/;

/**
 * Lets `mutate` change the syntax tree in place, then rewrites only the nodes that changed, in the style of
 * their neighbours. Throws `breaks_structure` if the result would not read back as the changed tree.
 */
export function updateMarkdown(source: string, mutate: (tree: Root) => void): string {
  if (typeof source !== 'string' || typeof mutate !== 'function') {
    throw new LoreloomError('invalid', 'updateMarkdown takes a string and a function that changes its tree.');
  }
  return spliceRaw(source, (text) => {
    const origins = new Origins(text, parseMarkdown(text));
    const { tree } = origins;
    runNow(mutate, tree);
    checkNode(tree, 0);
    if (sameTree(tree, origins.root.node)) return [];
    const updated = writeRoot(tree, origins);
    checkMeaning(updated, tree);
    return diffText(text, updated);
  });
}

function runNow(mutate: (tree: Root) => unknown, tree: Root): void {
  const result = mutate(tree);
  if (typeof result !== 'object' || result === null || !('then' in result)) return;
  const error = new LoreloomError(
    'invalid',
    'The function that changes the tree must not be async. Await what it needs first, then change the tree.',
  );
  // A later failure of the abandoned function joins this error instead of crashing the process.
  Promise.resolve(result).catch((cause: unknown) => (error.cause = cause));
  throw error;
}

function checkNode(node: unknown, depth: number): void {
  if (depth > DEEPEST_TREE) {
    throw new LoreloomError(
      'too_large',
      'The changed tree is nested too deeply, or holds a node inside itself.',
    );
  }
  const { type, children, value } = (node ?? {}) as Record<string, unknown>;
  if (typeof type !== 'string')
    throw new LoreloomError('invalid', 'The changed tree holds something that is not a node.');
  if (LITERALS.test(type) && typeof value !== 'string') {
    throw new LoreloomError('invalid', `A “${type}” node needs a string as its value.`);
  }
  if (Array.isArray(children)) for (const child of children) checkNode(child, depth + 1);
  else if (PARENTS.test(type))
    throw new LoreloomError('invalid', `A “${type}” node needs a list of children.`);
}

function checkMeaning(updated: string, tree: Root): void {
  const wanted = tree.children.filter((node) => !isEmpty(node));
  const found = parseMarkdown(updated).children;
  const differs = (node: Nodes, other: Nodes | undefined): boolean =>
    !other || meaningOf(node) !== meaningOf(other);
  const wrong = wanted.find((node, position) => differs(node, found[position])) ?? found[wanted.length];
  if (!wrong) return;
  const line = wrong.position ? ` from line ${wrong.position.start.line}` : '';
  throw new LoreloomError(
    'breaks_structure',
    `The ${wrong.type} node${line} cannot be written as Markdown that reads back the same, so nothing was changed.`,
  );
}
