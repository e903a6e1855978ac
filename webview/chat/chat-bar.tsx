import type { AgentSummary } from '../../src/agents/run';
import { useChoice, useLink } from '../agents/link';
import { Icon } from '../controls/icon';
import { focusComposer } from './composer';

interface ChatBarProps {
  agents: AgentSummary[];
  agent: AgentSummary | undefined;
  onChoose: (name: string) => void;
}

export function ChatBar({ agents, agent, onChoose }: ChatBarProps) {
  const link = useLink();
  const [pane, setPane] = useChoice('pane');
  const toggle = (name: string) => ({
    isPressed: pane === name,
    onPress: () => setPane(pane === name ? undefined : name),
  });
  const begin = () => {
    link.send({ type: 'openConversation' });
    setPane(undefined);
    focusComposer();
  };
  return (
    <div className="chat-bar">
      <select
        aria-label="Agent"
        title={agent?.description}
        value={agent?.name}
        onChange={({ target }) => onChoose(target.value)}
      >
        {agents.map(({ name, problem }) => (
          <option key={name} value={name}>
            {problem ? `${name} (needs mending)` : name}
          </option>
        ))}
      </select>
      <BarButton label="New Conversation" icon="add" onPress={begin} />
      <BarButton label="Conversations" icon="history" {...toggle('conversations')} />
      <BarButton label="Tools" icon="tools" {...toggle('tools')} />
    </div>
  );
}

interface BarButtonProps {
  label: string;
  icon: string;
  isPressed?: boolean;
  onPress: () => void;
}

function BarButton({ label, icon, isPressed, onPress }: BarButtonProps) {
  return (
    <button
      type="button"
      className="bar-button"
      title={label}
      aria-label={label}
      aria-pressed={isPressed}
      onClick={onPress}
    >
      <Icon name={icon} />
    </button>
  );
}
