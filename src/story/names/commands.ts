import { z } from 'zod';
import { ENTRY_TYPES } from '../../lore/entry';
import { nothing, prose, type Table } from '../command-table';
import { addToLore } from './add-to-lore';
import type { NameCommands } from './api';
import { knownNames, mentionsOf } from './known-names';
import { previewRename, rename } from './rename';
import { undoRename } from './undo';

export const NAME_COMMANDS: Table<NameCommands> = {
  names: {
    input: z.strictObject({ counted: z.boolean().optional() }),
    run: (parts, { counted = false }) => knownNames(parts, counted),
  },
  mentions: {
    input: z.strictObject({ name: prose }),
    run: (parts, { name }) => mentionsOf(parts, name),
  },
  addToLore: {
    input: z.strictObject({
      name: prose,
      type: z.enum(ENTRY_TYPES).optional(),
      aliasOf: prose.optional(),
      near: z.strictObject({ file: z.string(), offset: z.int().nonnegative() }).optional(),
    }),
    run: addToLore,
  },
  previewRename: {
    input: z.strictObject({ name: prose, to: prose }),
    run: (parts, { name, to }) => previewRename(parts, name, to),
  },
  rename: {
    input: z.strictObject({
      name: prose,
      to: prose,
      preview: z.string(),
      places: z.array(z.string()).optional(),
    }),
    run: rename,
  },
  undoRename: { input: nothing, run: undoRename },
};
