// Packs the built extension as loreloom.vsix. .vscodeignore says what goes in.
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { ROOT } from './programs.mjs';

await createVSIX({
  cwd: ROOT,
  packagePath: join(ROOT, 'loreloom.vsix'),
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
