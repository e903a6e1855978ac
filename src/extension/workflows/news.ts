import type { NodeRun, WorkflowRun } from '../../workflows/run';
import { askers, failures, fullTitle } from '../../views/attention';

/** Something that a writer who is not watching should hear of. */
export interface News {
  /** The same for as long as it is the same news. */
  key: string;
  level: 'information' | 'error';
  message: string;
  button: string;
  node?: string;
}

function briefly(text: string, length: number): string {
  const words = text.replace(/\s+/g, ' ').trim();
  return words.length > length ? `${words.slice(0, length).toWellFormed()}…` : words;
}

function requestOf({ kind, question }: NodeRun, title: string): [words: string, button: string] {
  if (kind === 'approval') return [`is waiting for you at “${title}”.`, 'Review'];
  if (question?.panels) return [`has a panel for you at “${title}”.`, 'Answer'];
  return [`has a question for you: ${briefly(question?.text ?? '', 200)}`, 'Answer'];
}

/** A run with no file was begun by an agent in a conversation, and its end is that agent's to tell. */
export function newsOf(run: WorkflowRun): News[] {
  const { nodes, status, ended } = run;
  const name = run.input === '' ? run.name : `${run.name} (${briefly(run.input, 40)})`;
  const questions = askers(nodes).map((node): News => {
    const [words, button] = requestOf(node, fullTitle(nodes, node));
    const key = JSON.stringify([node.path, node.started, node.question?.text]);
    return { key, level: 'information', message: `${name} ${words}`, button, node: node.path };
  });
  if (run.file === undefined || (status !== 'failed' && status !== 'done')) return questions;
  const ending = { key: `${status} ${ended ?? ''}`, button: 'Show' };
  if (status === 'done') return [{ ...ending, level: 'information', message: `${name} has finished.` }];
  const [first, ...others] = failures(nodes);
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  const why = first
    ? `“${fullTitle(nodes, first)}”${more} failed. ${first.error?.message ?? ''}`
    : run.detail;
  return [
    { ...ending, level: 'error', message: `${name} could not finish. ${why ?? ''}`, node: first?.path },
  ];
}
