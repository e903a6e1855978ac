import { GATEWAY } from '../../config/parts/gateway';
import { note, ok, type Check } from './check';

const IN_THE_CLEAR = /^http:\/\/(?!(?:localhost|127\.0\.0\.1|\[::1\])(?::|$))/;

export const GATEWAY_CHECK: Check = {
  title: 'Gateway',
  run({ host }) {
    const { bodyMegabytes, uploadMegabytes, requestsPerMinute, hosts, origins } = host.config.of(GATEWAY);
    return [
      ok(
        'limits',
        `"loreloom serve" takes ${bodyMegabytes} MB a request, ${uploadMegabytes} MB an upload and ${requestsPerMinute} requests a minute.`,
      ),
      ...hosts.map((name) => ok(name, 'The server answers to this name.')),
      ...origins.map((origin) =>
        IN_THE_CLEAR.test(origin)
          ? note(origin, 'Its pages come without TLS, so anyone on the way could take a token from them.')
          : ok(origin, 'Its pages may call the server, with a token.'),
      ),
    ];
  },
};
