// In a `console` block, a line that starts with "$ " is a command, and the lines up to the next
// one are its output. `$ cat NAME` shows a file, which the test saves for the commands after it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TYPE_NAMES } from '../../src/declaration/type-names.js';
import { blocksOf, root } from '../support/examples.js';
import { canonkey, save, shell } from './command.js';

const REFERENCE = 'docs/reference/cli.md';

test.each([
  ['docs/guides/cli.md', 6],
  [REFERENCE, 6],
  ['docs/versions.md', 2],
])('each example prints what %s shows', (page, atLeast) => {
  const examples = blocksOf(page, 'console')
    .flatMap((block) => block.split(/^\$ /m).slice(1))
    .map((example) => /^(.*?)\n(.*)$/s.exec(example).slice(1));
  expect(examples.length).toBeGreaterThanOrEqual(atLeast);
  for (const [command, shown] of examples) {
    const file = /^cat (\S+)$/.exec(command)?.[1];
    if (file) save(file, shown);
    else expect(shell(`exec 2>&1; ${command}`).stdout, command).toBe(shown);
  }
});

test('the reference has a row for every command, option and type', () => {
  const page = readFileSync(join(root, REFERENCE), 'utf8');
  const names = canonkey(['--help']).stdout.match(/--[\w-]+|(?<=^ {2})\w+(?= {2})/gm);
  expect(names).toEqual(expect.arrayContaining(['dedupe', '--int64', '--keep-going']));
  expect([...names, ...TYPE_NAMES].filter((name) => !page.includes(`\n| \`${name}`))).toEqual([]);
});
