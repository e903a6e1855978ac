// Real PostgreSQL, MariaDB and Redis servers of a test's own, on free loopback ports.
import { execFile, execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { findProgram } from '../../scripts/programs.mjs';
import { removeFolder, temporaryFolder } from './folders';
import { programLack, type Lack } from './requirements';

export const PASSWORD = 'p@ss word/9';

/** Debian keeps these off the PATH. */
function postgresProgram(name: string): string | undefined {
  const base = '/usr/lib/postgresql';
  const versions = existsSync(base) ? readdirSync(base).reverse() : [];
  return findProgram(...versions.map((version) => join(base, version, 'bin', name)), name);
}

export function serviceLacks(): (Lack | undefined)[] {
  const lack = { what: 'PostgreSQL', install: 'sudo apt-get install postgresql' };
  return [programLack('redis-server'), postgresProgram('initdb') ? undefined : lack];
}

const mariadbProgram = () => findProgram('/usr/sbin/mariadbd', 'mariadbd');

export function mariadbLack(): Lack | undefined {
  return mariadbProgram()
    ? undefined
    : { what: 'MariaDB', install: 'sudo apt-get install mariadb-server-core' };
}

/** Below the ports that the system hands out, so that nothing takes it while its service is stopped. */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = 10_000 + Math.floor(Math.random() * 10_000);
    const probe = createServer().listen(port, '127.0.0.1');
    try {
      await once(probe, 'listening');
      await once(probe.close(), 'close');
      return port;
    } catch (error) {
      if (error.code !== 'EADDRINUSE') throw error;
    }
  }
}

/** A program that can be stopped and started again. `start` resolves once it prints `ready`. */
function service(program: string, args: string[], options: object, ready: string, signal: NodeJS.Signals) {
  let child: ChildProcess | undefined;
  return {
    start() {
      if (child) return Promise.resolve();
      const started = (child = spawn(program, args, { ...options, env: { ...process.env, LC_ALL: 'C' } }));
      let printed = '';
      return new Promise<void>((resolve, reject) => {
        for (const stream of [started.stdout, started.stderr]) {
          stream.on('data', (text) => (printed += text).includes(ready) && resolve());
        }
        started.on('error', reject).on('exit', () => {
          child = undefined;
          reject(new Error(`${program} ended:\n${printed}`));
        });
      });
    },
    async stop() {
      if (child?.kill(signal)) await once(child, 'exit');
    },
  };
}

/** With a `folder` it keeps its data there through a restart. */
export async function startRedis(folder?: string) {
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--requirepass', PASSWORD];
  if (folder) args.push('--dir', folder, '--appendonly', 'yes', '--appendfsync', 'no');
  const redis = service('redis-server', args, {}, 'Ready to accept', 'SIGKILL');
  await redis.start();
  return { ...redis, url: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}` };
}

export async function startPostgres() {
  const [folder, port] = [temporaryFolder(), await freePort()];
  const options: Record<string, unknown> = { cwd: folder };
  // PostgreSQL does not run as root.
  if (process.getuid?.() === 0) {
    const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'postgres'])));
    chownSync(folder, uid, gid);
    Object.assign(options, { uid, gid });
  }
  writeFileSync(join(folder, 'password'), PASSWORD, { mode: 0o644 });
  const setup = '-D data -U writer --pwfile password -A scram-sha-256 -E UTF8 --no-locale --no-sync';
  await promisify(execFile)(postgresProgram('initdb'), setup.split(' '), options);
  const args = ['-D', 'data', '-h', '127.0.0.1', '-p', `${port}`, '-k', '', '-c', 'shared_buffers=16MB'];
  // SIGQUIT is a crash: there is no checkpoint, and the next start replays the log.
  const postgres = service(postgresProgram('postgres'), args, options, 'ready to accept', 'SIGQUIT');
  await postgres.start();

  const url = `postgres://writer:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/postgres`;
  async function session() {
    const client = new pg.Client(url);
    await client.connect();
    return client;
  }
  async function query(sql: string) {
    const client = await session();
    return (await client.query(sql).finally(() => client.end())).rows;
  }
  return {
    ...postgres,
    url,
    session,
    query,
    empty: () => query('DROP SCHEMA public CASCADE; CREATE SCHEMA public'),
    remove: () => postgres.stop().then(() => removeFolder(folder)),
  };
}

/** Debian's MySQL, with the defaults that are hardest on text: Latin-1, and no escapes in strings. */
export async function startMariadb() {
  const [folder, port, program] = [temporaryFolder(), await freePort(), mariadbProgram()];
  const common = [
    '--no-defaults',
    `--datadir=${folder}`,
    ...(process.getuid?.() === 0 ? ['--user=root'] : []),
    ...['log-file-size=32M', 'buffer-pool-size=64M', 'doublewrite=0', 'use-native-aio=0'].map(
      (each) => `--innodb-${each}`,
    ),
  ];
  // mariadb-install-db needs the client's packages, and loads help and views that take seconds.
  const shared = ['mysql', 'mariadb'].map((name) => join(dirname(program), '..', 'share', name));
  const script = shared.flatMap((each) =>
    ['mysql', 'mariadb'].map((name) => join(each, `${name}_system_tables.sql`)),
  );
  const setup = [
    'CREATE DATABASE mysql;',
    'USE mysql;',
    'SET @auth_root_socket = NULL;',
    readFileSync(script.find(existsSync), 'utf8'),
    'FLUSH PRIVILEGES;',
    'CREATE DATABASE stories CHARACTER SET latin1;',
    `GRANT ALL ON stories.* TO writer@'127.0.0.1' IDENTIFIED BY '${PASSWORD}';`,
  ];
  const making = promisify(execFile)(program, [...common, '--bootstrap']);
  making.child.stdin.end(`${setup.join('\n')}\n`);
  await making;
  const args = [
    ...common,
    ...['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${join(folder, 'socket')}`],
    ...['--skip-name-resolve', '--sql-mode=NO_BACKSLASH_ESCAPES'],
  ];
  const mariadb = service(program, args, {}, 'ready for connections', 'SIGKILL');
  await mariadb.start();
  return {
    ...mariadb,
    url: `mysql://writer:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/stories`,
    remove: () => mariadb.stop().then(() => removeFolder(folder)),
  };
}
