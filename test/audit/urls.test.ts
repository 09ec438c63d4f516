import { createServer } from 'node:http';
import { describe, expect, onTestFinished } from 'vitest';
import { runAudit } from '../../src/audit/audit';
import { isPrivate, publicLookup, refusePrivateHost } from '../../src/audit/urls/guard';
import { probe } from '../../src/audit/urls/probe';
import { test } from '../helpers/repo';

async function serve() {
  const seen = { requests: [], most: 0 };
  let open = 0;
  const server = createServer(({ method, url }, response) => {
    const isRepeat = seen.requests.some((earlier) => earlier.endsWith(url));
    seen.requests.push(`${method} ${url}`);
    seen.most = Math.max(seen.most, ++open);
    const [status, headers, body] = {
      '/no-head': [method === 'HEAD' ? 405 : 200],
      '/busy': isRepeat ? [200] : [429, { 'retry-after': '1' }],
      '/once': [301, { location: '/200' }],
      '/twice': [302, { location: '/once' }],
      '/loop': [302, { location: '/loop' }],
      '/badge.svg': [200, {}, '<svg><text>build</text><text>repo not found</text></svg>'],
      '/good.svg': [200, {}, '<svg><text>passing</text></svg>'],
    }[url] ?? [Number(url.slice(1))];
    if (url !== '/hang') setTimeout(() => (open--, response.writeHead(status, headers).end(body)), 10);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { base: `http://127.0.0.1:${server.address().port}`, seen };
}

test('asks links only on request, a few at a time, and tells broken from unknown', async ({ folder }) => {
  const { base, seen } = await serve();
  const paths = [
    '200',
    '404',
    '500',
    '401',
    '403',
    '429',
    'no-head',
    'busy',
    'once',
    'twice',
    'loop',
    'badge.svg',
    'good.svg',
  ];
  folder.write({
    'README.md': `${paths.map((path) => `[a](${base}/${path})`).join('\n')}\n${base}/410.\n\`${base}/code\``,
  });
  const audit = async (urls) =>
    (await runAudit({ cwd: folder.root, urls })).findings.filter(({ rule }) => rule === 'url');
  expect(await audit(false)).toEqual([]);
  expect((await audit(true))[0].message).toContain('private address');
  expect(seen.requests).toEqual([]);

  folder.write({ '.plumbhookrc.json': '{ "audit": { "allowPrivateUrls": true } }' });
  expect((await audit(true)).map(({ severity, claim }) => `${severity} ${claim.slice(base.length + 1)}`)).toEqual([
    'error 404',
    'warning 500',
    'info 401',
    'info 403',
    'info 429',
    'warning twice',
    'error loop',
    'error badge.svg',
    'error 410',
  ]);
  expect(seen.most).toBe(2);
  expect(await probe(`${base}/hang`, true, 50)).toMatchObject({ detail: 'timed out after 0.05 s' });
});

// Nothing here opens a connection or asks a name server.
describe('the address guard', () => {
  test.for([
    '127.0.0.1',
    '0x7f.1',
    '2130706433',
    '10.1.2.3',
    '172.31.0.1',
    '192.168.1.1',
    '169.254.0.9',
    '0.0.0.0',
    '[::1]',
    '[fe80::1]',
    '[fd00::1]',
    '[::ffff:10.0.0.1]',
    'a.localhost',
  ])('refuses %s', (host) => expect(() => refusePrivateHost(new URL(`http://${host}/`))).toThrow('private address'));

  test('lets public addresses through', () => {
    expect(['203.0.113.5', '172.32.0.1', '2001:db8::1'].filter(isPrivate)).toEqual([]);
  });

  test('refuses a name with a private address among its answers', async () => {
    const resolve = (_name, _options, answer) => answer(null, [{ address: '203.0.113.5' }, { address: '10.0.0.1' }]);
    expect(String(await new Promise((done) => publicLookup(resolve)('a.test', {}, done)))).toContain('10.0.0.1');
  });

  test('refuses a redirect to a private address before it is asked', async () => {
    const asked = [];
    const send = async (url) => (asked.push(url.host), { status: 302, location: 'http://10.0.0.1/', body: '' });
    expect(await probe('http://a.test/', false, 1000, send)).toMatchObject({
      state: 'unknown',
      detail: expect.stringContaining('10.0.0.1'),
    });
    expect(asked).toEqual(['a.test']);
  });
});
