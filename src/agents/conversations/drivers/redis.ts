import { isIP, type Socket } from 'node:net';
import { Redis } from 'ioredis';
import type {
  ConversationEvent,
  ConversationHead,
  ConversationKey,
  ConversationStore,
  HeadChange,
  NewEvent,
  Scope,
  State,
} from '../conversation-store';
import { pathOf } from '../records';
import { digest } from './digest';
import { FORMAT, type Link } from './link';
import { APPEND, DROP, LIST, READ, REMOVE, SET_STATE, SETTLE, UPDATE } from './redis-scripts';

const DIGEST_LENGTH = 64;

/** Three thousand years, which Lua can still count in milliseconds. */
const LONGEST_MS = 1e14;

export function redisLink(address: string, prefix: string, story: string): Link {
  const url = new URL(address);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const redis = new Redis({
    host,
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password) || (url.searchParams.get('password') ?? ''),
    tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
    lazyConnect: true,
    enableOfflineQueue: false,
    retryStrategy: null,
    disconnectTimeout: 100,
  });
  // Why it could not connect, or could not select the database, comes only as an event.
  let refusal: Error | undefined;
  redis.on('error', (error: Error) => (refusal ??= error));
  return {
    async prepare() {
      await redis.connect().catch((error: unknown) => (refusal ??= error as Error));
      if (refusal) throw refusal;
      const key = `${prefix}conversation:format`;
      await redis.setnx(key, FORMAT);
      return Number(await redis.get(key));
    },
    store: new RedisConversations(redis, `${prefix}conversation:${digest(story).slice(0, 32)}:`),
    bytesRead: () => (redis.stream as Socket | undefined)?.bytesRead ?? 0,
    close: () => redis.disconnect(),
  };
}

class RedisConversations implements ConversationStore {
  constructor(
    private readonly redis: Redis,
    /** What all of the story's keys begin with. */
    private readonly base: string,
  ) {}

  async list(app: string, user: string): Promise<ConversationHead[]> {
    const heads = (await this.redis.eval(
      LIST,
      1,
      this.keyOf([app, user], 'members'),
      this.base,
    )) as string[][];
    return heads.map(headOf);
  }

  async untouchedSince(app: string, user: string, time: number): Promise<string[]> {
    const members = await this.redis.zrangebyscore(this.keyOf([app, user], 'members'), '-inf', `(${time}`);
    return members.map((member) => JSON.parse(member.slice(DIGEST_LENGTH)) as string);
  }

  async head(key: ConversationKey): Promise<ConversationHead | undefined> {
    const [fields = []] = await this.read(this.keyOf(pathOf(key), 'head'));
    return fields.length > 0 ? headOf(fields) : undefined;
  }

  async update(key: ConversationKey, change: HeadChange): Promise<void> {
    await this.change(
      UPDATE,
      key,
      [],
      Object.entries(change).flatMap(([field, value]) => [field, textOf(value)]),
    );
  }

  async remove(key: ConversationKey): Promise<void> {
    await this.change(REMOVE, key, [], []);
  }

  async events(key: ConversationKey): Promise<ConversationEvent[]> {
    const stored = await this.redis.hvals(this.keyOf(pathOf(key), 'events'));
    return stored
      .map((text) => ({
        ...(JSON.parse(text.slice(text.indexOf(' '))) as ConversationEvent),
        id: parseInt(text),
      }))
      .sort((a, b) => a.id - b.id);
  }

  async append(key: ConversationKey, event: NewEvent, time: number): Promise<ConversationEvent | undefined> {
    const values = [digest(event.tag), JSON.stringify({ ...event, time }), String(time)];
    const id = await this.change(APPEND, key, [`${this.base}last-event`], values);
    return typeof id === 'number' ? { ...event, time, id } : undefined;
  }

  async dropEventsBefore(key: ConversationKey, id: number): Promise<void> {
    await this.change(DROP, key, [], [String(id)]);
  }

  async state(key: ConversationKey): Promise<State> {
    const keys = (['app', 'user', 'conversation'] as const).map((scope) =>
      this.keyOf(pathOf(key, scope), 'state'),
    );
    const [app = {}, user = {}, conversation = {}] = (await this.read(...keys)).map((fields) =>
      Object.fromEntries(pairsOf(fields).map(([name, value]) => [JSON.parse(name) as string, value])),
    );
    return { app, user, conversation };
  }

  async setState(key: ConversationKey, scope: Scope, values: State[Scope]): Promise<void> {
    const fields = Object.entries(values).flatMap(([name, value]) => [JSON.stringify(name), textOf(value)]);
    await this.change(SET_STATE, key, [this.keyOf(pathOf(key, scope), 'state')], fields);
  }

  async expireUnattended(
    app: string,
    user: string,
    lifetime: number | undefined,
    inUse: string[],
  ): Promise<void> {
    const keys = ['members', 'unsettled', 'lifetime'].map((part) => this.keyOf([app, user], part));
    const values = [this.base, Math.min(Math.ceil(lifetime ?? 0), LONGEST_MS), Date.now()];
    await this.redis.eval(
      SETTLE,
      keys.length,
      ...keys,
      ...values,
      ...inUse.map((id) => memberOf({ app, user, id })),
    );
  }

  private change(
    script: string,
    key: ConversationKey,
    moreKeys: string[],
    values: string[],
  ): Promise<unknown> {
    const keys = [
      ...['head', 'events', 'state'].map((part) => this.keyOf(pathOf(key), part)),
      ...['members', 'unsettled'].map((part) => this.keyOf(pathOf(key, 'user'), part)),
      ...moreKeys,
    ];
    const all = [...keys, memberOf(key), JSON.stringify(key.id), String(Date.now()), ...values];
    return this.redis.call('EVAL', [script, keys.length, ...all]);
  }

  private read(...keys: string[]): Promise<string[][]> {
    return this.redis.eval(READ, keys.length, ...keys) as Promise<string[][]>;
  }

  private keyOf(path: string[], part: string): string {
    return `${this.base}${digest(...path)}:${part}`;
  }
}

const memberOf = (key: ConversationKey) => digest(...pathOf(key)) + JSON.stringify(key.id);

/** Empty text removes the field. */
const textOf = (value: unknown) => (value === undefined || value === null ? '' : JSON.stringify(value));

const headOf = (fields: string[]) => Object.fromEntries(pairsOf(fields)) as unknown as ConversationHead;

function pairsOf(fields: string[]): [string, unknown][] {
  return fields.flatMap((name, at): [string, unknown][] =>
    at % 2 === 0 ? [[name, JSON.parse(fields[at + 1] ?? 'null')]] : [],
  );
}
