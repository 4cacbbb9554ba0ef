// The `tsx` blocks of the guide are one page. It is compiled against the installed package, and
// driven in Chromium under a strict Content Security Policy.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { blocksOf, root } from '../support/examples.js';
import { bundle, minified } from './bundle.js';
import { newPage, strictSite } from './chromium.js';
import { outputOf, tool } from './tools.js';

const GUIDE = 'docs/guides/front-end.md';
const guide = readFileSync(join(root, GUIDE), 'utf8');
const { folder } = inject('installed');
const project = join(folder, 'front-end');
/** The page's server has the main entry. */
const { decode, encode } = createRequire(join(folder, 'package.json'))('canonkey');

const withTanStack = blocksOf(GUIDE, 'tsx').join('\n');
const [swrCall] = /useSWR\(.*\)(?=`)/.exec(guide);
const withSwr = `import useSWR from 'swr';\n${withTanStack.replace(/useQuery\(.*\)/, swrCall)}`;

beforeAll(() => {
  const own = ['react', 'react-dom', '@types/react', '@types/react-dom', '@tanstack/react-query'];
  const packages = [...own, 'swr'].map((name) => [name, tool(name, '')]);
  for (const [name, source] of [...packages, ['valibot', join(root, 'node_modules/valibot')]]) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(source, link, 'junction');
  }
  writeFileSync(join(project, 'tanstack.tsx'), withTanStack);
  writeFileSync(join(project, 'swr.tsx'), withSwr);
});

test('the page compiles', async () => {
  expect(withSwr).not.toContain('useQuery(');
  const flags =
    '--strict --noEmit --skipLibCheck --jsx react-jsx --module preserve --target es2022';
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const args = [tsc, ...flags.split(' '), 'tanstack.tsx', 'swr.tsx'];
  expect((await outputOf(project, process.execPath, ...args)).stdout).toBe('');
});

// Joining the two fields with nothing between them would give the lamp and the desk one key.
const PRODUCTS = [
  { shop: 'a1', sku: 1, name: 'lamp', tags: [], added: '2026-01-10', inStock: true },
  { shop: 'a', sku: 11, name: 'desk', tags: ['sale'], added: '2026-02-10', inStock: false },
  { shop: 'a', sku: 1, name: 'sofa', tags: ['sale'], added: '2026-03-10', inStock: true },
];

/** Opens the page at `search`. The server gives each row a new `stock` every time. */
async function open(file, search = '') {
  const requests = [];
  function products(url) {
    const filter = decode(url.searchParams.get('filter'), { strict: true });
    requests.push(filter);
    return PRODUCTS.filter(({ tags }) => [...filter.tags].every((tag) => tags.includes(tag)))
      .filter(({ added }) => filter.since === null || new Date(added) >= filter.since)
      .filter(({ inStock }) => inStock || !filter.inStock)
      .map((row) => ({ ...row, stock: requests.length }));
  }
  // React's development build is the one that complains of a repeated list key.
  const options = { jsx: 'automatic', define: { 'process.env.NODE_ENV': '"development"' } };
  const script = await bundle(project, `import './${file}';`, options);
  const site = await strictSite(script, { '/products': products });
  const { page, errors } = await newPage({ timezoneId: 'America/Los_Angeles' });
  page.on('console', (message) => {
    if (message.type() === 'error') errors.push(message.text());
  });
  const visit = (query) => page.goto(`${site.address}/${query}`);
  await visit(search);
  const textsOf = (selector) =>
    expect.poll(() => page.locator(selector).allTextContents(), { timeout: 30_000 });
  return {
    page,
    requests,
    visit,
    shows: (...names) => textsOf('label').toEqual(names),
    hasChosen: (...names) => textsOf('label:has(:checked)').toEqual(names),
    async expectNoComplaint() {
      expect(errors).toEqual([]);
      expect(await site.reportsOf(page)).toEqual([]);
    },
  };
}

describe.each(['tanstack.tsx', 'swr.tsx'])('%s', (file) => {
  test('each filter has its own query, and survives a reload', async () => {
    const { page, requests, shows, expectNoComplaint } = await open(file, '?lang=de');
    const date = page.locator('[type=date]');
    await shows('lamp', 'desk', 'sofa');
    await page.getByRole('button').click();
    await shows('desk', 'sofa');
    // An equal filter in new objects is the same query.
    await page.getByRole('button').click();
    await date.fill('2026-03-01');
    await shows('sofa');
    const filter = { tags: new Set(['sale']), since: new Date('2026-03-01'), inStock: false };
    expect(requests).toEqual([expect.anything(), { ...filter, since: null }, filter]);
    expect(new URL(page.url()).search).toBe(`?lang=de&filter=${encode(filter)}`);

    await page.reload();
    await shows('sofa');
    expect(await date.inputValue()).toBe('2026-03-01');
    await date.fill('');
    await shows('desk', 'sofa');
    await expectNoComplaint();
  });
});

test('a link from before a field was added still works', async () => {
  const old = { tags: new Set(['sale']), since: null };
  const { page, visit, shows, expectNoComplaint } = await open(
    'tanstack.tsx',
    `?filter=${encode(old)}`,
  );
  await shows('desk', 'sofa');
  expect(await page.getByRole('alert').count()).toBe(0);
  await visit(`?filter=${encode({ ...old, inStock: true })}`);
  await shows('sofa');
  await expectNoComplaint();
});

test('a damaged link shows every product and says so, until the filter changes', async () => {
  const token = encode({ tags: new Set(['sale']) });
  const wrongValues = [{ tags: ['sale'] }, { since: '2026-03-01' }, null, 7].map(encode);
  const { page, visit, shows, expectNoComplaint } = await open('tanstack.tsx');
  for (const damaged of [token.slice(0, -3), `${token}).`, '', '%E0%A4%A', ...wrongValues]) {
    await visit(`?filter=${damaged}`);
    await shows('lamp', 'desk', 'sofa');
    expect(await page.getByRole('alert').count(), damaged).toBe(1);
  }
  await page.getByRole('button').click();
  await shows('desk', 'sofa');
  expect(await page.getByRole('alert').count()).toBe(0);
  await expectNoComplaint();
});

test('a row stays selected when it is fetched again with other members', async () => {
  const { page, shows, hasChosen, expectNoComplaint } = await open('tanstack.tsx');
  await page.getByLabel('desk').click();
  await hasChosen('desk');
  await page.getByRole('button').click();
  await shows('desk', 'sofa');
  await hasChosen('desk');
  await page.getByLabel('sofa').click();
  await hasChosen('desk', 'sofa');
  await page.getByLabel('desk').click();
  await hasChosen('sofa');
  await expectNoComplaint();
});

test('each import costs what the guide says, rounded up by at most 4%', async () => {
  const rows = [...guide.matchAll(/^\| `(.+)` \| `(canonkey.*)` \| ([\d.]+) \|$/gm)];
  expect(rows.length).toBeGreaterThan(3);
  for (const [, names, entry, kilobytes] of rows) {
    const program = `import { ${names} } from '${entry}'; export default [${names}];`;
    const size = gzipSync((await minified.esbuild(folder, program)).code, { level: 9 }).length;
    console.log(`${names} of ${entry}: ${size} bytes`);
    expect.soft(size, names).toBeLessThanOrEqual(1000 * kilobytes);
    expect.soft(size, names).toBeGreaterThan(960 * kilobytes);
  }
});
