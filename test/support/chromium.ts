import type { Browser } from 'playwright-core';
import { findProgram } from '../../scripts/programs.mjs';

/** The headless shell comes first, since it does the same work with about a quarter less processor time. */
const USUAL_PLACES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** The browser named by LORELOOM_CHROMIUM, else one on PATH or in its usual place. */
export function findChromium(): string | undefined {
  const named = process.env.LORELOOM_CHROMIUM;
  return named ? findProgram(named) : findProgram(...USUAL_PLACES);
}

/** A headless browser that can reach loopback and nothing else. */
export async function launchChromium(): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath: findChromium(),
    args: [
      '--disable-background-networking',
      '--disable-gpu',
      '--disable-quic',
      // A page lives for seconds, which does not repay optimising its code.
      '--js-flags=--no-maglev --no-turbofan --min-semi-space-size=32 --max-semi-space-size=64',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  });
}
