import { registerCommands } from '../notices';
import type { Feature } from '../feature';
import { exportAs } from './export';
import { importLorebook, importManuscript } from './import';

export const registerExchange: Feature = (current, { workspaceState }) =>
  registerCommands({
    importManuscript: () => importManuscript(current),
    importLorebook: () => importLorebook(current),
    exportDocx: () => exportAs('docx', current, workspaceState),
    exportEpub: () => exportAs('epub', current, workspaceState),
    exportLorebook: () => exportAs('sillytavern', current, workspaceState),
  });
