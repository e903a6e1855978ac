import { z } from 'zod';
import { WRITER } from '../../documents/shared-text';
import { LoreloomError } from '../../errors';
import { placeEntry } from '../../lore/place-entry';
import { escapeMarks } from '../../markdown/escape';
import { nothing, type StoryParts, type Table } from '../command-table';
import { ENTRY_COMMANDS } from '../entry/commands';
import { layoutOf } from '../layout';
import type { ContinuityCommands } from './api';
import { checkStory, type Checked } from './checker';
import { findingOf, withFixes, type Fix } from './findings';
import { forget, marksIn, remember, withoutIntended } from './intended';

export const CONTINUITY_COMMANDS: Table<ContinuityCommands> = {
  check: {
    input: nothing,
    async run(parts) {
      const checked = await checkStory(parts);
      const marks = marksIn(parts.store);
      const open = new Set(withoutIntended(checked.slips, marks));
      return {
        findings: withFixes(checked, checked.slips).flatMap(({ slip, fixes }) =>
          open.has(slip) ? findingOf(checked, slip, fixes) : [],
        ),
        intended: marks.map(({ id, kind, message, file }) => ({ id, kind, message, file })),
      };
    },
  },
  fixFinding: {
    input: z.strictObject({ id: z.string() }),
    async run(parts, { id }) {
      const checked = await checkStory(parts);
      const fix = withFixes(checked, checked.slips)
        .flatMap(({ fixes }) => fixes)
        .find((each) => each.id === id);
      if (!fix) throw movedOn();
      return { files: await carryOut(parts, checked, fix) };
    },
  },
  forgetIntended: {
    input: z.strictObject({ ids: z.array(z.string()) }),
    run({ store, emit }, { ids }) {
      forget(store, ids);
      emit({ type: 'intended' });
      return {};
    },
  },
};

function movedOn(): LoreloomError {
  return new LoreloomError(
    'stale',
    'The text has changed since this problem was found, so nothing was done. Look at it again.',
  );
}

async function carryOut(parts: StoryParts, { sources }: Checked, { action }: Fix): Promise<string[]> {
  const { documents, store, emit } = parts;
  const origin = { ...WRITER, reason: 'Continuity fix' };
  switch (action.type) {
    case 'mark':
      remember(store, action.mark);
      emit({ type: 'intended' });
      return [];
    case 'field':
      return (await ENTRY_COMMANDS.setLoreField.run(parts, action.field)).files;
    case 'merge':
      return (await ENTRY_COMMANDS.mergeEntries.run(parts, action.entries)).files;
    case 'entry': {
      const { bible } = layoutOf(documents.root);
      await documents.change([bible], origin, ({ index }) => {
        const splice = placeEntry(index, { group: 'other', markdown: `### ${escapeMarks(action.name)}` });
        if (!splice) throw movedOn();
        return { splices: [splice], index: index.apply([splice]) };
      });
      return [bible];
    }
    case 'splices':
      await documents.change([action.file], origin, ({ file, index }) => {
        if (index.text !== sources.get(file)?.index.text) throw movedOn();
        return { splices: action.splices, index: index.apply(action.splices) };
      });
      return [action.file];
  }
}
