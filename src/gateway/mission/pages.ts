// The two documents that a browser is given, and the files that the second loads. Nothing comes from elsewhere.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { LoreloomError } from '../../errors';
import type { Role } from '../../sharing/protocol';

const ASSETS: Record<string, string> = {
  'browser.js': 'text/javascript; charset=utf-8',
  'browser.css': 'text/css; charset=utf-8',
  'codicon.ttf': 'font/ttf',
};

/** A bundle is in dist/ itself. */
const DIST = basename(__dirname) === 'mission' ? join(__dirname, '..', '..', '..', 'dist') : __dirname;

const HEADERS = {
  'cache-control': 'no-store',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

const POLICY =
  "default-src 'none'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const SIGN_IN_STYLE = `
  :root { color-scheme: light dark; font: 16px/1.45 system-ui, sans-serif }
  main { max-width: 24em; margin: 15vh auto 0; padding: 0 16px }
  h1 { font: 1.6em Charter, Georgia, serif }
  form { display: grid; gap: 10px }
  input, button { padding: 8px; font: inherit }`;

/** The field has no name, so that no submission can put the token in an address. */
const SIGN_IN_SCRIPT = `
  const [field, problem] = ['token', 'problem'].map((id) => document.getElementById(id));
  document.forms[0].addEventListener('submit', async (event) => {
    event.preventDefault();
    problem.textContent = '';
    const token = field.value.trim().replace(/^wss?:.*#/, '');
    try {
      const headers = { authorization: 'Bearer ' + encodeURIComponent(token) };
      const answer = await fetch('/mission/session', { method: 'POST', headers });
      if (!answer.ok) {
        const { error } = await answer.json();
        problem.textContent = answer.status === 401 ? 'That token does not open this story.' : error.message;
      } else if ((await fetch('/mission')).ok) location.replace('/mission');
      else problem.textContent = 'Your browser refused the cookie. Allow cookies for this address.';
    } catch {
      problem.textContent = 'The server cannot be reached. Is it still running?';
    }
  });`;

const SIGN_IN = `<main>
      <h1>Mission Control</h1>
      <p>Paste the owner’s token, which <code>loreloom serve</code> printed, or your invitation.</p>
      <form>
        <label for="token">Token</label>
        <input id="token" type="password" autocomplete="current-password" required autofocus>
        <button>Sign In</button>
      </form>
      <p id="problem" role="alert"></p>
      <noscript>This page needs JavaScript.</noscript>
    </main>
    <script>${SIGN_IN_SCRIPT}</script>`;

export function signInPage(): Response {
  const policy = `script-src ${hashOf(SIGN_IN_SCRIPT)}; style-src ${hashOf(SIGN_IN_STYLE)}`;
  const response = documentOf(401, policy, `<style>${SIGN_IN_STYLE}</style>`, SIGN_IN);
  response.headers.set('www-authenticate', 'Bearer');
  return response;
}

export function missionPage(role: Role, uploadMegabytes: number): Response {
  return documentOf(
    200,
    "script-src 'self'; style-src 'self'; font-src 'self'",
    '<link rel="stylesheet" href="/mission/assets/browser.css">',
    `<div id="root" data-role="${role}" data-upload-megabytes="${uploadMegabytes}"></div>
    <script src="/mission/assets/browser.js"></script>`,
  );
}

/** `known` is the request's If-None-Match. */
export async function asset(name: string, known: string | undefined): Promise<Response> {
  const type = Object.hasOwn(ASSETS, name) ? ASSETS[name] : undefined;
  if (type === undefined) throw new LoreloomError('not_found', 'Mission Control has no such file.');
  const bytes = await readFile(join(DIST, name)).catch((cause: unknown) => {
    throw new LoreloomError('unavailable', `Loreloom’s own ${name} is missing. Install it again.`, { cause });
  });
  const etag = `"${createHash('sha1').update(bytes).digest('base64url')}"`;
  const headers = { ...HEADERS, 'cache-control': 'private, no-cache', 'content-type': type, etag };
  return known === etag ? new Response(null, { status: 304, headers }) : new Response(bytes, { headers });
}

function documentOf(status: number, policy: string, head: string, body: string): Response {
  const html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Mission Control · Loreloom</title>
    <link rel="icon" href="data:,">
    ${head}
  </head>
  <body>
    ${body}
  </body>
</html>`;
  const own = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': `${POLICY}; ${policy}`,
  };
  return new Response(html, { status, headers: { ...HEADERS, ...own } });
}

function hashOf(source: string): string {
  return `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
}
