// Mission Control in a browser. Runs hold the writer's own conversations and can spend money, so they are the owner's.
import { randomUUID } from 'node:crypto';
import type { Context } from 'hono';
import { LoreloomError } from '../../errors';
import type { ToBrowser } from '../../views/browser-messages';
import { EventStream } from '../event-stream';
import type { App, Env, GatewayParts, Routes } from '../parts';
import { allow } from '../rules';
import { MissionPage } from './mission-page';
import { asset, missionPage, signInPage } from './pages';
import { requestIn } from './requests';
import { SignIns } from './sign-ins';

/** A co-writer's page has nothing but uploads, which need this role too. */
const VISITORS = { role: 'write', to: 'open Mission Control' } as const;
const OWNER = { role: 'owner', to: 'see or steer the writer’s agents' } as const;

const DESCRIPTIONS = [
  ['get', '/mission', 200, 'Mission Control, for a browser. Without a token, a sign-in form.'],
  ['get', '/mission/assets/{name}', 200, 'The page’s script, styles and icons'],
  ['post', '/mission/session', 204, 'Gives a browser a cookie for its bearer token'],
  ['delete', '/mission/session', 204, 'Signs a browser out'],
  ['get', '/mission/events', 200, 'The page’s own stream. Its messages are no public interface.'],
  ['post', '/mission/requests', 204, 'The page’s own requests. They are no public interface.'],
] as const;

export const missionRoutes: Routes = (app, parts) => {
  const signIns = new SignIns();
  parts.tokenSources.push({
    tokenOf: (context) => signIns.tokenOf(context),
    signInPage: ({ req }) => (req.method === 'GET' && req.path === '/mission' ? signInPage() : undefined),
  });
  describe(app);
  app.get('/mission', allow(VISITORS), (context) =>
    missionPage(context.var.peer.role, parts.limits().uploadMegabytes),
  );
  app.get('/mission/assets/:name', allow(VISITORS), ({ req }) =>
    asset(req.param('name'), req.header('if-none-match')),
  );
  app.post('/mission/session', allow(VISITORS), async (context) => {
    signIns.begin(context, await bearerOf(context, parts));
    return context.body(null, 204);
  });
  app.delete('/mission/session', allow(VISITORS), (context) => {
    signIns.end(context);
    return context.body(null, 204);
  });
  addLine(app, parts, signIns);
  return () => {
    signIns.endAll();
    return Promise.resolve();
  };
};

function addLine(app: App, { story, draining }: GatewayParts, signIns: SignIns): void {
  const pages = new Map<string, MissionPage>();
  app.get('/mission/events', allow(OWNER), (context) => {
    const stream = new EventStream(context, { draining });
    const page = randomUUID();
    const send = (message: ToBrowser) => stream.send(message);
    send({ to: 'page', page });
    pages.set(page, new MissionPage(story, send, stream.closed));
    stream.closed.addEventListener('abort', () => pages.delete(page));
    signIns.endOf(context)?.addEventListener('abort', () => stream.end(), { signal: stream.closed });
    return stream.response;
  });
  app.post('/mission/requests', allow(OWNER), async (context) => {
    const { page, request } = requestIn(await context.req.json<unknown>().catch(() => undefined));
    const open = pages.get(page);
    if (!open) throw new LoreloomError('not_found', 'The page was cut off, so nothing was done. Try again.');
    await open.hear(request);
    return context.body(null, 204);
  });
}

/** A cookie cannot be used to get another, which would outlast it. */
async function bearerOf({ req }: Context<Env>, parts: GatewayParts): Promise<string> {
  const token = /^Bearer +(.+)$/is.exec(req.header('authorization') ?? '')?.[1];
  if (token === undefined) throw new LoreloomError('forbidden', 'Signing in needs the token itself.');
  const plain = Buffer.from(token, 'latin1').toString();
  return (await parts.identify(plain)) ? plain : decodeURIComponent(token);
}

function describe(app: App): void {
  const name = { name: 'name', in: 'path', required: true, schema: { type: 'string' } } as const;
  for (const [method, path, status, summary] of DESCRIPTIONS) {
    app.openAPIRegistry.registerPath({
      method,
      path,
      summary,
      tags: ['Mission Control'],
      parameters: path.includes('{name}') ? [name] : [],
      responses: { [status]: { description: 'Done' } },
    });
  }
}
