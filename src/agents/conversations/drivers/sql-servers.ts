import { connect, Socket } from 'node:net';
import { CompiledQuery, Kysely, MysqlDialect, PostgresDialect } from 'kysely';
import { createPool } from 'mysql2';
import pg from 'pg';
import type { Link } from './link';
import { sqlStore } from './sql-conversations';
import type { Tables } from './sql-tables';

const CONNECTIONS = 4;

/** A process that freezes in a write holds its story's lock, until the server drops it after this long. */
const FROZEN_SECONDS = 20;

/** A lost connection also fails the next query, which is where it is reported. */
const leaveToQuery = () => undefined;

/** A pool waits for its queries before it ends, so the sockets are made here, where they can be cut. */
class Sockets {
  private readonly open = new Set<Socket>();

  add(socket: Socket): Socket {
    this.open.add(socket);
    return socket.once('close', () => this.open.delete(socket));
  }

  readonly bytesRead = () => [...this.open].reduce((sum, socket) => sum + socket.bytesRead, 0);

  /** After a turn of the event loop, in which idle connections say goodbye. */
  cut(): void {
    setImmediate(() => {
      for (const socket of this.open) socket.destroy();
    });
  }
}

export function postgresLink(url: string, prefix: string, story: string): Link {
  const sockets = new Sockets();
  const pool = new pg.Pool({
    connectionString: url,
    max: CONNECTIONS,
    idle_in_transaction_session_timeout: FROZEN_SECONDS * 1000,
    stream: () => sockets.add(new Socket()),
  });
  pool.on('error', leaveToQuery).on('connect', (client) => client.on('error', leaveToQuery));
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
  return {
    ...sqlStore((work) => work(db), 'postgres', prefix, story),
    bytesRead: sockets.bytesRead,
    close() {
      pool.end(leaveToQuery);
      sockets.cut();
    },
  };
}

export function mysqlLink(url: string, prefix: string, story: string): Link {
  const sockets = new Sockets();
  const { hostname, port } = new URL(url);
  const pool = createPool({
    uri: url,
    connectionLimit: CONNECTIONS,
    charset: 'utf8mb4_general_ci',
    stream: () =>
      sockets.add(
        connect({ host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || 3306), noDelay: true }),
      ),
  });
  pool.on('connection', (connection) => connection.on('error', leaveToQuery));
  // The driver escapes with backslashes, which a server's own sql_mode may have switched off.
  const session = `SET NAMES utf8mb4, sql_mode = 'STRICT_ALL_TABLES', autocommit = 1, wait_timeout = ${FROZEN_SECONDS}`;
  const dialect = new MysqlDialect({
    pool,
    async onCreateConnection(connection) {
      await connection.executeQuery(CompiledQuery.raw(session));
    },
  });
  const db = new Kysely<Tables>({ dialect });
  return {
    ...sqlStore((work) => work(db), 'mysql', prefix, story),
    bytesRead: sockets.bytesRead,
    close() {
      pool.end(leaveToQuery);
      sockets.cut();
    },
  };
}
