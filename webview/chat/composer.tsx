import type { AgentSummary, Run } from '../../src/agents/run';
import type { Addressee, Chat, Passage } from '../../src/views/agent-messages';
import { useBox, useChoice, useLink, type Link } from '../agents/link';
import { isSteerable, STEERS, type Steer } from '../agents/run-controls';
import { countOf, isUnderWay } from '../agents/wording';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { TextBox } from '../controls/text-box';
import { lacksModel } from './speakers';

export const MESSAGE_BOX = 'message';

/** Waits a frame, because the box may be about to appear. */
export function focusComposer(): void {
  requestAnimationFrame(() => document.getElementById(MESSAGE_BOX)?.focus());
}

/** Steers with the words in the message box. If there are none, the next ones sent will steer. */
export function steer(link: Link, run: Run, as: Steer): void {
  if (link.box(MESSAGE_BOX).text.trim() === '') link.choose(MESSAGE_BOX, as);
  else link.say(MESSAGE_BOX, { as, run: run.id });
  document.getElementById(MESSAGE_BOX)?.focus();
}

interface ComposerProps {
  chat: Chat;
  agent: AgentSummary | undefined;
  run: Run | undefined;
}

export function Composer({ chat, agent, run }: ComposerProps) {
  const link = useLink();
  const { text, problem } = useBox(MESSAGE_BOX);
  const [mode, setMode] = useChoice(MESSAGE_BOX);
  const [leftOut, leaveOut] = useChoice('leftOut');
  const listening = run && isUnderWay(run) ? run : undefined;
  const isRedirecting = listening !== undefined && isSteerable(listening) && mode === 'redirect';
  const withSelection = chat.passage?.key !== leftOut || leftOut === undefined;
  const passage = !listening && withSelection ? chat.passage : null;

  const addressee = (): Addressee | undefined => {
    if (isRedirecting) return { as: 'redirect', run: listening.id };
    if (listening) return { as: 'message', session: listening.session };
    return agent && { as: 'request', agent: agent.name, session: chat.session ?? undefined, withSelection };
  };
  const send = () => {
    const to = addressee();
    if (to) link.say(MESSAGE_BOX, to);
  };
  return (
    <div className="composer">
      {!listening && <Obstacle chat={chat} agent={agent} />}
      {problem && problem !== agent?.problem && <Notice problem>{problem}</Notice>}
      {passage && <AttachedPassage passage={passage} onRemove={() => leaveOut(passage.key)} />}
      {isRedirecting && (
        <div className="attached">
          <Icon name="debug-step-back" />
          <span className="attached-words">Your next message redirects it</span>
          <Button label="Cancel" icon="close" onPress={() => setMode(undefined)} />
        </div>
      )}
      <div className="composer-row">
        <TextBox
          id={MESSAGE_BOX}
          label="Message"
          placeholder={isRedirecting ? STEERS.redirect.prompt : promptFor(agent, listening)}
          value={text}
          onChange={(value) => link.type(MESSAGE_BOX, value)}
          onEnter={send}
          onEscape={() => setMode(undefined)}
        />
        <Button label="Send" icon="send" disabled={text.trim() === ''} onPress={send} />
      </div>
    </div>
  );
}

function promptFor(agent: AgentSummary | undefined, listening: Run | undefined): string {
  if (listening) return listening.status === 'waiting' ? 'Your answer' : STEERS.inject.prompt;
  return agent ? `Write to ${agent.name}` : '';
}

/** Why a request would fail. An empty conversation explains a missing model itself. */
function Obstacle({ chat, agent }: Omit<ComposerProps, 'run'>) {
  const link = useLink();
  if (agent?.problem) return <Notice problem>{agent.problem}</Notice>;
  if (!lacksModel(chat, agent) || chat.turns.length + chat.runs.length === 0) return null;
  return (
    <div className="row">
      <span className="quiet">Agents need a model.</span>
      <Button label="Set Up Model" onPress={() => link.send({ type: 'setUpModel' })} />
    </div>
  );
}

function AttachedPassage({ passage, onRemove }: { passage: Passage; onRemove: () => void }) {
  const { file, words, opening } = passage;
  const remove = () => {
    onRemove();
    focusComposer();
  };
  return (
    <div className="attached" title={`Selected in ${file}: ${opening}`}>
      <Icon name="quote" />
      <span className="attached-words">
        <span className="for-screen-readers">Selected in {file}: </span>
        {countOf(words, 'word')} · <i>{opening}</i>
      </span>
      <Button label="Leave out" about="the selected passage" icon="close" onPress={remove} />
    </div>
  );
}
