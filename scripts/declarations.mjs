import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { ROOT, SetupError } from './programs.mjs';

/**
 * Writes the declarations that the exports of src/index.ts reach, and no others. The rest would name bundled
 * libraries, whose types a consumer does not have.
 * @param {string} folder
 */
export async function writeDeclarations(folder) {
  const reached = reachedFrom(join(folder, 'index.d.ts'), declarationsIn(folder));
  await rm(folder, { recursive: true, force: true });
  for (const [path, { source, kept }] of reached) {
    const statements = source.statements.map((statement) => keptText(statement, kept));
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, `${statements.join('')}\nexport {};\n`.trimStart());
  }
}

/**
 * Follows names from file to file, starting with everything in the entry.
 * @param {string} entry
 * @param {Map<string, () => string>} texts
 */
function reachedFrom(entry, texts) {
  /** @type {Map<string, { source: ts.SourceFile, kept: Set<ts.Node> }>} */
  const files = new Map();

  /**
   * @param {string} path
   * @param {string} [name] Without it, the whole file is kept.
   */
  function keep(path, name) {
    const emit = texts.get(path);
    if (!emit) throw new SetupError(`The library's types refer to ${path}, which has no source.`);
    const file = files.get(path) ?? {
      source: ts.createSourceFile(path, emit(), ts.ScriptTarget.Latest, true),
      kept: new Set(),
    };
    files.set(path, file);
    for (const part of file.source.statements.flatMap(partsOf)) {
      const isWanted = name === undefined || part.name === undefined || part.name === name;
      if (!isWanted || file.kept.has(part.node)) continue;
      file.kept.add(part.node);
      for (const use of usesIn(part.node)) {
        if (use.from === undefined) keep(path, use.name);
        else if (use.from.startsWith('.')) keep(declarationPath(path, use.from, texts), use.name);
      }
    }
  }

  keep(entry);
  return files;
}

/**
 * The pieces of a statement that can be kept or dropped alone. One without a name is always kept.
 * @param {ts.Statement} statement
 * @returns {{ node: ts.Node, name?: string }[]}
 */
function partsOf(statement) {
  const list = bindingsOf(statement);
  if (list && 'elements' in list) return list.elements.map((node) => ({ node, name: node.name.text }));
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.map(({ name }) => ({
      node: statement,
      name: name.getText(),
    }));
  }
  const named = list ?? (ts.isImportDeclaration(statement) ? statement.importClause : statement);
  const name = ts.getNameOfDeclaration(/** @type {ts.Declaration | undefined} */ (named));
  return [{ node: statement, name: name?.getText() }];
}

/** @param {ts.Node} node */
function bindingsOf(node) {
  if (ts.isImportDeclaration(node)) return node.importClause?.namedBindings;
  return ts.isExportDeclaration(node) ? node.exportClause : undefined;
}

/**
 * The names that a piece of a declaration file refers to, in its own file or `from` another.
 * @param {ts.Node} node
 * @returns {{ from?: string, name?: string }[]}
 */
function usesIn(node) {
  const link = ts.findAncestor(node, (each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each));
  if (link) {
    const from = /** @type {ts.ExportDeclaration} */ (link).moduleSpecifier?.getText().slice(1, -1);
    const isOneName = ts.isImportSpecifier(node) || ts.isExportSpecifier(node);
    return [{ from, name: isOneName ? (node.propertyName ?? node.name).text : undefined }];
  }
  if (ts.isIdentifier(node)) return [{ name: node.text }];
  const inner = node.getChildren().flatMap(usesIn);
  if (!ts.isImportTypeNode(node)) return inner;
  return [
    { from: node.argument.getText().slice(1, -1), name: node.qualifier?.getText().split('.')[0] },
    ...inner,
  ];
}

/**
 * @param {ts.Statement} statement
 * @param {Set<ts.Node>} kept
 */
function keptText(statement, kept) {
  const list = bindingsOf(statement);
  if (!list || !('elements' in list)) return kept.has(statement) ? statement.getFullText() : '';
  const names = list.elements.filter((node) => kept.has(node)).map((node) => node.getText());
  return names.length > 0
    ? statement.getFullText().replace(list.getText(), () => `{ ${names.join(', ')} }`)
    : '';
}

/**
 * @param {string} importer
 * @param {string} specifier
 * @param {Map<string, () => string>} texts
 */
function declarationPath(importer, specifier, texts) {
  const base = resolve(dirname(importer), specifier);
  return texts.has(`${base}.d.ts`) ? `${base}.d.ts` : join(base, 'index.d.ts');
}

/**
 * How to make each declaration file, by its path. Few are wanted, and `npm run typecheck` checks the types.
 * @param {string} outDir
 */
function declarationsIn(outDir) {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram([join(ROOT, 'src', 'index.ts')], {
    ...ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: join(ROOT, 'src'),
    outDir,
  });
  const pathOf = (/** @type {ts.SourceFile} */ { fileName }) =>
    join(outDir, relative(join(ROOT, 'src'), fileName)).replace(/\.ts$/, '.d.ts');
  return new Map(
    program.getSourceFiles().map((source) => [pathOf(source), () => declarationOf(source, program)]),
  );
}

/**
 * @param {ts.SourceFile} source
 * @param {ts.Program} program
 */
function declarationOf(source, program) {
  let declaration = '';
  const { diagnostics } = program.emit(source, (_, text) => (declaration = text));
  if (diagnostics.length > 0)
    throw new SetupError(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return declaration;
}
