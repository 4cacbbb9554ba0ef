import { setTimeout as sleep } from 'node:timers/promises';
import { digest } from 'canonkey';
import { describe, expect, test, vi } from 'vitest';
import { asLines, printed, save, shell, start } from './command.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });
const isLinux = process.platform === 'linux';

test.each([
  ['JSON Lines', '1\n', '2\n'],
  ['an array', '[\n1,', '2]'],
])('a result from %s comes before the input ends', async (_, first, rest) => {
  const { child, ended, seen } = start('canonkey', ['canonical']);
  child.stdin.write(first);
  await eventually(() => expect(seen()).toBe('1\n'));
  child.stdin.end(rest);
  expect(await ended).toEqual(printed(1, 2));
});

test('a result from CSV comes before the input ends', async () => {
  const { child, ended, seen } = start('canonkey', ['dedupe', '--csv']);
  child.stdin.write('a,b\n1,2\n');
  await eventually(() => expect(seen()).toBe('a,b\n1,2\n'));
  child.stdin.end('3,4');
  expect(await ended).toEqual(printed('a,b', '1,2', '3,4'));
});

test.each([
  ['a,b\\n"', /line 2: The row that starts here is longer than 33,554,432/],
  ['a', /line 1: The header is longer than 33,554,432/],
])('CSV that starts with %s and never ends is rejected at the limit', (opening, cause) => {
  const endless = `<(printf '${opening}'; tr '\\0' x < /dev/zero 2>&-)`;
  const stderr = expect.stringMatching(cause);
  expect(shell(`canonkey digest --csv < ${endless}`)).toEqual({ status: 1, stdout: '', stderr });
});

test('a bad record ends the command while its input is still open', async () => {
  const { child, ended } = start('canonkey', ['canonical']);
  child.stdin.write('1\n{\n');
  expect(await ended).toMatchObject({ status: 1, stdout: '1\n' });
});

test('a closed pipe ends it quietly, though its input has no end', () => {
  expect(shell('canonkey canonical < <(yes 1 2>&-) | head -n 2')).toEqual(printed(1, 1));
});

test.each(['x', ' ', '['])('an endless line of %j is rejected at the limit', (character) => {
  const endless = `<(echo 1; yes '${character.repeat(99)}' 2>&- | tr -d '\\n' 2>&-)`;
  const stderr = expect.stringMatching(/line 2, .* longer than 33,554,432 characters/);
  expect(shell(`canonkey canonical < ${endless}`)).toEqual({ status: 1, stdout: '1\n', stderr });
});

test('it stops reading while its output is not read, and then loses nothing', async () => {
  const { child, ended } = start('canonkey', ['canonical']);
  const chunk = asLines(Array(64).fill(`"${'x'.repeat(1000)}"`));
  const chunks = 300;
  let taken = 0;
  child.stdout.pause();
  const writing = (async () => {
    for (; taken < chunks; taken++) await new Promise((done) => child.stdin.write(chunk, done));
    child.stdin.end();
  })();
  await eventually(() => expect(child.stdout.readableLength).toBeGreaterThan(0));
  for (let before = -1; before !== taken; await sleep(300)) before = taken;
  expect(taken).toBeLessThan(chunks / 4);
  child.stdout.resume();
  await writing;
  const { status, stdout } = await ended;
  expect([status, stdout.length]).toEqual([0, chunks * chunk.length]);
});

test.each([
  ['JSON Lines', (rows) => asLines(rows)],
  ['an array', (rows) => `[\n${rows.join(',\n')}\n]`],
  ['CSV', (rows) => asLines(['id,a', ...rows.map((row) => row.replaceAll('"', ''))]), '--csv'],
])('%s of three times the size of its heap is read', (_, layOut, flag = '') => {
  const rows = Array.from({ length: 300_000 }, (_, id) => `{"id":${id},"a":"${'x'.repeat(300)}"}`);
  save('large.txt', layOut(rows));
  const script = `NODE_OPTIONS=--max-old-space-size=32 canonkey encode ${flag} -f large.txt | wc -l`;
  const { stdout, ...rest } = shell(script);
  expect({ lines: Number(stdout), ...rest }).toEqual({ lines: 300_000, status: 0, stderr: '' });
});

test.each([
  ['doubled quotes', `"${'""'.repeat(4e6)}"`, 'double'],
  ['backslash escapes', '\\n'.repeat(4e6), 'backslash'],
  ['escaped line breaks', '\\\n'.repeat(4e6), 'backslash'],
])('a cell of millions of %s is read in a small heap', (_, cell, quoting) => {
  save('cell.tsv', `a\tb\n1\t${cell}\n`);
  const script = `NODE_OPTIONS=--max-old-space-size=64 canonkey digest --quoting ${quoting} -f cell.tsv`;
  const b = (quoting === 'double' ? '"' : '\n').repeat(4e6);
  expect(shell(script)).toEqual(printed(digest({ a: '1', b })));
});

test.runIf(isLinux)('a full disk is a failure', () => {
  const stderr = 'canonkey: Cannot write the output: no space left on device.\n';
  expect(shell('canonkey digest 1 > /dev/full')).toEqual({ status: 1, stdout: '', stderr });
});

// `script` gives a command a terminal. These are the flags of the one in util-linux.
describe.runIf(isLinux)('on a terminal', () => {
  const onTerminal = (command) => start('script', ['-qec', command, '/dev/null']);

  test('it says that it is waiting, and answers each typed line at once', async () => {
    const { child, ended, seen } = onTerminal('canonkey canonical');
    await eventually(() => expect(seen()).toMatch(/End with Ctrl-D/));
    child.stdin.write('[1, 2.0]\n');
    await eventually(() => expect(seen()).toContain('[1,2]'));
    child.stdin.write('\x04');
    expect((await ended).status).toBe(0);
  });

  test('a long input shows progress, which is erased and never in the output', async () => {
    const slowly = 'until [ -e enough ]; do echo 1; sleep 0.1; done';
    const { ended, seen } = onTerminal(`${slowly} | canonkey dedupe > out.txt`);
    await eventually(() => expect(seen()).toMatch(/\d+ records, 0\.0 MB/));
    save('enough', '');
    const { status, stdout } = await ended;
    expect([status, stdout.slice(-4)]).toEqual([0, '\r\x1b[K']);
    expect(shell('cat out.txt')).toEqual(printed(1));
  });

  test('a file shows how much of it is done', async () => {
    save('long.jsonl', '1\n'.repeat(200_000));
    const slowly = 'until [ -e drain ]; do head -c 65536; sleep 0.3; done; cat';
    const { ended, seen } = onTerminal(`canonkey uuid -f long.jsonl | (${slowly}) > /dev/null`);
    await eventually(() => expect(seen()).toMatch(/[\d,]+ records, \d+%/));
    save('drain', '');
    expect((await ended).status).toBe(0);
  });
});

test('there is no progress where standard error is not a terminal', () => {
  expect(shell('(echo 1; sleep 2; echo 2) | canonkey canonical')).toEqual(printed(1, 2));
});

test.each([500, 50_000])('a file that fills up during %i results is a failure', (count) => {
  save('ids.csv', asLines(['id', ...Array(count).keys()]));
  const command = 'canonkey uuid --fields id --file ids.csv';
  expect(shell(`(ulimit -f 8; ${command} > out)`)).toEqual({
    status: 1,
    stdout: '',
    stderr: 'canonkey: Cannot write the output: file too large.\n',
  });
  expect(shell(`${command} > out; ${command} | cmp - out`)).toEqual(printed());
});
