import type { Hunk } from '../../src/review/suggestion';
import { DiffWords } from '../controls/diff-words';
import { excerptOf } from './excerpt';
import { usePanel } from './panel';

export function Diff({ id, hunk }: { id: string; hunk: Hunk }) {
  const panel = usePanel();
  const { parts, isFolded } = excerptOf(hunk);
  const reveal = () => {
    // A drag that selects words to copy also ends in a click.
    if (getSelection()?.type !== 'Range') panel.send({ type: 'reveal', id, hunk: hunk.id });
  };
  return (
    <>
      <div className="diff" dir="auto" onClick={reveal}>
        <DiffWords parts={parts} />
      </div>
      {isFolded && (
        <button type="button" className="link" onClick={() => panel.send({ type: 'compare', id })}>
          Show the whole change
        </button>
      )}
    </>
  );
}
