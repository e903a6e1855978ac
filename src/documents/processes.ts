import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { systemCode } from '../errors';

const NAMESPACE = '/proc/self/ns/pid';

/** Names the set of processes whose ids mean something here. Another computer or sandbox has another. */
export function processSpace(): string {
  return `${hostname()} ${existsSync(NAMESPACE) ? readlinkSync(NAMESPACE) : ''}`;
}

export function isRunning(pid: number): boolean {
  if (!Number.isInteger(pid) || pid <= 0) return false;
  try {
    process.kill(pid, 0);
    // A killed process keeps its id until its parent has noticed.
    return !existsSync(NAMESPACE) || !/\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}
