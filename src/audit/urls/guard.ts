// Keeps a doc's links from making plumbhook ask the machine's own network.
import { lookup } from 'node:dns';
import { BlockList, isIP, type LookupFunction } from 'node:net';

// https://www.iana.org/assignments/iana-ipv4-special-registry, and its IPv6 twin. An IPv4-mapped address counts as IPv4.
const RANGES =
  '0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.168.0.0/16 198.18.0.0/15 224.0.0.0/3 ' +
  '::/96 64:ff9b::/32 2002::/16 fc00::/7 fe80::/9 ff00::/8';

const PRIVATE = new BlockList();
for (const [address = '', prefix] of RANGES.split(' ').map((range) => range.split('/'))) {
  PRIVATE.addSubnet(address, Number(prefix), isIP(address) === 6 ? 'ipv6' : 'ipv4');
}

export class PrivateAddress extends Error {
  constructor(address: string) {
    super(`leads to the private address ${address}, which is refused unless the policy sets audit.allowPrivateUrls`);
  }
}

export function isPrivate(address: string): boolean {
  return isIP(address) !== 0 && PRIVATE.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4');
}

/** For a host that needs no lookup. The URL parser has already turned `0x7f.1` and the like into plain addresses. */
export function refusePrivateHost({ hostname }: URL): void {
  if (isPrivate(hostname.replace(/^\[|\]$/g, '')) || /(?:^|\.)localhost\.?$/.test(hostname))
    throw new PrivateAddress(hostname);
}

/** The connection is made to the very addresses that were checked, so a name cannot change its answer in between. */
export function publicLookup(resolve: LookupFunction = lookup): LookupFunction {
  return (hostname, options, answer) =>
    resolve(hostname, options, (error, found, family) => {
      const refused = error
        ? undefined
        : [found]
            .flat()
            .map((each) => (typeof each === 'string' ? each : each.address))
            .find(isPrivate);
      answer(refused === undefined ? error : new PrivateAddress(refused), found, family);
    });
}
