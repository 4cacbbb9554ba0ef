// A server on loopback and a page in Debian's Chromium. Both stop when the test ends.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { HOST } from '../servers/start/ports.js';
import { findBinary, waitUntil } from '../servers/start/process.js';

/** Resolves to the server's address. */
export async function serve(respond) {
  const server = createServer(respond);
  await once(server.listen(0, HOST), 'listening');
  onTestFinished(() => void server.close());
  return `http://${HOST}:${server.address().port}`;
}

/** `errors` gathers what the page throws and does not catch. */
export async function newPage(options) {
  const browser = await chromium.launch({
    executablePath: findBinary('chromium', 'chromium'),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--no-first-run',
    ],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage(options);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  return { page, errors };
}

const POLICY = "default-src 'none'; script-src 'self'; connect-src 'self'; report-uri /report";
const HTML = `<!doctype html><meta charset="utf-8"><div id="root"></div>
  <script type="module" src="/page.js"></script>`;

/** Serves `script` under a strict Content Security Policy. `api` gives the JSON of other paths. */
export async function strictSite(script, api = {}) {
  const blocked = [];
  const address = await serve(async (request, response) => {
    const url = new URL(request.url, address);
    const send = (type, body) => {
      response.writeHead(200, { 'Content-Type': type, 'Content-Security-Policy': POLICY });
      response.end(body);
    };
    if (url.pathname === '/page.js') return send('text/javascript; charset=utf-8', script);
    if (url.pathname in api)
      return send('application/json', JSON.stringify(api[url.pathname](url)));
    if (url.pathname === '/report')
      blocked.push((await json(request))['csp-report']['blocked-uri']);
    send('text/html', HTML);
  });

  /** What the policy has reported. A last breach, made on purpose, shows that reports arrive. */
  async function reportsOf(page) {
    const last = `${address}/last.png`;
    await page.evaluate(`new Image().src = '${last}'`);
    await waitUntil('the last report', () => blocked.includes(last));
    return blocked.filter((what) => what !== last);
  }

  return { address, reportsOf };
}
