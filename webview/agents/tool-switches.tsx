import type { Shared } from '../../src/views/agent-messages';
import { Notice } from '../controls/notice';
import { useLink } from './link';

export function ToolSwitches({ tools, problem }: Shared['tools']) {
  const link = useLink();
  return (
    <section className="stack">
      <h2>What agents may do</h2>
      {problem && <Notice problem>{problem}</Notice>}
      <ul>
        {tools.map(({ name, title, enabled }) => (
          <li key={name}>
            <button
              type="button"
              role="switch"
              className="switch"
              data-tool={name}
              title={`“${name}” in TOOLS.json`}
              aria-checked={enabled}
              onClick={() => link.send({ type: 'setTool', name, enabled: !enabled })}
            >
              {title}
            </button>
          </li>
        ))}
      </ul>
      <p className="quiet">
        A switch takes effect at once, even in the middle of a task. It is kept in TOOLS.json.
      </p>
    </section>
  );
}
