import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { ROOT, SetupError } from './programs.mjs';

/**
 * Writes the declarations of src/index.ts and of the files they refer to, and no others.
 * @param {string} folder
 */
export async function writeDeclarations(folder) {
  const declarations = emitDeclarations(folder);
  await rm(folder, { recursive: true, force: true });
  const reached = new Set([join(folder, 'index.d.ts')]);
  for (const path of reached) {
    const text = declarations.get(path);
    if (text === undefined)
      throw new SetupError(`The library's types refer to ${path}, which has no source.`);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.')) continue;
      const base = resolve(dirname(path), fileName);
      reached.add(declarations.has(`${base}.d.ts`) ? `${base}.d.ts` : join(base, 'index.d.ts'));
    }
  }
}

/** @param {string} outDir */
function emitDeclarations(outDir) {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram([join(ROOT, 'src', 'index.ts')], {
    ...ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: join(ROOT, 'src'),
    outDir,
  });
  /** @type {Map<string, string>} */
  const declarations = new Map();
  const { diagnostics } = program.emit(undefined, (path, text) => declarations.set(resolve(path), text));
  if (diagnostics.length > 0)
    throw new SetupError(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return declarations;
}
