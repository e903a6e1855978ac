import '@vscode/codicons/dist/codicon.css';
import '@xyflow/react/base.css';
import '../base.css';
import { ReactFlowProvider } from '@xyflow/react';
import { createRoot } from 'react-dom/client';
import { BuilderView } from './builder-view';
import { BuilderLink, LinkContext } from './link';

const root = document.getElementById('root');
if (!root) throw new Error('The page has no #root.');
createRoot(root).render(
  <LinkContext value={new BuilderLink(acquireVsCodeApi())}>
    <ReactFlowProvider>
      <BuilderView />
    </ReactFlowProvider>
  </LinkContext>,
);
