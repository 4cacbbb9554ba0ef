// Bundles a benchmark as a web application would be, and runs it on a page in Chromium.
// CHROMIUM_PATH names the browser, if it is not Debian's.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

const { chromium } = createRequire(new URL('../../test/runtimes/', import.meta.url))(
  'playwright-core',
);

const HOST = '127.0.0.1';
/** Only a page with these headers gets a clock that is finer than 0.1 ms. */
const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

function bundle(file) {
  const settings = Object.entries(process.env).filter(([name]) => name.startsWith('BENCH_'));
  const define = { 'process.env': JSON.stringify(Object.fromEntries(settings)) };
  const options = { bundle: true, platform: 'browser', format: 'esm', write: false, define };
  // Only the chart is written to a file, and it is drawn on Node.
  return buildSync({ entryPoints: [file], external: ['node:fs'], ...options }).outputFiles[0].text;
}

const script = bundle(process.argv[2]);
const server = createServer(({ url }, response) => {
  const isScript = url.endsWith('.js');
  const type = `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`;
  response.writeHead(200, { ...ISOLATION, 'Content-Type': type });
  response.end(isScript ? script : '<!doctype html>');
});
await once(server.listen(0, HOST), 'listening');

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM_PATH ?? '/usr/bin/chromium',
  args: ['--disable-background-networking', '--disable-component-update', '--no-first-run'],
});
try {
  console.log(`Chromium ${browser.version()}`);
  const page = await browser.newPage();
  page.on('console', (message) => console.log(message.text()));
  await page.goto(`http://${HOST}:${server.address().port}`);
  await page.evaluate("import('/bench.js').then(() => {})");
} finally {
  await browser.close();
  server.close();
}
