// Usage: node esbuild.mjs [--no-types] [--sourcemap] [--watch] [extension] [cli] [library] [mcp] [formats] [webview]
// Every library is bundled, so the installed package needs nothing from node_modules at run time.
import { chmod, copyFile, mkdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import * as esbuild from 'esbuild';
import { writeNotices } from './scripts/notices.mjs';
import { main, ROOT, SetupError } from './scripts/programs.mjs';

const DIST = join(ROOT, 'dist');

/** @type {esbuild.BuildOptions} */
const COMMON = { absWorkingDir: ROOT, bundle: true, metafile: true, outdir: DIST, logLevel: 'warning' };

/** Large libraries, by bundle. Each is read when it is first needed, since parsing is most of a start. */
const HEAVY = {
  a2ui: '@a2ui/web_core/v0_8',
  anthropic: '@ai-sdk/anthropic',
  compatible: '@ai-sdk/openai-compatible',
  docx: 'docx',
  google: '@ai-sdk/google',
  grammy: 'grammy',
  jszip: 'jszip',
  kysely: 'kysely',
  openai: '@ai-sdk/openai',
  prices: '@pydantic/genai-prices',
  unpdf: 'unpdf',
};

/** The drivers of the databases that can keep conversations, which are read on first use too. */
const STORES = 'src/agents/conversations/drivers/drivers.ts';

/** @type {esbuild.BuildOptions} */
const NODE = {
  ...COMMON,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  loader: { '.md': 'text' },
  // Its main entry is UMD, whose inner `require` calls a bundler cannot follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  supported: { 'dynamic-import': false },
  plugins: [heavyApart()],
};

/** @type {Record<string, esbuild.BuildOptions>} */
const BUNDLES = {
  extension: {
    ...NODE,
    entryPoints: { extension: 'src/extension/extension.ts' },
    external: ['vscode'],
    // Names are kept, so that a stack trace can be read.
    minifyWhitespace: true,
    minifySyntax: true,
  },
  cli: {
    ...NODE,
    entryPoints: { cli: 'src/cli/main.ts' },
    banner: { js: '#!/usr/bin/env node' },
    plugins: [heavyApart(), afterBuild(() => chmod(join(DIST, 'cli.js'), 0o755))],
  },
  library: {
    ...NODE,
    entryPoints: { index: 'src/index.ts' },
    plugins: [heavyApart(), afterBuild(writeModuleEntry)],
  },
  mcp: { ...NODE, entryPoints: { mcp: 'src/gateway/mcp/guest-main.ts' }, minify: true },
  formats: {
    ...NODE,
    entryPoints: { ...HEAVY, stores: STORES, 'mcp-client': 'src/agents/reach/mcp-client.ts' },
    minify: true,
    // PDF.js needs a `navigator`. VS Code's extension host has one that is undefined and cannot be assigned.
    banner: { js: 'var ownNavigator = {};' },
    define: { navigator: 'ownNavigator', 'globalThis.navigator': 'ownNavigator' },
  },
  webview: {
    ...COMMON,
    entryPoints: {
      webview: 'webview/main.tsx',
      browser: 'webview/browser/main.tsx',
      builder: 'webview/builder/main.tsx',
      panels: 'webview/panels/renderer/main.ts',
    },
    format: 'iife',
    target: 'chrome120',
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    loader: { '.ttf': 'file' },
    assetNames: '[name]',
    plugins: [assumeFocusVisible(), lendReact()],
  },
};

/**
 * @param {() => Promise<void>} step
 * @returns {esbuild.Plugin}
 */
function afterBuild(step) {
  return {
    name: 'after-build',
    setup: (build) => build.onEnd(({ errors }) => (errors.length === 0 ? step() : undefined)),
  };
}

/** @returns {esbuild.Plugin} */
function heavyApart() {
  const bundles = new Map(Object.entries(HEAVY).map(([name, library]) => [library, name]));
  bundles.set('./drivers/drivers', 'stores');
  bundles.set('./mcp-client', 'mcp-client');
  const filter = new RegExp(`^(?:${[...bundles.keys()].join('|')})$`);
  return {
    name: 'heavy-apart',
    setup: (build) =>
      build.onResolve({ filter }, ({ path, kind }) =>
        kind === 'entry-point' ? undefined : { path: `./${bundles.get(path)}.js`, external: true },
      ),
  };
}

/**
 * The webview toolkit tests for `:focus-visible` with an inline style, which a webview's policy forbids.
 * @returns {esbuild.Plugin}
 */
function assumeFocusVisible() {
  const filter = /fast-foundation.dist.esm.utilities.style.focus\.js$/;
  return {
    name: 'assume-focus-visible',
    setup: (build) =>
      build.onLoad({ filter }, () => ({ contents: "export const focusVisible = 'focus-visible';" })),
  };
}

/**
 * The panel renderer is read on demand into a page that has React already, and must use that one.
 * @returns {esbuild.Plugin}
 */
function lendReact() {
  const borrowers = /[\\/](?:panels[\\/]renderer|@a2ui[\\/]react)[\\/]/;
  return {
    name: 'lend-react',
    setup(build) {
      build.onResolve({ filter: /^react$/ }, ({ path, importer }) =>
        borrowers.test(importer) ? { path, namespace: 'lent' } : undefined,
      );
      build.onLoad({ filter: /./, namespace: 'lent' }, () => ({
        contents: 'module.exports = loreloomReact;',
      }));
    },
  };
}

/** `import` re-exports the CommonJS bundle, so a program that uses both has one set of file locks. */
async function writeModuleEntry() {
  const { metafile } = await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: ['src/index.ts'],
    format: 'esm',
    metafile: true,
    write: false,
  });
  const names = Object.values(metafile.outputs).flatMap((output) => output.exports);
  await writeFile(join(DIST, 'index.mjs'), `export { default, ${names.join(', ')} } from './index.js';\n`);
}

/** SQLite reads its WebAssembly from the folder of the file that loads it. */
async function copySqlite() {
  const name = 'node-sqlite3-wasm';
  const folder = dirname(createRequire(import.meta.url).resolve(name));
  await copyFile(join(folder, `${name}.wasm`), join(DIST, `${name}.wasm`));
}

/** @param {esbuild.BuildOptions[]} bundles */
async function watch(bundles) {
  for (const bundle of bundles) {
    const context = await esbuild.context({ ...bundle, logLevel: 'info' });
    await context.watch();
  }
}

/**
 * @param {esbuild.BuildOptions[]} bundles
 * @returns {Promise<string[]>} Every file that went into them.
 */
async function build(bundles) {
  const results = await Promise.allSettled(bundles.map((bundle) => esbuild.build(bundle)));
  return results.flatMap((result) => {
    if (result.status === 'fulfilled') return Object.keys(result.value.metafile?.inputs ?? {});
    throw 'errors' in result.reason
      ? new SetupError('The build failed; see the errors above.')
      : result.reason;
  });
}

await main(async () => {
  const { values, positionals } = parseArgs({
    options: { watch: { type: 'boolean' }, sourcemap: { type: 'boolean' }, 'no-types': { type: 'boolean' } },
    allowPositionals: true,
  });
  const names = positionals.length > 0 ? positionals : Object.keys(BUNDLES);
  const bundles = names.map((name) => {
    if (!BUNDLES[name]) throw new SetupError(`"${name}" is not one of ${Object.keys(BUNDLES).join(', ')}.`);
    return { ...BUNDLES[name], sourcemap: values.sourcemap ?? values.watch };
  });

  await mkdir(DIST, { recursive: true });
  await copySqlite();
  if (values.watch) return watch(bundles);
  const inputs = await build(bundles);
  if (positionals.length === 0) await writeNotices(inputs, join(DIST, 'THIRD-PARTY-NOTICES.txt'));
  if (names.includes('library') && !values['no-types']) {
    const { writeDeclarations } = await import('./scripts/declarations.mjs');
    await writeDeclarations(join(DIST, 'types'));
  }
});
