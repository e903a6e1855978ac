import { CHANNELS, TELEGRAM } from '../../config/parts/channels';
import { note, ok, type Check } from '../doctor/check';

export const CHANNELS_CHECK: Check = {
  title: 'Channels',
  run({ host: { config } }) {
    const { telegram = [], ...others } = config.of(CHANNELS).senders;
    const hasToken = config.of(TELEGRAM).token !== undefined;
    const admits = ({ length }: string[]) =>
      length === 0 ? 'Admits nobody.' : `Admits ${length} sender${length === 1 ? '' : 's'}.`;
    const misspelt = telegram.find((id) => !/^\d+$/.test(id));
    const advice = 'Write to the bot, and add the id that it answers with to channels.senders.';
    const state = hasToken
      ? '"loreloom serve" runs the bot.'
      : '"loreloom serve" has no bot token. In the editor, Connect Telegram keeps its own.';
    return [
      misspelt !== undefined
        ? note('telegram', `${JSON.stringify(misspelt)} is not a Telegram id, which is a number. ${advice}`)
        : hasToken && telegram.length === 0
          ? note('telegram', `${admits(telegram)} ${advice}`)
          : ok('telegram', `${admits(telegram)} ${state}`),
      ...Object.entries(others).map(([channel, senders]) => ok(channel, admits(senders))),
    ];
  },
};
