import { Button } from '../controls/button';
import { Notice } from '../controls/notice';
import type { Host } from './host';
import { SIGNED_OUT } from './line';
import { useStore } from './store';

/** Says when the page is cut off, and why the latest request failed. */
export function Trouble({ host }: { host: Host }) {
  const { connection, problem } = useStore(host.shown);
  return (
    <div className="trouble">
      {connection === 'cut' && (
        <div>
          <Notice problem>Cut off from the server, so this may be out of date. Trying again…</Notice>
          <Button label="Try Now" onPress={() => host.line.open()} />
        </div>
      )}
      {connection === 'signedOut' && (
        <div>
          <Notice problem>{SIGNED_OUT}</Notice>
          <Button label="Sign In" look="primary" onPress={() => location.reload()} />
        </div>
      )}
      {problem !== undefined && problem !== SIGNED_OUT && (
        <div>
          <Notice problem>{problem}</Notice>
          <Button label="Dismiss" onPress={() => host.shown.set({ problem: undefined })} />
        </div>
      )}
    </div>
  );
}
