import type { Extension } from '@hocuspocus/server';
import { z } from 'zod';
import type { Peer } from '../sharing/protocol';

const Stamped = z.object({ peer: z.object({ id: z.string() }) });

/** Writes the sender into each awareness state, and keeps everyone away from the states of others. */
export function honestPresence(maxStates: number): Extension<{ peer: Peer }> {
  return {
    beforeHandleAwareness({ connection, document, awareness, states, removedClients }) {
      // Another server has checked what comes through Redis.
      if (!connection) return Promise.resolve();
      const { peer } = connection.context;
      const held = document.getClients(connection);
      const isTaken = (client: number) => {
        const holder = Stamped.safeParse(awareness.getStates().get(client)).data?.peer.id;
        return holder !== undefined && holder !== peer.id;
      };
      for (const client of removedClients) {
        if (!held.has(client) || isTaken(client)) removedClients.delete(client);
      }
      for (const [client, state] of states) {
        if (isTaken(client) || (!held.has(client) && held.size >= maxStates)) {
          states.delete(client);
          continue;
        }
        states.set(client, { ...(typeof state === 'object' ? state : {}), peer });
        // Hocuspocus notes only clients that it has never seen, and would leave a returning one's cursor behind.
        for (const other of document.getConnections()) document.getClients(other).delete(client);
        held.add(client);
      }
      return Promise.resolve();
    },
  };
}
