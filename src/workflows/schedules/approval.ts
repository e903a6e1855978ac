import { createHmac, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { configPath } from '../../config/user-file';
import type { Environment } from '../../config/variables';
import { LoreloomError, messageOf } from '../../errors';
import type { ScheduleRecord } from './records';

const KEY = /^[\da-f]{64}$/;

type Sealed = Pick<ScheduleRecord, 'id' | 'settings'>;

/**
 * Seals a schedule with a secret that is kept outside the story. The seal covers the folder's path too, so that a copy
 * of the story, which anyone may have changed, runs nothing.
 */
export class Approval {
  private readonly path: string | undefined;

  constructor(
    private readonly root: string,
    env: Environment,
  ) {
    // The editor and a terminal share the secret even if one of them is given another configuration file.
    const usual = configPath({ ...env, LORELOOM_CONFIG: undefined });
    this.path = usual && join(dirname(usual), 'schedules.key');
  }

  holdsFor(record: Sealed & { seal: string }): boolean {
    const key = this.readKey();
    return key !== undefined && record.seal === this.sealWith(key, record);
  }

  seal(record: Sealed): string {
    return this.sealWith(this.readKey() ?? this.makeKey(), record);
  }

  private sealWith(key: string, { id, settings: { name, work, cron, zone, model, cap } }: Sealed): string {
    const task =
      'agent' in work ? ['agent', work.agent, work.prompt] : ['workflow', work.workflow, work.input];
    const facts = [this.root, id, name, task, cron, zone, model, cap?.tokens, cap?.dollars];
    return createHmac('sha256', key).update(JSON.stringify(facts)).digest('hex');
  }

  private readKey(): string | undefined {
    if (this.path === undefined || !existsSync(this.path)) return undefined;
    try {
      return KEY.exec(readFileSync(this.path, 'utf8').trim())?.[0];
    } catch (error) {
      throw unusable(this.path, error);
    }
  }

  private makeKey(): string {
    const { path } = this;
    if (path === undefined)
      throw new LoreloomError(
        'unavailable',
        'There is no home folder in which to keep your approval of schedules. Set HOME or XDG_CONFIG_HOME.',
      );
    const key = randomBytes(32).toString('hex');
    try {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      writeFileSync(`${path}.${process.pid}`, `${key}\n`, { mode: 0o600, flush: true });
      renameSync(`${path}.${process.pid}`, path);
    } catch (error) {
      throw unusable(path, error);
    }
    return key;
  }
}

function unusable(path: string, cause: unknown): LoreloomError {
  const message = `Your approval of schedules is kept in ${path}, which cannot be used. Check its permissions.`;
  return new LoreloomError('unavailable', `${message} ${messageOf(cause)}`, { cause });
}
