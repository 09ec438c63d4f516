import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import type { LookupFunction } from 'node:net';
import { VERSION } from '../../support/build';

export interface Answer {
  status: number;
  location?: string;
  retryAfter?: string;
  body: string;
}

export interface Question {
  method: 'HEAD' | 'GET';
  wantsBody: boolean;
  signal: AbortSignal;
  lookup?: LookupFunction;
}

const LONGEST_BODY = 200_000;

/** Sends no credentials, not even those in the address. */
export function request(address: URL, { method, wantsBody, signal, lookup }: Question): Promise<Answer> {
  const url = Object.assign(new URL(address), { username: '', password: '' });
  return new Promise((resolve, reject) => {
    const options = {
      method,
      signal,
      lookup,
      agent: false,
      headers: { 'user-agent': `plumbhook/${VERSION}`, accept: '*/*' },
    };
    const asking = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, options, (response) => {
      const answer: Answer = {
        status: response.statusCode ?? 0,
        location: response.headers.location,
        retryAfter: response.headers['retry-after'],
        body: '',
      };
      const finish = (): void => {
        resolve(answer);
        asking.destroy();
      };
      response.on('error', reject).on('end', finish);
      if (wantsBody)
        response.on('data', (chunk: Buffer) => (answer.body += chunk.toString()).length > LONGEST_BODY && finish());
      else finish();
    });
    asking.on('error', reject).end();
  });
}
