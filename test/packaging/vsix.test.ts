import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { listFiles, PackageManager } from '@vscode/vsce';
import { expect, it } from 'vitest';
import { ROOT } from '../../scripts/programs.mjs';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
let listing: Promise<string[]> | undefined;
const packed = () => (listing ??= listFiles({ cwd: ROOT, packageManager: PackageManager.None }));

it('packs the extension’s own files and no others', async () => {
  const files = await packed();
  expect(files.filter((file) => !/^(media\/|(README|CHANGELOG)\.md$)/.test(file)).sort()).toEqual([
    'LICENSE',
    'dist/THIRD-PARTY-NOTICES.txt',
    'dist/a2ui.js',
    'dist/anthropic.js',
    'dist/builder.css',
    'dist/builder.js',
    'dist/codicon.ttf',
    'dist/compatible.js',
    'dist/docx.js',
    'dist/extension.js',
    'dist/google.js',
    'dist/grammy.js',
    'dist/jszip.js',
    'dist/kysely.js',
    'dist/mcp-client.js',
    'dist/mcp.js',
    'dist/node-sqlite3-wasm.wasm',
    'dist/openai.js',
    'dist/panels.js',
    'dist/prices.js',
    'dist/stores.js',
    'dist/unpdf.js',
    'dist/webview.css',
    'dist/webview.js',
    'package.json',
  ]);
  const archive = readFileSync(join(ROOT, 'loreloom.vsix'));
  expect(files.filter((file) => file.includes('/') && !archive.includes(`extension/${file}`))).toEqual([]);
});

it('packs the sample story and every file that the manifest names', async () => {
  const named = read('package.json').match(/(?<="(\.\/)?)media\/[^"]+/g) ?? [];
  expect(await packed()).toEqual(expect.arrayContaining(['media/sample/DRAFT.md', ...named]));
});

it('leaves nothing for the extension to require but Node, VS Code and its own bundles', () => {
  const required = read('dist/extension.js').match(/(?<=\brequire\(")[^"]+(?="\))/g) ?? [];
  // ws tries these two speed-ups and does without them.
  const optional = ['bufferutil', 'utf-8-validate'];
  const needed = new Set(required.filter((name) => !isBuiltin(name) && !optional.includes(name)));
  expect([...needed].sort()).toEqual([
    './a2ui.js',
    './anthropic.js',
    './compatible.js',
    './docx.js',
    './google.js',
    './grammy.js',
    './jszip.js',
    './kysely.js',
    './mcp-client.js',
    './openai.js',
    './prices.js',
    './stores.js',
    './unpdf.js',
    'vscode',
  ]);
});

it('credits the bundled libraries', () => {
  const notices = read('dist/THIRD-PARTY-NOTICES.txt');
  for (const name of ['yjs', 'remark', 'react', 'node-sqlite3-wasm', '@vscode/codicons']) {
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
  }
});
