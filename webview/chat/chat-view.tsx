import type { ReactNode } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type { Chat } from '../../src/views/agent-messages';
import { useChoice, ViewLink } from '../agents/link';
import { Phases } from '../agents/phases';
import { ToolSwitches } from '../agents/tool-switches';
import { settlePress } from '../panels/entries';
import { ChatBar } from './chat-bar';
import { Composer, focusComposer } from './composer';
import { Conversations } from './conversations';
import { agentChoice, agentOf, currentRun, NEW } from './speakers';
import { Transcript } from './transcript';
import './chat.css';

export function createChatView(api: WebviewApi<unknown>): ReactNode {
  const link = new ViewLink<Chat>(api);
  link.connect((message) => {
    if (message.type === 'pressed') settlePress(link, message);
    if (message.type !== 'showChat') return;
    link.choose('pane', undefined);
    if (message.agent !== undefined) link.choose(agentChoice(message.session ?? NEW), message.agent);
    if (message.focus) focusComposer();
  });
  return (
    <Phases link={link} title="Agents" className="chat">
      {(chat) => <ChatView chat={chat} />}
    </Phases>
  );
}

function ChatView({ chat }: { chat: Chat }) {
  const [pane] = useChoice('pane');
  const [chosen, choose] = useChoice(agentChoice(chat.session ?? NEW));
  const agent = agentOf(chat, chosen);
  const run = currentRun(chat.runs);
  return (
    <>
      <ChatBar agents={chat.agents} agent={agent} onChoose={choose} />
      {pane === undefined ? (
        <>
          <Transcript key={chat.session} chat={chat} agent={agent} run={run} />
          <Composer chat={chat} agent={agent} run={run} />
        </>
      ) : (
        <div className="chat-pane">
          {pane === 'tools' ? <ToolSwitches {...chat.tools} /> : <Conversations chat={chat} />}
        </div>
      )}
    </>
  );
}
