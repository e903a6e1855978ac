// What the editor and the command line both say of an import or an export.
import { counted, someOf } from '../../exchange/tally';
import type { Exported, Imported } from './api';

export interface Report {
  headline: string;
  details: string[];
}

export function reportImport(result: Imported, source: string): Report {
  const { file, notices } = result;
  if (result.format === 'docx') {
    if (file === undefined)
      return { headline: `The story has all of ${source} already, so nothing was added.`, details: [] };
    const chapters = result.chapters > 0 ? counted(' in # (chapter|chapters)', result.chapters) : '';
    return {
      headline: `Imported ${counted('# (word|words)', result.words)}${chapters} into ${file}.`,
      details: notices,
    };
  }
  const { added, skipped } = result;
  const kept = counted(
    '# (entry is|entries are) in the story bible already, and (was|were) left as (it is|they are)',
    skipped.length,
  );
  return {
    headline:
      file === undefined
        ? `Nothing in ${source} is new.`
        : `Added ${counted('# (entry|entries)', added.length)} to ${file}.`,
    details: [...(skipped.length > 0 ? [`${kept}: ${someOf(skipped)}.`] : []), ...notices],
  };
}

export function reportExport(result: Exported, target: string): Report {
  const size =
    result.format === 'sillytavern'
      ? counted('# (entry|entries)', result.entries)
      : counted('# (word|words)', result.words);
  return { headline: `Exported ${size} to ${target}, without private notes.`, details: result.notices };
}
