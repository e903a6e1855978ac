import { PostgresDialect } from 'kysely';
import pg from 'pg';
import { LoreloomError } from '../errors';
import type { Backend } from './database';
import { ServiceUrl } from './service-url';

/** Any number serves, so long as every server uses the same. */
const ADVISORY_LOCK = 0x6c6f7265;

const PATIENCE_MS = 20_000;

/** A database that several servers can share. */
export function postgresAt(address: string): Backend {
  const service = new ServiceUrl('PostgreSQL', address, ['postgres', 'postgresql']);
  const connection = { connectionString: address, connectionTimeoutMillis: PATIENCE_MS, keepAlive: true };
  const pool = new pg.Pool({
    ...connection,
    query_timeout: PATIENCE_MS,
    // A server that freezes in a commit holds the lock that the others need.
    idle_in_transaction_session_timeout: PATIENCE_MS / 2,
  });
  // A lost connection also fails the next query, which is where it is reported.
  const leaveToQuery = () => undefined;
  pool.on('error', leaveToQuery).on('connect', (client) => client.on('error', leaveToQuery));

  return {
    dialect: new PostgresDialect({ pool }),
    bytesType: 'bytea',
    home: [],
    async exclusively(work) {
      const client = new pg.Client(connection).on('error', leaveToQuery);
      try {
        await client.connect();
        await client.query('SELECT pg_advisory_lock($1)', [ADVISORY_LOCK]);
        return await work();
      } finally {
        await client.end();
      }
    },
    explain: (error) =>
      error instanceof LoreloomError
        ? error
        : new LoreloomError(
            'unavailable',
            `${service.describe(error)} Check that it is running, and its address.`,
          ),
  };
}
