import { KeyError } from 'canonkey';
import { expect, test } from 'vitest';
import { keyAdder, OutOfMemory } from '../../src/cli/memory.js';
import { Block } from '../../src/codec/block.js';
import { ByteTable } from '../../src/collections/byte-table.js';
import { canonkey, printed, save, shell } from './command.js';

test.runIf(process.platform === 'linux').each([
  ['long records', `seq -f '"%09000.0f"' 1 1000000`, ''],
  [
    'short records with long keys',
    `seq -f '{"n":%.0fe9999}' 1 1000000`,
    '--fields n --types n=decimal',
  ],
])('dedupe says how far it came in the memory it has, on %s', (_, records, flags) => {
  // What Node reserves as it starts differs by hundreds of megabytes between its versions.
  const script = `fs.readFileSync("/proc/self/status", "utf8").match(/VmData:\\s*(\\d+)/)[1]`;
  const atStart = Number(shell(`'${process.execPath}' -p '${script}'`).stdout);
  const endless = `<(${records} 2>&-)`;
  const { status, stdout, stderr } = shell(
    `(ulimit -c 0 -d ${atStart + 200_000}; canonkey dedupe --keep-going ${flags} < ${endless}) | wc -l`,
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

test.each([new RangeError('No room.'), new KeyError('TOO_LARGE', 'No room.')])(
  'a table that fails with %o is out of memory',
  (error) => {
    const table = new ByteTable();
    table.records.append = () => {
      throw error;
    };
    expect(() => keyAdder(table)(new Block(8), 1)).toThrow(OutOfMemory);
  },
);

test('a key that is too large is one bad record, whatever its field is called', () => {
  const input = `{"KeySet":"${'a'.repeat(2 ** 24)}"}\n{"KeySet":1}\n`;
  expect(canonkey(['dedupe', '--keep-going'], input)).toEqual({
    status: 1,
    stdout: '{"KeySet":1}\n',
    stderr: expect.stringMatching(/line 1.*16 MiB/),
  });
});
