import { isIP } from 'node:net';
import { isAbsolute } from 'node:path';
import { z } from 'zod';
import { POSITIVE } from '../kinds';
import { definePart } from '../part';

const MOST_SERVERS = 20;

const word = z.union([z.string(), z.number(), z.boolean()]).transform(String);
const address = z.string().regex(/^https?:\/\/\S+$/i);
const approved = z.union([z.boolean(), z.array(z.string())]);

/** It takes the spellings of other MCP clients, so that their settings can be pasted. */
const server = z
  .strictObject({
    type: z.string(),
    transport: z.string(),
    transportType: z.string(),
    description: z.string(),
    command: z.string().trim().min(1),
    args: z.array(word),
    env: z.record(z.string(), word),
    cwd: z.string().refine(isAbsolute, 'it must be a full path'),
    url: address,
    serverUrl: address,
    httpUrl: address,
    headers: z.record(z.string(), word),
    disabled: z.boolean(),
    enabled: z.boolean(),
    autoApprove: approved,
    alwaysAllow: approved,
    timeout: z.number().positive(),
  })
  .partial()
  .refine(
    ({ command, url, serverUrl, httpUrl }) => [command, url, serverUrl, httpUrl].filter(Boolean).length === 1,
    'a server has either a command or a url',
  )
  .transform(({ timeout = 60, ...given }) => ({
    /** What is started or connected to. A change to any of it restarts the server. */
    launch: {
      command: given.command,
      args: given.args ?? [],
      env: given.env ?? {},
      cwd: given.cwd,
      url: given.url ?? given.serverUrl ?? given.httpUrl,
      headers: given.headers ?? {},
      isSse: (given.type ?? given.transport ?? given.transportType) === 'sse',
    },
    isOn: given.disabled !== true && given.enabled !== false,
    autoApprove: given.autoApprove ?? given.alwaysAllow ?? false,
    // Some clients count it in seconds, and others in milliseconds.
    callSeconds: Math.min(timeout >= 1000 ? timeout / 1000 : timeout, 3600),
  }));

export type ServerSettings = z.output<typeof server>;

const wrapped = z.record(z.string(), z.record(z.string(), z.unknown()));
const wrapper = z.union([
  z.strictObject({ mcpServers: wrapped }).transform(({ mcpServers }) => mcpServers),
  z
    .strictObject({ servers: wrapped, inputs: z.array(z.unknown()).optional() })
    .transform(({ servers }) => servers),
]);

export const TOOL_SERVERS = definePart({
  key: 'mcp',
  settings: {
    servers: {
      schema: z.preprocess(
        (value) => wrapper.safeParse(value).data ?? value,
        z
          .record(z.string(), server)
          .refine((all) => Object.keys(all).length <= MOST_SERVERS, `at most ${MOST_SERVERS} may be listed`)
          .default({}),
      ),
      expects:
        'servers by name, each with command, args, env and cwd, or with url and headers, ' +
        'and any of type, disabled, autoApprove and timeout',
      isSecret: true,
    },
    startSeconds: POSITIVE,
  },
});

/** A listed site. The host is as a URL has it: lower case, in Punycode, and an IPv6 address in brackets. */
export interface Site {
  host: string;
  /** Without one, only the usual ports of http and https. */
  port?: number;
}

export const hostOf = (url: URL): string => url.hostname.replace(/\.$/, '');

export const isLiteral = (host: string): boolean => host.startsWith('[') || isIP(host) !== 0;

/** Undefined unless the entry names one site. A whole ending such as `org` does not. */
export function siteOf(entry: string): Site | undefined {
  const bare = entry.trim().replace(/^(?:https?:\/\/)?(?:\*\.)?|\/$/gi, '');
  if (/[/\\@?#*\s]/.test(bare) || !URL.canParse(`http://${bare}`)) return undefined;
  const host = hostOf(new URL(`http://${bare}`));
  const port = /:(\d+)$/.exec(bare)?.[1];
  if (host !== 'localhost' && !isLiteral(host) && !/^[\w-]+(?:\.[\w-]+)+$/.test(host)) return undefined;
  return port === undefined ? { host } : { host, port: Number(port) };
}

export const WEB = definePart({
  key: 'fetch',
  settings: {
    domains: {
      schema: z
        .array(z.string().refine((entry) => siteOf(entry) !== undefined, 'it is not the name of one site'))
        .default([]),
      expects: 'a list of domains with no path, such as [wikipedia.org, "localhost:8080"]',
      variable: 'LORELOOM_FETCH_DOMAINS',
    },
  },
});
