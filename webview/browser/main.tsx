// Mission Control as `loreloom serve` offers it.
import '@vscode/codicons/dist/codicon.css';
import '../base.css';
import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { Button } from '../controls/button';
import { InBrowser } from '../mission/in-browser';
import { missionViewOn } from '../mission/mission-view';
import { DetailSheet } from './detail-sheet';
import { Host } from './host';
import { QuerySheet } from './query-sheet';
import { useStore } from './store';
import { Trouble } from './trouble';
import { UploadQueue } from './upload-queue';
import { Uploads } from './uploads';
import { WorkflowSheet } from './workflow-sheet';
import './themes.css';
import './browser.css';

function Frame({ host, children }: { host: Host; children: ReactNode }) {
  const { workflow, sight, query } = useStore(host.shown);
  return (
    <>
      <header className="masthead">
        <div className="masthead-row">
          <p>Mission Control</p>
          <a className="link" href="#research">
            Research
          </a>
          <Button label="Sign Out" onPress={() => host.signOut()} />
        </div>
        {!workflow && !sight && <Trouble host={host} />}
      </header>
      {children}
      {workflow && <WorkflowSheet host={host} {...workflow} />}
      {sight && <DetailSheet host={host} sight={sight} />}
      {query && <QuerySheet host={host} query={query} />}
    </>
  );
}

/** The toolkit's controls read the colours again when the body's class changes. */
function followTheme(): void {
  const [dark, contrast] = [
    matchMedia('(prefers-color-scheme: dark)'),
    matchMedia('(prefers-contrast: more)'),
  ];
  const apply = () => {
    const plain = dark.matches ? 'dark' : 'light';
    const theme = contrast.matches ? (dark.matches ? 'high-contrast' : 'high-contrast-light') : plain;
    document.body.className = document.body.dataset.vscodeThemeKind = `vscode-${theme}`;
  };
  for (const each of [dark, contrast]) each.addEventListener('change', apply);
  apply();
}

const root = document.getElementById('root');
if (!root) throw new Error('The page has no #root.');
followTheme();
const host = new Host();
const uploads = <Uploads queue={new UploadQueue(Number(root.dataset.uploadMegabytes))} />;
createRoot(root).render(
  <Frame host={host}>
    {root.dataset.role === 'owner' ? (
      <InBrowser value={{ uploads }}>{missionViewOn(host.mission)}</InBrowser>
    ) : (
      <main className="mission">
        <h1 className="for-screen-readers">Mission Control</h1>
        <p>You can add to the story’s research here. Tasks, traces and schedules are for its owner alone.</p>
        {uploads}
      </main>
    )}
  </Frame>,
);
