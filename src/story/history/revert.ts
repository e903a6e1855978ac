// Takes back one version, or all that an agent's run changed, in every file or in none.
import type { LiveDocument } from '../../documents/live-document';
import type { Origin } from '../../documents/shared-text';
import { LoreloomError } from '../../errors';
import { restoring } from '../../history/credit-marks';
import { planRevert } from '../../history/revert';
import type { Row } from '../../history/version-store';
import { lineEnd, lineNumber, lineStart } from '../../markdown/lines';
import type { Range } from '../../markdown/splices';
import { quoted } from '../../markdown/wording';
import type { HistoryCommands, KeptPassage } from './api';
import type { History } from './history';
import { addedSince } from './rollback';

type Command = HistoryCommands['revert'];

/** How much of its line is shown before a passage. */
const LEAD = 24;

export async function revert(
  history: History,
  { version, run, partly }: Command['input'],
): Promise<Command['result']> {
  const { documents, review } = history.parts;
  review.person.check('write', 'revert edits');
  if ((version === undefined) === (run === undefined)) {
    throw new LoreloomError('invalid', 'Give either "version" or "run".');
  }
  documents.persist();
  const ids = version === undefined ? history.versions.find({ run }).map(({ id }) => String(id)) : [version];
  const rows = await history.currentRows(ids);
  const [first] = rows;
  if (!first) {
    throw new LoreloomError(
      'not_found',
      'There is nothing of that run to revert. Its suggestions change the text only once they are accepted.',
    );
  }
  for (const row of rows) checkRevertible(history, row);
  const what = version === undefined ? `a run of ${first.about.author}` : quoted(first.about.reason);
  const origin: Origin = { kind: 'writer', reason: `Reverted ${what}`, isSecondHand: true };
  const start = history.recorder.latestId;

  const kept = new Map<string, KeptPassage[]>();
  await documents.change([...new Set(rows.map(({ file }) => file))], origin, (document) => {
    documents.persist();
    const own = rows.filter(({ file }) => file === document.file);
    const chosen = new Set(own.map(({ id }) => id));
    const oldest = own.at(-1) ?? first;
    const steps = history.versions
      .deltas(oldest.line, oldest.id - 1)
      .map(({ id, delta }) => ({ delta, isReverted: chosen.has(id) }));
    const { restorations, touched } = planRevert(document.text, steps);
    const passages = passagesOf(document, touched);
    if (passages[0] && !partly) throw touchedSince(passages[0], passages.length);
    kept.set(document.file, passages);
    return restoring(document, restorations);
  });
  return {
    versions: addedSince(history, start, origin).map(history.describe),
    kept: [...kept.values()].flat(),
  };
}

function checkRevertible(history: History, { id, line, file, about }: Row): void {
  if (about.event !== 'edited') {
    throw new LoreloomError(
      'invalid',
      `Version ${id} of ${file} is not an edit. Roll back to a version instead.`,
    );
  }
  if (history.isDeleted(file) || history.versions.latest(file)?.line !== line) {
    throw new LoreloomError(
      'not_found',
      `${file} has been deleted or replaced since, so nothing was reverted. Roll it back to bring it back.`,
    );
  }
}

/** One for each line. */
function passagesOf({ file, text }: LiveDocument, touched: readonly Range[]): KeptPassage[] {
  const passages: KeptPassage[] = [];
  let passed = -1;
  for (const range of touched) {
    const from = range.from + Math.max(0, text.slice(range.from, range.to).search(/\S/));
    if (from <= passed) continue;
    passed = lineEnd(text, from);
    const start = Math.max(lineStart(text, from), text.lastIndexOf(' ', from - LEAD) + 1);
    const words =
      text
        .slice(start, start + 200)
        .trim()
        .split('\n')[0] ?? '';
    passages.push({ file, line: lineNumber(text, from), text: words.toWellFormed() });
  }
  return passages;
}

function touchedSince({ file, line, text }: KeptPassage, count: number): LoreloomError {
  const where = count > 1 ? `${count} places, the first in` : 'one place, in';
  return new LoreloomError(
    'stale',
    `Nothing was reverted, because later writing changed the same words in ${where} ${file}, line ${line}: ` +
      `${quoted(text)} You can keep the later words and revert the rest, or roll back.`,
  );
}
