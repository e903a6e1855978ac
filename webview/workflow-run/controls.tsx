import type { NodeRun, WorkflowRun } from '../../src/workflows/run';
import { useBox, useChoice } from '../agents/link';
import { isSteer, STEERS, type Steer } from '../agents/run-controls';
import { Button, type Press } from '../controls/button';
import { Notice } from '../controls/notice';
import { TextBox } from '../controls/text-box';
import { useRunLink } from './run-link';
import { isOver, keepKeyboard } from './standing';

const BOX_ID = 'steering-words';

/** What the engine would allow, and would change something. Without a node, for the whole run. */
function choicesFor(run: WorkflowRun, node: NodeRun | undefined) {
  const subject = node ?? run;
  const { status } = subject;
  const isLive = !isOver(subject) && !isOver(run);
  const hasFailed = status === 'failed' || status === 'cancelled';
  const isPlain = node && ['input', 'approval', 'output', 'template'].includes(node.kind) && !node.agent;
  const holdsOthers = !node || Object.values(run.nodes).some(({ parent }) => parent === node.path);
  const isDeaf = isOver(subject) && holdsOthers && node?.session === undefined;
  return {
    pause: isLive && status !== 'waiting',
    stop: isLive,
    retry: hasFailed || (node !== undefined && isOver(node)),
    skip: node !== undefined && status !== 'done' && status !== 'skipped',
    swap: !isPlain && (node !== undefined || (status !== 'done' && status !== 'waiting')),
    tell: !isPlain && !isDeaf && status !== 'waiting',
    hasFailed,
  };
}

export function Controls({ run, node }: { run: WorkflowRun; node: NodeRun | undefined }) {
  const link = useRunLink();
  const { status } = node ?? run;
  const path = node?.path;
  const box = `tell/${run.id}/${path ?? ''}`;
  const can = choicesFor(run, node);
  const isPaused = status === 'paused';

  const act = (action: 'pause' | 'resume' | 'stop' | 'retry' | 'skip') => (press: Press) => {
    link.steer({ node: path, action });
    if (press.byKeyboard && action !== 'pause' && action !== 'resume') keepKeyboard(press.element);
  };
  const tell = (how: Steer) => () => {
    link.choose(box, how);
    requestAnimationFrame(() => document.getElementById(BOX_ID)?.focus());
  };
  const swap = () => link.channel.post({ type: 'swapModel', run: run.id, node: path });
  return (
    <>
      <div className="row run-controls" role="group" aria-label={`Steer ${node?.title ?? 'the whole run'}`}>
        {can.pause && (
          <Button
            label={isPaused ? 'Resume' : 'Pause'}
            look={isPaused ? 'primary' : 'plain'}
            onPress={act(isPaused ? 'resume' : 'pause')}
          />
        )}
        {can.stop && <Button label="Stop" onPress={act('stop')} />}
        {can.retry && (
          <Button
            label={can.hasFailed ? 'Retry' : 'Run Again'}
            look={status === 'failed' ? 'primary' : 'plain'}
            onPress={act('retry')}
          />
        )}
        {can.swap && <Button label="Swap Model" onPress={swap} />}
        {can.skip && <Button label="Skip" onPress={act('skip')} />}
        {can.tell && <Button label={STEERS.redirect.label} onPress={tell('redirect')} />}
        {can.tell && !isOver(node ?? run) && <Button label={STEERS.inject.label} onPress={tell('inject')} />}
      </div>
      <Words box={box} node={path} />
    </>
  );
}

/** Words left in the box when the step ends can still be sent, which sets it to work again. */
function Words({ box, node }: { box: string; node: string | undefined }) {
  const link = useRunLink();
  const { text, problem } = useBox(box);
  const [chosen, choose] = useChoice(box);
  if (!isSteer(chosen) && text === '') return null;
  const action = isSteer(chosen) ? chosen : 'inject';
  const send = (element: Element) => {
    if (text.trim() === '') return;
    link.steer({ node, action, text }, box);
    keepKeyboard(element);
  };
  const cancel = (element: Element) => {
    keepKeyboard(element);
    link.type(box, '');
    choose(undefined);
  };
  return (
    <div className="stack">
      {problem && <Notice problem>{problem}</Notice>}
      <TextBox
        id={BOX_ID}
        label={STEERS[action].prompt}
        placeholder={STEERS[action].prompt}
        value={text}
        onChange={(value) => link.type(box, value)}
        onEnter={send}
        onEscape={text === '' ? cancel : undefined}
      />
      <div className="row">
        <Button
          label="Send"
          look="primary"
          disabled={text.trim() === ''}
          onPress={({ element }) => send(element)}
        />
        <Button label="Cancel" onPress={({ element }) => cancel(element)} />
      </div>
    </div>
  );
}
