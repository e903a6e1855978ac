import type { EditPreview } from '../../src/agents/run';
import type { DiffPart } from '../../src/review/suggestion';
import { DiffWords } from '../controls/diff-words';

/** How many characters of the old text are shown beyond the latest change. */
const GLIMPSE = 100;

export function LiveDiff({ edits }: { edits: EditPreview[] }) {
  return (
    <div className="live-diff stack" role="group" aria-label="The change being written">
      {edits.map(({ file, parts }, position) => (
        <div key={position}>
          {file !== edits[position - 1]?.file && <p className="quiet">{file}</p>}
          <div className="diff" dir="auto">
            <DiffWords parts={endingAtLatestChange(parts)} />
          </div>
        </div>
      ))}
    </div>
  );
}

/** The chat follows its own end, which must be the words being written and not the rest of the old scene. */
function endingAtLatestChange(parts: DiffPart[]): DiffPart[] {
  const [before, rest] = [parts.at(-2), parts.at(-1)];
  if (rest?.kind !== 'same') return parts;
  const start = rest.text.slice(0, GLIMPSE).replace(/\s+\S*$|[\ud800-\udbff]$/, '');
  const text = rest.text.length > GLIMPSE ? `${start} …` : rest.text;
  // A half-written word would run into the old one that follows it.
  const touches = before?.kind === 'added' && /^\p{L}{2}$/u.test(before.text.slice(-1) + text.charAt(0));
  return [...parts.slice(0, -1), { kind: 'same', text: touches ? ` ${text}` : text }];
}
