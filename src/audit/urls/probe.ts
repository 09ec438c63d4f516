import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, messageOf } from '../../support/errors';
import { PrivateAddress, publicLookup, refusePrivateHost } from './guard';
import { type Answer, request } from './request';

export interface Probe {
  state: 'ok' | 'broken' | 'doubtful' | 'unknown';
  /** Follows the address in a sentence. */
  detail: string;
}

const MOST_REDIRECTS = 10;
const LONGEST_WAIT_MS = 60_000;
const BADGE = /badge|shields\.io|\.svg(?:$|\?)/;
const FAILED_BADGE = /(?:>|: )([\w ]{0,30}(?:invalid|not found|inaccessible)[\w ]{0,30})[<"]/i;

/** `send` is the network. */
export async function probe(
  address: string,
  allowsPrivate: boolean,
  timeoutMs = 10_000,
  send = request,
): Promise<Probe> {
  const isBadge = BADGE.test(address);
  const follow = async (method: 'HEAD' | 'GET'): Promise<Answer & { hops: number; url: URL }> => {
    const signal = AbortSignal.timeout(timeoutMs);
    for (let [url, hops] = [new URL(address), 0]; ; hops++) {
      if (!allowsPrivate) refusePrivateHost(url);
      const answer = await send(url, {
        method,
        wantsBody: isBadge,
        signal,
        lookup: allowsPrivate ? undefined : publicLookup(),
      });
      const next =
        answer.status >= 300 && answer.status < 400 && answer.location !== undefined
          ? new URL(answer.location, url)
          : undefined;
      if (!next || hops === MOST_REDIRECTS || !/^https?:$/.test(next.protocol)) return { ...answer, hops, url };
      url = next;
    }
  };
  try {
    const head = isBadge
      ? undefined
      : await follow('HEAD').catch((error: unknown) =>
          codeOf(error) === 'ECONNRESET' ? undefined : Promise.reject(error as Error),
        );
    // Many servers refuse HEAD, with one status or another.
    let answer = head && (head.status < 400 || waitAskedBy(head) !== undefined) ? head : await follow('GET');
    const wait = waitAskedBy(answer);
    if (wait !== undefined && wait <= LONGEST_WAIT_MS) answer = await sleep(wait).then(() => follow('GET'));
    return judge(answer);
  } catch (error) {
    if (error instanceof PrivateAddress) return { state: 'unknown', detail: error.message };
    if (codeOf(error) === 'ABORT_ERR') return { state: 'doubtful', detail: `timed out after ${timeoutMs / 1000} s` };
    // Without a network, no name resolves and no host is reached.
    const isOurs = /^(?:EAI_AGAIN|ENETUNREACH)$/.test(codeOf(error) ?? '');
    return {
      state: isOurs ? 'unknown' : 'doubtful',
      detail: `could not be reached: ${codeOf(error) ?? messageOf(error)}`,
    };
  }
}

function waitAskedBy({ status, retryAfter = '' }: Answer): number | undefined {
  const wait = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  return (status === 429 || status === 503) && !Number.isNaN(wait) ? Math.max(0, wait) : undefined;
}

function judge({ status, body, hops, url }: Answer & { hops: number; url: URL }): Probe {
  if ([401, 403, 429].includes(status)) return { state: 'unknown', detail: `answers ${status}` };
  if (status >= 400)
    return { state: status === 404 || status === 410 ? 'broken' : 'doubtful', detail: `answers ${status}` };
  if (hops === MOST_REDIRECTS) return { state: 'broken', detail: 'redirects without end' };
  const reading = FAILED_BADGE.exec(body)?.[1];
  if (reading !== undefined) return { state: 'broken', detail: `is a badge that reads "${reading.trim()}"` };
  return hops > 1
    ? { state: 'doubtful', detail: `goes through a chain of ${hops} redirects, to ${url.origin}${url.pathname}` }
    : { state: 'ok', detail: '' };
}
