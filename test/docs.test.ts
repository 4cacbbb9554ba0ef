import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf, pages, pagesAbout, root, runExamples, runProgram } from './support/examples.js';

test.each(pagesAbout('unit'))('the examples of %s compile and give what they say', (page) =>
  runExamples(page),
);

test('the server suite runs every other page that has examples', () => {
  const isRun = (runner) => {
    const file = join(root, 'test/servers', runner, 'docs.test.ts');
    return existsSync(file) && readFileSync(file, 'utf8').includes(`pagesAbout('${runner}')`);
  };
  const runners = ['unit', ...readdirSync(join(root, 'test/servers')).filter(isRun)];
  expect(runners.flatMap(pagesAbout).sort()).toEqual(
    pages.filter((page) => blocksOf(page, 'ts').length > 0).sort(),
  );
});

test.each([
  ['a wrong value', '1 + 1; // => 3', /AssertionError/],
  ['a missing refusal', '1 + 1; // throws TOO_DEEP', /Missing expected rejection/],
  ['a type error', "const n: number = 'one';", /TS2322/],
])('an example with %s fails', async (_, source, message) => {
  await expect(runProgram(source)).rejects.toThrow(message);
});
