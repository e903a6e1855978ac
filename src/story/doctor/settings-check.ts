import type { AgentHost } from '../../agents/host';
import { checked, type Configuration } from '../../config/configuration';
import { pathOf, type Part, type Setting } from '../../config/part';
import { PARTS } from '../../config/parts/parts';
import { messageOf } from '../../errors';
import type { CheckupItem } from './api';
import { note, ok, problem, type Check } from './check';

function itemsOf(config: Configuration, part: Part, [name, setting]: [string, Setting]): CheckupItem[] {
  const path = pathOf(part, name);
  try {
    const given = config.given(part, name);
    // The editor gives a harmless one its default, so it always seems to be set.
    if (!given || setting.isHarmless) return [];
    const value = checked(setting, given);
    const from = given
      .where()
      .replace(/:? “[^“]*”$/, '')
      .replace(/^The setting .*/, 'your settings');
    return [ok(path, `${setting.isSecret ? 'Set' : JSON.stringify(value)}, from ${from}`)];
  } catch (error) {
    return messageOf(error)
      .split('\n')
      .map((line) => problem('Mistake', line));
  }
}

export const SETTINGS_CHECK: Check<{ host: Pick<AgentHost, 'config'> }> = {
  title: 'Settings',
  run({ host: { config } }) {
    const items = PARTS.flatMap((part) =>
      Object.entries(part.settings).flatMap((each) => itemsOf(config, part, each)),
    );
    // A mistake in the file is met again for each setting.
    const distinct = new Map(items.map((item) => [item.name + item.detail, item]));
    const parts = PARTS.flatMap(({ key, isEditors, settings }) =>
      isEditors ? [] : key || Object.keys(settings),
    );
    return [...distinct.values(), note('May be set', [...new Set(parts)].join(', '))];
  },
};
