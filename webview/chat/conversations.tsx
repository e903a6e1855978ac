import type { ConversationSummary } from '../../src/agents/run';
import type { Chat } from '../../src/views/agent-messages';
import { useLink } from '../agents/link';
import { timeOf } from '../agents/wording';
import { Button } from '../controls/button';
import { focusComposer } from './composer';

/** A deleted conversation keeps its place, so that the button that deleted it can bring it back. */
export function Conversations({ chat: { conversations, session } }: { chat: Chat }) {
  return (
    <section className="stack">
      <h2>Conversations</h2>
      {conversations.length === 0 && (
        <p className="quiet">Your conversations with agents will be kept here.</p>
      )}
      <ul>
        {conversations.map((each) => (
          <Conversation key={each.session} conversation={each} isCurrent={each.session === session} />
        ))}
      </ul>
    </section>
  );
}

function Conversation({
  conversation,
  isCurrent,
}: {
  conversation: ConversationSummary;
  isCurrent: boolean;
}) {
  const link = useLink();
  const { session, title, agent, updated, deleted } = conversation;
  const open = () => {
    link.send({ type: 'openConversation', session });
    link.choose('pane', undefined);
    focusComposer();
  };
  return (
    <li className="conversation" data-conversation={session} data-deleted={deleted}>
      <button type="button" title={title} disabled={deleted} aria-current={isCurrent} onClick={open}>
        <span className="conversation-title" dir="auto">
          {title}
        </span>{' '}
        <span className="quiet">
          {[deleted ? 'Deleted' : agent, timeOf(updated)].filter(Boolean).join(' · ')}
        </span>
      </button>
      <Button
        label={deleted ? 'Restore' : 'Delete'}
        about={title}
        icon={deleted ? 'discard' : 'trash'}
        onPress={() => link.send({ type: deleted ? 'restoreConversation' : 'deleteConversation', session })}
      />
    </li>
  );
}
