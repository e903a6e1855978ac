import { randomUUID } from 'node:crypto';
import type { HocuspocusProvider } from '@hocuspocus/provider';
import { LoreloomError } from '../errors';
import { readServerMessage, type ClientMessage } from './protocol';

/**
 * Resolves once every change that the provider's document holds now is in the server's database. It waits through
 * reconnections, and rejects if the server refuses a change or the provider is destroyed. The provider's own
 * `unsyncedChanges` can reach zero early after a reconnection.
 */
export function whenDurable(provider: HocuspocusProvider): Promise<void> {
  const request: ClientMessage = { type: 'flush', id: randomUUID() };
  return new Promise((resolve, reject) => {
    const listeners = {
      synced() {
        provider.flushPendingUpdates();
        provider.sendStateless(JSON.stringify(request));
      },
      stateless({ payload }: { payload: string }) {
        const message = readServerMessage(payload);
        if (message?.type === 'refused') end(new LoreloomError(message.code, message.message));
        if (message?.type === 'flushed' && message.id === request.id) end();
      },
      destroy() {
        end(new LoreloomError('unavailable', 'The connection ended before the server had saved everything.'));
      },
    };
    function end(error?: Error) {
      for (const [event, listener] of Object.entries(listeners)) provider.off(event, listener);
      if (error) reject(error);
      else resolve();
    }
    for (const [event, listener] of Object.entries(listeners)) provider.on(event, listener);
    if (provider.synced) listeners.synced();
  });
}
