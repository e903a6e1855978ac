import '@vscode/codicons/dist/codicon.css';
import './base.css';
import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import type { WebviewApi } from 'vscode-webview';
import { createBoardView } from './board/board-view';
import { createCardsView } from './cards/cards-view';
import { createChatView } from './chat/chat-view';
import { createGraphView } from './graph/graph-view';
import { createMissionView } from './mission/mission-view';
import { createSuggestionsView } from './suggestions/suggestions-view';

/** The host page chooses one with `data-view` on its root element. */
const VIEWS: Record<string, (api: WebviewApi<unknown>) => ReactNode> = {
  suggestions: createSuggestionsView,
  chat: createChatView,
  mission: createMissionView,
  graph: createGraphView,
  board: createBoardView,
  cards: createCardsView,
};

const root = document.getElementById('root');
const createView = VIEWS[root?.dataset.view ?? ''];
if (!root || !createView) throw new Error('The page has no #root whose data-view names a Loreloom view.');
createRoot(root).render(createView(acquireVsCodeApi()));
