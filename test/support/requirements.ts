// Suites that need more than Node. Without it they are skipped, or fail under LORELOOM_TEST_ALL=1.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, it } from 'vitest';
import { codeServerLack, installCodeServer } from '../../scripts/install-code-server.mjs';
import { findProgram } from '../../scripts/programs.mjs';
import { findChromium } from './chromium';

/** Something a suite needs and this computer does not have. */
export interface Lack {
  what: string;
  /** The line that supplies it. */
  install: string;
  /** No package supplies it, so the suite is skipped even under LORELOOM_TEST_ALL=1. */
  optional?: boolean;
}

const INSTALL_TIMEOUT = 15 * 60_000;

/** Declares a suite, or, if anything is lacking, one test that says what. `body` then does not run. */
export function suiteNeeding(name: string, needs: (Lack | undefined)[], body: () => void): void {
  const lacks = needs.filter((lack) => lack !== undefined);
  describe(name, () => {
    if (lacks.length === 0) return body();
    for (const { what, install, optional } of lacks) {
      const note = `Needs ${what}. To get it: ${install}`;
      it(`needs ${what}`, ({ skip }) => {
        if (process.env.LORELOOM_TEST_ALL === '1' && !optional) throw new Error(note);
        skip(note);
      });
    }
  });
}

export function programLack(program: string): Lack | undefined {
  return findProgram(program) ? undefined : { what: program, install: installLine(program) };
}

function installLine(name: string): string {
  if (process.platform === 'darwin') return `brew install ${name}`;
  return process.platform === 'win32' ? `winget install ${name}` : `sudo apt-get install ${name}`;
}

function chromiumLack(): Lack | undefined {
  if (findChromium()) return undefined;
  return { what: 'Chromium, on PATH or in LORELOOM_CHROMIUM', install: installLine('chromium') };
}

/** A suite on the corpus of novels and editing traces, whose folder LORELOOM_CORPUS names. */
export function corpusSuite(name: string, body: (corpusDir: string) => void): void {
  const named = process.env.LORELOOM_CORPUS;
  const corpusDir = resolve(named ?? '');
  const lack: Lack = {
    what: named ? `the corpus, but ${corpusDir} has no novels folder` : 'the corpus',
    install: 'export LORELOOM_CORPUS=/path/to/corpus',
    optional: !named,
  };
  const isThere = named && existsSync(join(corpusDir, 'novels'));
  suiteNeeding(name, [isThere ? undefined : lack], () => body(corpusDir));
}

/** A suite that drives a page in Chromium. */
export function browserSuite(name: string, body: () => void): void {
  suiteNeeding(name, [chromiumLack()], body);
}

/** A suite that drives real VS Code. code-server is installed first, unless it is cached. */
export function editorSuite(name: string, body: () => void): void {
  suiteNeeding(name, [chromiumLack(), codeServerLack()], () => {
    beforeAll(async () => {
      await installCodeServer();
    }, INSTALL_TIMEOUT);
    body();
  });
}
