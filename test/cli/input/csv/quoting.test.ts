import { canonicalize, encode } from 'canonkey';
import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { readCsv } from '../../in-process.js';

const run = (line, input) => readCsv(line.split(' '), input);
const gives = (...lines) => ({ lines, problems: [] });

describe('--quoting', () => {
  const input = 'a\tb\n"x"\tp\\\\q\\tr\\n\n';

  test('backslash reads escapes and null, and leaves quotes alone', () => {
    expect(run('canonical --quoting backslash', `${input}\\N\t\\\\N\n`)).toEqual(
      gives(canonicalize({ a: '"x"', b: 'p\\q\tr\n' }), canonicalize({ a: null, b: '\\N' })),
    );
    expect(run('canonical --quoting backslash', 'a\tb\nC:\\x\t1').problems).toEqual([
      expect.stringMatching(/^2: In column "a": "\\\\x" is not an escape/),
    ]);
  });

  test('none takes every character as it is', () => {
    expect(run('canonical --quoting none', input)).toEqual(
      gives(canonicalize({ a: '"x"', b: 'p\\\\q\\tr\\n' })),
    );
  });

  test('is suggested once where a tab-separated key seems to have escapes', () => {
    const key = canonicalize({ a: 'x', b: 'p\\\\q\\tr\\n' });
    const twice = input + input.slice(4);
    const problems = [expect.stringMatching(/^2: .*pass --quoting backslash/)];
    expect(run('canonical', twice)).toEqual({ lines: [key, key], problems });
    expect(run('canonical --quoting double', twice)).toEqual(gives(key, key));
  });
});

describe('nothing that --append adds starts a formula', () => {
  const FORMULA = /^(?!-\d+$)\s*[=+\-@]/;
  const text = fc.string({ unit: fc.constantFrom(...'=+-@1",;\t\r\n\\ÿ\uffff😀'), minLength: 1 });
  const commands = ['encode', 'canonical', 'digest', 'digest --int64', 'sha256', 'uuid', 'decode'];

  test.each(commands)('%s', (command) => {
    const property = fc.property(text, fc.constantFrom(...',;\t'), (value, delimiter) => {
      const cells = ['x', command === 'decode' ? encode(value) : value];
      const input = Papa.unparse([['n', 'a'], cells], { delimiter });
      const { lines } = run(`${command} --fields a --append key --quoting double`, input);
      const [, row] = Papa.parse(lines.join('\n'), { delimiter, newline: '\n' }).data;
      expect(row).toEqual([...cells, ...run(`${command} --fields a`, input).lines]);
      expect(row[2]).not.toMatch(FORMULA);
    });
    fc.assert(property);
  });

  test.each(['=1+1', '+a', '-a', '@a', ' =a', '\t=a', '＝a'])('the name %j is rejected', (name) => {
    expect(() => readCsv(['digest', `--append=${name}`], 'a,b\n')).toThrow(/as a formula/);
  });

  test('a name with the delimiter stays one cell', () => {
    expect(run('digest --append k,=1', 'a,b\n')).toEqual(gives('a,b,"k,=1"'));
    expect(() => run('digest --append k,=1 --quoting none', 'a,b\n')).toThrow(/needs quotes/);
  });

  test.each([
    ['canonical --fields a', 'x,=1'],
    ['decode --fields a', encode('=1')],
  ])('without quotes, %s rejects a result that a spreadsheet would change', (command, cell) => {
    const delimiter = cell.includes(',') ? ':' : ',';
    const input = `a${delimiter}b\n${cell}${delimiter}1`;
    const { problems } = run(
      `${command} --append k --quoting none --delimiter ${delimiter}`,
      input,
    );
    expect(problems).toEqual([expect.stringMatching(/^2: .*needs quotes/)]);
  });
});

test.each(['a,b', 'a, b'])(
  'a space inside quotes gets no warning under the header %s',
  (header) => {
    expect(readCsv(['canonical'], `${header}\n1," ""b"""\n`)).toEqual({
      lines: ['{"a":"1","b":" \\"b\\""}'],
      problems: [],
    });
  },
);

test('--quoting backslash reads the escapes of the header', () => {
  const keyOf = (...flags) =>
    readCsv(['canonical', '--quoting', 'backslash', ...flags], 'a\\\\b\tc\\td\te\\x\n1\t2\t3\n')
      .lines;
  expect(keyOf()).toEqual([JSON.stringify({ 'a\\b': '1', 'c\td': '2', 'e\\x': '3' })]);
  expect(keyOf('--paths', 'n=a\\b')).toEqual(['{"n":"1"}']);
  expect(keyOf('--paths', 'n=a\\\\b')).toEqual(['{"n":"1"}']);
});
