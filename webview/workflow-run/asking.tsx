import { useState } from 'react';
import { around, fullTitle } from '../../src/views/attention';
import type { NodeRun, Steering, WorkflowRun } from '../../src/workflows/run';
import { useBox } from '../agents/link';
import { ModelText } from '../agents/model-text';
import { Button, type Press } from '../controls/button';
import { Notice } from '../controls/notice';
import { TextBox } from '../controls/text-box';
import { useRunLink } from './run-link';
import { keepKeyboard } from './standing';
import { LongText, Suggestions } from './work';

/** More choices than this, such as a book's chapters, go in a list. */
const MOST_BUTTONS = 8;

interface AskingProps {
  run: WorkflowRun;
  node: NodeRun;
  open: string[];
}

/** A checkpoint, an input or an agent's question, with the means to answer it. */
export function Asking({ run, node, open, isChosen }: AskingProps & { isChosen: boolean }) {
  const box = `answer/${run.id}/${node.path}`;
  const { channel } = useRunLink();
  const { question, session } = node;
  const { problem } = useBox(box);
  const title = fullTitle(run.nodes, node);
  return (
    <section className="asking stack" aria-label={`${title} is waiting for you`}>
      {!isChosen && <h3 dir="auto">{node.kind === 'approval' ? title : `${title} asks`}</h3>}
      {question?.approval ? <ModelText text={question.text} /> : <LongText text={question?.text ?? ''} />}
      {question?.panels && session !== undefined && (
        <div className="row">
          <Button
            label="Show Panel"
            look="primary"
            onPress={() => channel.post({ type: 'showConversation', session })}
          />
        </div>
      )}
      {problem && <Notice problem>{problem}</Notice>}
      {node.kind === 'approval' ? <Approval {...{ run, node, open, box }} /> : <Answer {...{ node, box }} />}
    </section>
  );
}

function Approval({ run, node, open, box }: AskingProps & { box: string }) {
  const link = useRunLink();
  const { text } = useBox(box);
  const earlier = stepsBefore(run, node);
  const [chosen, choose] = useState<string>();
  const back = earlier.find(({ path }) => path === chosen) ?? earlier[0];
  const send = (steering: Steering) => (press: Press) => {
    link.steer(steering, box);
    if (press.byKeyboard) keepKeyboard(press.element);
  };
  const verdict = (action: 'approve' | 'reject') => send({ node: node.path, action, text });
  return (
    <>
      <Suggestions made={run.suggestions} open={open} />
      {open.length > 0 && (
        <p className="quiet">Approving lets the workflow go on. It accepts no suggestion.</p>
      )}
      <textarea
        className="text-box"
        dir="auto"
        aria-label="Your note"
        placeholder="A note, if you like"
        value={text}
        onChange={({ target }) => link.type(box, target.value)}
      />
      <div className="row">
        <Button label="Approve" look="primary" onPress={verdict('approve')} />
        <Button label="Reject" onPress={verdict('reject')} />
      </div>
      {back && (
        <div className="row send-back">
          <label htmlFor="send-back" className="quiet">
            Or send your note back to an earlier step
          </label>
          <select id="send-back" value={back.path} onChange={({ target }) => choose(target.value)}>
            {earlier.map(({ path, title }) => (
              <option key={path} value={path}>
                {title}
              </option>
            ))}
          </select>
          <Button
            label="Send Back"
            disabled={text.trim() === ''}
            onPress={send({ node: back.path, action: 'redirect', text })}
          />
        </div>
      )}
    </>
  );
}

/** The agents' steps that led up to this one, the latest first. */
function stepsBefore({ nodes }: WorkflowRun, node: NodeRun): NodeRun[] {
  const all = Object.values(nodes);
  const lineage = [node, ...around(nodes, node)];
  const found = new Set(lineage);
  for (const each of found) {
    const parent = each.parent === undefined ? undefined : nodes[each.parent];
    const isOrdered = parent?.kind === 'sequence' || parent?.kind === 'fallback';
    const siblings = isOrdered
      ? all.slice(0, all.indexOf(each)).filter((one) => one.parent === each.parent)
      : [];
    for (const before of [...siblings, ...(each.dependsOn ?? []).flatMap((path) => nodes[path] ?? [])])
      found.add(before);
  }
  return [...found]
    .filter(({ status, session }) => status === 'done' && session !== undefined)
    .sort((a, b) => (b.ended ?? 0) - (a.ended ?? 0));
}

function Answer({ node, box }: { node: NodeRun; box: string }) {
  const link = useRunLink();
  const { text } = useBox(box);
  const choices = node.question?.choices ?? [];
  const answer = (element: Element, words: string) => {
    if (words.trim() === '') return;
    link.steer({ node: node.path, action: 'answer', text: words }, box);
    keepKeyboard(element);
  };
  return (
    <>
      {choices.length > MOST_BUTTONS ? (
        <select
          aria-label="Choices"
          value={choices.includes(text) ? text : ''}
          onChange={({ target }) => link.type(box, target.value)}
        >
          <option value="">Choose…</option>
          {choices.map((choice, position) => (
            <option key={position}>{choice}</option>
          ))}
        </select>
      ) : (
        choices.map((choice, position) => (
          <button
            key={position}
            type="button"
            className="choice"
            dir="auto"
            onClick={({ currentTarget, detail }) => {
              // The second half of a double click could land on the next call.
              if (!node.question?.approval || detail <= 1) answer(currentTarget, choice);
            }}
          >
            {choice}
          </button>
        ))
      )}
      <TextBox
        label="Your answer"
        placeholder="Your answer"
        value={text}
        onChange={(value) => link.type(box, value)}
        onEnter={(element) => answer(element, text)}
      />
      <div className="row">
        <Button
          label="Answer"
          look="primary"
          disabled={text.trim() === ''}
          onPress={({ element }) => answer(element, text)}
        />
      </div>
    </>
  );
}
