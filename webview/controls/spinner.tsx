import './controls.css';
import { VSCodeProgressRing } from '@vscode/webview-ui-toolkit/react';

/** Decoration beside words that say what is being waited for. */
export function Spinner() {
  return (
    <span aria-hidden="true">
      <VSCodeProgressRing />
    </span>
  );
}
