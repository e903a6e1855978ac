// The entry of dist/stores.js, which is read when a database outside the story is first used. It has its own copy of
// whatever it imports, so its errors are told apart by their words and never by their class.
import type { DatabaseAddress } from '../store-address';
import type { Link } from './link';
import { redisLink } from './redis';
import { mysqlLink, postgresLink } from './sql-servers';
import { sqliteLink } from './sqlite-file';

const LINKS = { sqlite: sqliteLink, redis: redisLink, postgres: postgresLink, mysql: mysqlLink };

export function linkTo({ kind, target, prefix }: DatabaseAddress, story: string): Link {
  return LINKS[kind](target, prefix, story);
}
