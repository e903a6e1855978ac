// Where fetch_page may go. Pure functions.
import { BlockList, isIPv4, isIPv6 } from 'node:net';
import { hostOf, isLiteral, type Site } from '../../config/parts/reach';
import { LoreloomError } from '../../errors';
import { quoted } from '../../markdown/wording';

const LONGEST_ADDRESS = 2000;

const RESERVED_V4 = (
  '0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24 ' +
  '192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3'
).split(' ');

function ranges(family: 'ipv4' | 'ipv6', subnets: string[]): (address: string) => boolean {
  const list = new BlockList();
  for (const [start = '', bits] of subnets.map((each) => each.split('/')))
    list.addSubnet(start, Number(bits), family);
  return (address) => list.check(address, family);
}

const isReservedV4 = ranges('ipv4', RESERVED_V4);
/** The second range is NAT64, whose addresses end in an IPv4 one. */
const isGlobalV6 = ranges('ipv6', ['2000::/3', '64:ff9b::/96']);
const isReservedV6 = ranges('ipv6', [
  ...['2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20'],
  ...RESERVED_V4.map((each) => `64:ff9b::${each.replace(/\d+$/, (bits) => String(96 + Number(bits)))}`),
]);

export function isPublic(address: string): boolean {
  if (isIPv4(address)) return !isReservedV4(address);
  return isIPv6(address) && isGlobalV6(address) && !isReservedV6(address);
}

/** Whether a listed name may lead to this address. */
export function mayResolveTo(host: string, address: string): boolean {
  return host === 'localhost' ? /^(?:127\.|::1$)/.test(address) : isPublic(address);
}

export const nameOfSite = ({ host, port }: Site): string => (port === undefined ? host : `${host}:${port}`);

function isOn(url: URL, { host, port }: Site): boolean {
  const hasSubdomains = host !== 'localhost' && !isLiteral(host);
  const usual = url.protocol === 'https:' ? 443 : 80;
  return (
    (hostOf(url) === host || (hasSubdomains && hostOf(url).endsWith(`.${host}`))) &&
    Number(url.port || usual) === (port ?? usual)
  );
}

/** The address, if it may be asked for. `from` is the page that redirects to it. */
export function allowedUrl(address: string, sites: readonly Site[], from?: URL): URL {
  const what = from ? `${from.host} redirects to ${quoted(address)}, which` : quoted(address);
  if (address.length > LONGEST_ADDRESS || !URL.canParse(address, from?.href))
    throw new LoreloomError('invalid', `${what} is not a whole web address of at most 2,000 characters.`);
  const url = new URL(address, from);
  const refused = (why: string) => new LoreloomError('forbidden', `${what} ${why}.`);
  if (url.protocol !== 'https:' && url.protocol !== 'http:') throw refused('is not an http or https address');
  if (url.username !== '' || url.password !== '') throw refused('holds a user name or password');
  if (!sites.some((site) => isOn(url, site))) {
    throw refused(
      `is on ${url.host}, a site that the writer has not listed. They can add it to their setting ` +
        `fetch.domains. You may read ${sites.map(nameOfSite).join(', ')}`,
    );
  }
  url.hash = '';
  return url;
}
