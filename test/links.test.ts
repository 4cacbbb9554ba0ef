// A link in the manual, and a page that a message or a comment names, must exist.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { pages, root } from './support/examples.js';

const read = (path) => readFileSync(join(root, path), 'utf8');
const prose = (page) => read(page).replace(/^```.*?^```$/gms, '');

/** The anchors that GitHub gives the headings of a page. */
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );

function isBroken(target) {
  const [path, anchor] = target.split('#');
  return !existsSync(join(root, path)) || (anchor && !anchorsOf(path).includes(anchor));
}

test.each([...pages, 'CONTRIBUTING.md'])('the links of %s lead somewhere', (page) => {
  const targets = [...prose(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) =>
    link.startsWith('#') ? page + link : join(dirname(page), link),
  );
  expect(targets.filter(isBroken)).toEqual([]);
});

test('the pages that the source names exist', () => {
  const targets = readdirSync(join(root, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => read(join('src', name)).match(/docs\/[\w/-]+\.md(#[\w-]+)?/g) ?? []);
  expect(targets).not.toEqual([]);
  expect(targets.filter(isBroken)).toEqual([]);
});

test('a missing page or heading is a broken link', () => {
  const targets = ['README.md#limits', 'README.md#nothing', 'docs/nothing.md'];
  expect(targets.filter(isBroken)).toEqual(targets.slice(1));
});
