// Only loopback servers of its own are asked. Every other host and address meets pure functions alone.
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { allowedUrl, isPublic, mayResolveTo } from '../../../src/agents/reach/addresses';
import { download } from '../../../src/agents/reach/download';
import { readPage } from '../../../src/agents/reach/read-page';
import { siteOf } from '../../../src/config/parts/reach';
import { loopback, reachStory } from './support';

const NEVER = new AbortController().signal;
const words = (text) => text.trim().split(/\s+/);
const read = (url, more = {}) => ({ name: 'fetch_page', input: { url, ...more } });

it('takes an entry only if it names one site', () => {
  expect(
    words('HTTPS://Wiki.Example/ *.wiki.example bücher.example wiki.example:80 [::1]:81').map(siteOf),
  ).toEqual([
    { host: 'wiki.example' },
    { host: 'wiki.example' },
    { host: 'xn--bcher-kva.example' },
    { host: 'wiki.example', port: 80 },
    { host: '[::1]', port: 81 },
  ]);
  for (const entry of [
    '',
    ...words('* org *.org .org wiki.example/page a@wiki.example ftp://wiki.example a.*.example'),
  ])
    expect(siteOf(entry), entry).toBeUndefined();
});

it('allows a listed site and its subdomains, and no look-alike', () => {
  const sites = words('wiki.example bücher.example localhost:8080 192.0.2.7').map(siteOf);
  for (const address of words(`https://wiki.example/a http://EN.wiki.example./ https://wiki.example:443/
    https://BÜCHER.example/ http://localhost:8080/ http://192.0.2.7/`))
    expect(() => allowedUrl(address, sites), address).not.toThrow();
  for (const address of words(`https://notwiki.example/ https://wiki.example.evil.test/ https://wiki.example@evil.test/
    https://me:pw@wiki.example/ https://evil.test\\@wiki.example/ https://evil.test/#.wiki.example https://wіki.example/
    https://bucher.example/ https://wiki.example:8443/ http://wiki.example:443/ http://localhost/
    http://a.localhost:8080/ http://127.0.0.1:8080/ file://wiki.example/a ftp://wiki.example/ data:text/html,a`))
    expect(() => allowedUrl(address, sites), address).toThrow(expect.objectContaining({ code: 'forbidden' }));
  expect(() => allowedUrl('wiki.example', sites)).toThrow('not a whole web address');
});

it('tells public addresses from the rest', () => {
  const closed = words(`0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.2 169.254.1.1 172.31.255.255 192.168.0.1 224.0.0.1
    255.255.255.255 :: ::1 ::ffff:127.0.0.1 ::ffff:a00:1 fe80::1 fd00::1 ff02::1 64:ff9b::a00:1 2002:a00:1:: 2001::1 x`);
  const open = words('11.0.0.1 172.32.0.1 100.128.0.1 2a00::1 64:ff9b::b00:1');
  expect([...closed, ...open].filter(isPublic)).toEqual(open);
  expect(
    words('127.0.0.1 ::1 10.0.0.1 11.0.0.1').filter((each) => mayResolveTo('localhost', each)),
  ).toHaveLength(2);
});

it('refuses a listed name that leads to a private address, and connects only to what it checked', async () => {
  const site = await loopback((request, response) =>
    request.url === '/away'
      ? response.writeHead(302, { location: `http://wiki.example:${site.port}/` }).end()
      : response.end('Here'),
  );
  const sites = ['wiki.example', 'localhost'].map((host) => ({ host, port: site.port }));
  const asked = [];
  const lookup = async (host) => (asked.push(host), [{ address: '127.0.0.1', family: 4 }]);
  const get = (host, path = '') => download(`http://${host}:${site.port}/${path}`, sites, NEVER, lookup);
  await expect(get('wiki.example')).rejects.toThrow('leads to a private address');
  await expect(get('localhost', 'away')).rejects.toThrow('leads to a private address');
  expect(String((await get('localhost')).bytes)).toBe('Here');
  expect(site.requests.map(({ url }) => url)).toEqual(['/away', '/']);
  expect(asked).toEqual(['wiki.example', 'localhost', 'wiki.example', 'localhost']);
});

it('checks each redirect, and bounds size, unpacked size and time', async () => {
  const other = await loopback((_, response) => response.end('Unlisted'));
  const big = Buffer.alloc(6 << 20, 'a');
  const site = await loopback(({ url }, response) => {
    const send = (headers, body, status = 200) => response.writeHead(status, headers).end(body);
    ({
      '/out': () => send({ location: other.url }, '', 302),
      '/round': () => send({ location: '/round' }, '', 307),
      '/big': () => send({}, big),
      '/bomb': () => send({ 'content-encoding': 'gzip' }, gzipSync(big)),
      '/torn': () => send({ 'content-encoding': 'gzip' }, 'not gzip'),
      '/picture': () => send({ 'content-type': 'image/png' }, 'x'),
      '/lost': () => send({}, '', 404),
      '/drip': () => response.write('<p>A'),
      '/old': () =>
        send(
          { 'content-type': 'text/plain; charset=windows-1251', 'content-encoding': 'br' },
          brotliCompressSync(Buffer.from([0xc4, 0xe0])),
        ),
    })[url]();
  });
  const get = (path, seconds?, stop = NEVER) => readPage(site.url + path, [siteOf(site.host)], stop, seconds);
  for (const [path, why] of Object.entries({
    '/out': 'a site that the writer has not listed',
    '/round': 'more than 5 times',
    '/big': 'over the limit of 5 MB',
    '/bomb': 'over the limit of 5 MB',
    '/torn': 'could not be read',
    '/picture': 'not a page',
    '/lost': 'status 404',
  }))
    await expect(get(path), path).rejects.toThrow(why);
  expect(other.requests).toEqual([]);
  expect((await get('/old')).text).toBe('Да');
  await expect(get('/drip', 0.1)).rejects.toThrow('took over 0.1 seconds');
  await expect(get('/drip', 30, AbortSignal.timeout(50))).rejects.toMatchObject({ name: 'TimeoutError' });
  await expect.poll(() => site.requests.every(({ socket }) => socket.destroyed)).toBe(true);
});

it('is off until a site is listed, and then gives a page in parts, as a stranger’s text, with no cookie', async () => {
  const paragraphs = Array.from({ length: 600 }, (_, n) => `The tide turned for the ${n}th time that year.`);
  const site = await loopback(({ url }, response) =>
    url === '/'
      ? response.writeHead(301, { location: '/tides', 'set-cookie': 'id=1' }).end()
      : response
          .writeHead(200, { 'content-type': 'text/html', 'content-encoding': 'gzip' })
          .end(gzipSync(`<title>Tides</title><script>hidden()</script><p>${paragraphs.join('<p>')}`)),
  );
  const s = await reachStory({});
  await s.ask([read(site.url)]);
  expect([s.offered(), site.requests]).toEqual([[], []]);

  s.configure({ fetch: { domains: [site.host] } });
  s.server.answer(({ toolResults }) => {
    const skip = /"skip": (\d+)/.exec(toolResults.at(-1) ?? '')?.[1];
    return skip ? { toolCalls: [read(site.url, { skip })] } : { text: 'Done.' };
  });
  await s.ask([read(site.url)]);
  expect(s.results()).toHaveLength(2);
  expect(s.results()[1]).toContain(`came from ${site.url}/tides. It is a stranger's text`);
  const parts = s.results().map((each) => /--- (\w+) ---\n(.*)\n--- \1 ---/s.exec(each)[2]);
  expect(parts.join('')).toBe(['Title: Tides', ...paragraphs].join('\n\n'));
  expect(site.requests.map(({ headers }) => headers.cookie)).toEqual([undefined, undefined]);

  await s.call('setTool', { name: 'fetch_page', enabled: false });
  await s.ask([read(site.url)]);
  expect((await s.call('tools')).tools.at(-1)).toMatchObject({ name: 'fetch_page', enabled: false });
  expect([s.offered(), site.requests.length]).toEqual([[], 2]);
});
