import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { waitUntil } from '../servers/start/process.js';
import { blocksOf } from '../support/examples.js';
import { bundle } from './bundle.js';
import { newPage, serve, strictSite } from './chromium.js';
import { expectVectorsHold } from './report.js';

const { folder } = inject('installed');

/** Opens `address` in Chromium, and resolves to the page and the first line that it logs. */
async function firstLog(address) {
  // The page prints its own result, because what a debugger evaluates is exempt from the policy.
  const { page, errors } = await newPage();
  let line = '';
  page.on('console', (message) => {
    if (message.type() === 'log') line ||= message.text();
  });
  await page.goto(address);
  await waitUntil('the page to report', () => line || errors.length > 0);
  expect(errors).toEqual([]);
  return { page, line };
}

async function logOf(html, scriptAt, headers = {}) {
  const address = await serve(({ url }, response) => {
    const isScript = url.endsWith('.js');
    const type = `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`;
    response.writeHead(200, { ...headers, 'Content-Type': type });
    response.end(isScript ? scriptAt(url) : html);
  });
  return (await firstLog(address)).line;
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

test.each([
  ['canonkey/mini', 'queryKeyHash', []],
  ['canonkey', 'canonicalize', ['wasm-eval']],
])('the reports that %s makes a strict policy send', async (entry, hash, reports) => {
  const program = `import { canonicalize, decode, digest, encode, ${hash} as hash } from '${entry}';
    const value = decode(encode({ long: 'é'.repeat(1000), tags: new Set([1n]) }));
    console.log([digest(value), digest(value), hash(value) === canonicalize(value)].join());`;
  const site = await strictSite(await bundle(folder, program));
  const { page, line } = await firstLog(site.address);
  expect(line).toMatch(/^([\da-f]{16}),\1,true$/);
  expect(await site.reportsOf(page)).toEqual(reports);
});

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
