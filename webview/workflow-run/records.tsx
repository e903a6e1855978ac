// What has been said and done in a run. Each part is read only while it is unfolded.
import { useMemo, type ReactNode } from 'react';
import { fullTitle } from '../../src/views/attention';
import type { RunContent } from '../../src/views/run-messages';
import type { LogEntry, NodeRun, WorkflowRun } from '../../src/workflows/run';
import { useChoice } from '../agents/link';
import { linesOf, type Line } from '../chat/lines';
import { Icon } from '../controls/icon';
import { logLine } from './log-words';
import { useRunLink } from './run-link';
import { LongText } from './work';

/** How many lines of the log are shown at first, and how many more each time the writer asks. */
const LOG_BATCH = 100;

interface FoldProps {
  title: string;
  /** The choice that holds `value` while it is unfolded. */
  choice: string;
  value: string;
  children: ReactNode;
}

function Fold({ title, choice, value, children }: FoldProps) {
  const [chosen, choose] = useChoice(choice);
  const isOpen = chosen !== undefined;
  return (
    <section className="stack fold">
      <h3>
        <button
          type="button"
          className="with-icon"
          aria-expanded={isOpen}
          onClick={() => choose(isOpen ? undefined : value)}
        >
          <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
          {title}
        </button>
      </h3>
      {isOpen && children}
    </section>
  );
}

export function Conversation({ session, details }: { session: string; details: RunContent | undefined }) {
  const { channel } = useRunLink();
  const { conversation, agentRun } = details ?? {};
  const lines = useMemo(
    () => conversation && linesOf(conversation.turns, conversation.tools),
    [conversation],
  );
  return (
    <Fold title="Conversation" choice="conversation" value="open">
      {!lines && <p className="quiet">Reading…</p>}
      {lines?.length === 0 && <p className="quiet">Nothing has been said, or it is no longer kept.</p>}
      {lines?.map((line) => (
        <Said key={line.key} line={line} />
      ))}
      <div className="row pane-links">
        <button
          type="button"
          className="link"
          onClick={() => channel.post({ type: 'showConversation', session })}
        >
          Open in Agents
        </button>
        {agentRun && (
          <button
            type="button"
            className="link"
            onClick={() => channel.post({ type: 'showSteps', run: agentRun.id })}
          >
            What was sent
          </button>
        )}
      </div>
    </Fold>
  );
}

function Said({ line }: { line: Line }) {
  if (line.kind === 'agent') return <LongText text={line.text} />;
  if (line.kind === 'writer') {
    return (
      <div className="asked" dir="auto">
        <LongText text={line.text} />
      </div>
    );
  }
  const problem = line.kind === 'note' ? line.problem : undefined;
  return (
    <p className="quiet" dir="auto">
      {line.kind === 'speaker' ? <strong>{line.text}</strong> : line.text}
      {problem !== undefined && ` · Did not work: ${problem}`}
    </p>
  );
}

interface AuditLogProps {
  run: WorkflowRun;
  node: NodeRun | undefined;
  log: RunContent['log'] | undefined;
}

export function AuditLog({ run: { nodes, name }, node, log }: AuditLogProps) {
  const [lines, setLines] = useChoice('log');
  const titleOf = (path: string | undefined) => {
    const own = path === undefined ? undefined : nodes[path];
    return own ? fullTitle(nodes, own) : (path ?? name);
  };
  return (
    <Fold title={node ? 'Log of this step' : 'Log'} choice="log" value={String(LOG_BATCH)}>
      {!log && <p className="quiet">Reading…</p>}
      {log?.entries.length === 0 && <p className="quiet">Nothing has happened yet.</p>}
      {log && log.earlier > 0 && (
        <button
          type="button"
          className="link with-icon"
          onClick={() => setLines(String(Number(lines) + LOG_BATCH))}
        >
          Show earlier lines ({log.earlier})
        </button>
      )}
      <ul className="audit-log">
        {log?.entries.map((entry, position) => (
          <Logged key={log.earlier + position} entry={entry} title={titleOf(entry.node)} />
        ))}
      </ul>
    </Fold>
  );
}

function Logged({ entry, title }: { entry: LogEntry; title: string }) {
  const { what, words, exact } = logLine(entry);
  return (
    <li>
      <span className="quiet">
        {new Date(entry.time).toLocaleTimeString()} · {title} ·{' '}
      </span>
      <strong>{what}</strong>
      {exact ? (
        <details>
          <summary>{words}</summary>
          <p dir="auto">{exact}</p>
        </details>
      ) : (
        words !== '' && <p dir="auto">{words}</p>
      )}
    </li>
  );
}
