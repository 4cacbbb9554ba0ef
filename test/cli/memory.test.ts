import { KeyError, KeySet } from 'canonkey';
import { expect, test } from 'vitest';
import { isFull } from '../../src/cli/memory.js';
import { canonkey, printed, save, shell } from './command.js';

test.runIf(process.platform === 'linux')('dedupe says how far it came in the memory it has', () => {
  // What Node reserves as it starts differs by hundreds of megabytes between its versions.
  const script = `fs.readFileSync("/proc/self/status", "utf8").match(/VmData:\\s*(\\d+)/)[1]`;
  const atStart = Number(shell(`'${process.execPath}' -p '${script}'`).stdout);
  const endless = `<(seq -f '"%09000.0f"' 1 1000000 2>&-)`;
  const { status, stdout, stderr } = shell(
    `(ulimit -c 0 -d ${atStart + 200_000}; canonkey dedupe --keep-going < ${endless}) | wc -l`,
  );
  const kept = Number(stdout);
  expect(kept).toBeGreaterThan(1000);
  expect([status, stderr.split('\n').length]).toEqual([1, 2]);
  expect(stderr).toContain(
    `record ${kept + 1}: dedupe has no memory for more than ${kept.toLocaleString('en')} distinct keys`,
  );
  expect(stderr).toMatch(/canonkey sha256 --append key.* sort -u/);
});

test('the way that the error names removes the same rows', () => {
  save('rows.csv', 'id,n\n1,a\n2,b\n1,c\n');
  const keyed = 'canonkey sha256 --append key --fields id -f rows.csv | tail -n +2';
  expect(shell(`${keyed} | sort -u -t, -k3,3 | cut -d, -f1,2 | sort`)).toEqual(
    printed('1,a', '2,b'),
  );
});

test('the set is full if an allocation fails, or if it refuses a key that is small enough', () => {
  const tooLarge = new KeyError('TOO_LARGE', 'No room.');
  expect(isFull(new RangeError('No room.'), new KeySet(), 'a')).toBe(true);
  expect(isFull(tooLarge, new KeySet(), 'a')).toBe(true);
  expect(isFull(tooLarge, new KeySet(), 'a'.repeat(2 ** 24))).toBe(false);
});

test('a key that is too large is one bad record, whatever its field is called', () => {
  const input = `{"KeySet":"${'a'.repeat(2 ** 24)}"}\n{"KeySet":1}\n`;
  expect(canonkey(['dedupe', '--keep-going'], input)).toEqual({
    status: 1,
    stdout: '{"KeySet":1}\n',
    stderr: expect.stringMatching(/line 1.*16 MiB/),
  });
});
