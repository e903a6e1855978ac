import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ROOT } from './programs.mjs';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|copyright|notice)/i;

/**
 * Writes the licence of every package that has code in a bundle.
 * @param {string[]} inputs The bundled files, as esbuild lists them.
 * @param {string} path
 */
export async function writeNotices(inputs, path) {
  const folders = new Set(inputs.flatMap((input) => PACKAGE_FOLDER.exec(input)?.[0] ?? []));
  const notices = await Promise.all([...folders].sort().map((folder) => noticeOf(join(ROOT, folder))));
  const sections = ['Loreloom includes the following software.', ...new Set(notices)];
  await writeFile(path, `${sections.join(`\n\n${'='.repeat(80)}\n\n`)}\n`);
}

/** @param {string} folder */
async function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
  const files = (await readdir(folder)).filter((file) => LICENCE_FILE.test(file)).sort();
  const texts = await Promise.all(files.map((file) => readFile(join(folder, file), 'utf8')));
  const credit = author ? `, by ${author.name ?? author}` : '';
  const heading = `${name} ${version} (${license ?? 'licence below'})${credit}`;
  return [heading, ...texts.map((text) => text.trim())].join('\n\n');
}
