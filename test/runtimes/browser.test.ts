import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, inject, onTestFinished, test } from 'vitest';
import { HOST } from '../servers/start/ports.js';
import { findBinary, waitUntil } from '../servers/start/process.js';
import { blocksOf } from '../support/examples.js';
import { bundle } from './bundle.js';
import { expectVectorsHold } from './report.js';

const { folder } = inject('installed');

/** Opens `html` in Chromium, and resolves to the first line that the page logs. */
async function logOf(html, scriptAt, headers = {}) {
  const server = createServer(({ url }, response) => {
    const isScript = url.endsWith('.js');
    const type = `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`;
    response.writeHead(200, { ...headers, 'Content-Type': type });
    response.end(isScript ? scriptAt(url) : html);
  });
  await once(server.listen(0, HOST), 'listening');
  onTestFinished(() => void server.close());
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
  // The page prints its own result, because what a debugger evaluates is exempt from the policy.
  const page = await browser.newPage();
  const errors = [];
  let line = '';
  page.on('pageerror', (error) => errors.push(error));
  page.on('console', (message) => {
    if (message.type() === 'log') line ||= message.text();
  });
  await page.goto(`http://${HOST}:${server.address().port}`);
  await waitUntil('the page to report', () => line || errors.length > 0);
  expect(errors).toEqual([]);
  return line;
}

const installedFile = (url) => readFileSync(join(folder, url));

test.each([
  ['forbids', "'self'", false],
  ['allows', "'self' 'unsafe-eval' 'wasm-unsafe-eval'", true],
])(
  'Chromium gives the pinned vectors on a page that %s eval and WebAssembly',
  async (_, policy, allowed) => {
    const script = await bundle(folder, "import './import.js';");
    const html = '<!doctype html><script type="module" src="page.js"></script>';
    const headers = { 'Content-Security-Policy': `default-src 'none'; script-src ${policy}` };
    const allows = { eval: allowed, wasmFromBytes: allowed };
    const report = await logOf(html, () => script, headers);
    expectVectorsHold(report, { wasm: allowed, allows, hasBuffer: false });
  },
);

const [pageOfDocs] = blocksOf('docs/support.md', 'html');

test('the page in the docs works with no bundler', async () => {
  const [, claim] = /\/\/ => '(.*)'/.exec(pageOfDocs);
  expect(await logOf(pageOfDocs, installedFile)).toBe(claim);
});

test('its import map loads every entry', async () => {
  const html = pageOfDocs.replace(
    /<script type="module">.*/s,
    '<script type="module" src="import.js"></script>',
  );
  expectVectorsHold(await logOf(html, installedFile), { wasm: true, hasBuffer: false });
});
