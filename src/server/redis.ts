// Redis carries changes and presence between servers at once. Nothing depends on it: each server also reads the
// database's log, so while Redis is away changes only arrive later.
import { Redis } from '@hocuspocus/extension-redis';
import {
  isTransactionOrigin,
  OutgoingMessage,
  type afterLoadDocumentPayload,
  type Extension,
  type onAwarenessUpdatePayload,
} from '@hocuspocus/server';
import { ServiceUrl } from './service-url';

export type Relay = (story: string, warn: (message: string) => void) => Extension;

export function redisAt(address: string): Relay {
  const service = new ServiceUrl('Redis', address, ['redis', 'rediss']);
  return (story, warn) => new PatientRedis(service, story, warn);
}

/** Hocuspocus's extension, changed so that no document waits for Redis and no outage ends the process. */
class PatientRedis extends Redis {
  private isAway = false;
  private isClosed = false;

  constructor(
    private readonly service: ServiceUrl,
    story: string,
    private readonly warn: (message: string) => void,
  ) {
    const { url, username, password } = service;
    const host = url.hostname.replace(/^\[|\]$/g, '');
    super({
      host,
      port: Number(url.port || 6379),
      prefix: `loreloom:${story}`,
      awaitInitialSyncTimeout: 0,
      options: {
        username,
        password,
        tls: url.protocol === 'rediss:' ? {} : undefined,
        // Subscriptions wait for as long as it takes.
        maxRetriesPerRequest: null,
        disconnectTimeout: 100,
      },
    });
    for (const client of [this.pub, this.sub]) client.on('error', this.failed);
    this.pub.on('ready', () => {
      if (this.isAway) warn('Redis is back.');
      this.isAway = false;
    });
    const publish = this.pub.publish.bind(this.pub);
    this.pub.publish = async (channel: string | Buffer, message: string | Buffer) => {
      if (this.pub.status !== 'ready') return 0;
      return publish(channel, message).catch((error: unknown) => (this.failed(error), 0));
    };
  }

  private readonly failed = (error: unknown): void => {
    if (this.isAway || this.isClosed) return;
    this.isAway = true;
    this.warn(
      `${this.service.describe(error)} Until it is back, changes pass between servers more slowly, and cursors not at all.`,
    );
  };

  override afterLoadDocument(payload: afterLoadDocumentPayload): Promise<void> {
    super.afterLoadDocument(payload).catch(this.failed);
    return Promise.resolve();
  }

  override async onAwarenessUpdate(payload: onAwarenessUpdatePayload): Promise<void> {
    const { documentName, awareness, removed, transactionOrigin: origin } = payload;
    if (isTransactionOrigin(origin) && origin.source === 'redis') return;
    await super.onAwarenessUpdate({ ...payload, removed: [] });
    if (removed.length === 0) return;
    // The extension says nothing when a server's last client leaves, whose cursor would then linger on the others.
    const message = new OutgoingMessage(documentName).createAwarenessUpdateMessage(awareness, removed);
    const channel = `${this.configuration.prefix}:${documentName}`;
    await this.pub.publish(channel, Buffer.concat([this.messagePrefix, message.toUint8Array()]));
  }

  /** Other servers find in the database whatever this one has not passed on. */
  override beforeUnloadDocument(): Promise<void> {
    return Promise.resolve();
  }

  override onDestroy(): Promise<void> {
    this.isClosed = true;
    this.pub.disconnect();
    this.sub.disconnect();
    return Promise.resolve();
  }
}
