import { canonicalize } from 'canonkey';
import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { readCsv } from '../../in-process.js';
import { chunkSizes, ENCODINGS } from '../pieces.js';

const cell = fc.string({ unit: fc.constantFrom(...'a0 ,;|\t"\r\né😀\ufeff'), maxLength: 4 });
const rows = fc.array(fc.tuple(cell, cell, cell).filter((cells) => cells.join('') !== ''));
const saving = fc.record({
  delimiter: fc.constantFrom(...',;|\t'),
  lineEnds: fc.subarray(['\n', '\r\n', '\r'], { minLength: 1 }),
  encoding: fc.constantFrom(...Object.values(ENCODINGS)),
  mark: fc.constantFrom('', '\ufeff'),
  above: fc.subarray(['sep=,', '', 'Sales,,', ',,']),
  between: fc.subarray(['', ',,', ' ']),
  header: fc.constantFrom('a,b,c', ' A ,b, C', '"a","B","c"'),
  quotesAll: fc.boolean(),
  endsInBreak: fc.boolean(),
});

test('every way to save a table gives its cells, and dedupe prints its rows as they came', () => {
  const property = fc.property(rows, saving, chunkSizes, (table, saved, sizes) => {
    const { delimiter, lineEnds } = saved;
    const fixed = (line) => line.replaceAll(',', delimiter);
    const write = (text) =>
      saved.quotesAll || /["\r\n]/.test(text) || text.includes(delimiter)
        ? `"${text.replaceAll('"', '""')}"`
        : text;
    const written = table.map((cells) => cells.map(write).join(delimiter));
    const lines = [
      ...[...saved.above, saved.header].map(fixed),
      ...written.flatMap((row) => [...saved.between.map(fixed), row]),
      ...(saved.endsInBreak ? [''] : []),
    ];
    const text = lines.reduce((all, line, i) => all + lineEnds[i % lineEnds.length] + line);
    const bytes = saved.encoding(saved.mark + text);
    const problems = [
      ...(saved.above.includes('Sales,,') ? [expect.stringMatching(/1 row .* as a title/)] : []),
      ...(saved.between.includes(',,') && table.length > 0
        ? [expect.stringMatching(`Left out ${table.length} rows? .* empty cells`)]
        : []),
    ];
    expect(
      readCsv(['canonical', '--fields', 'c,a,b', '--quoting', 'double'], bytes, sizes),
    ).toEqual({
      lines: table.map(([a, b, c]) => canonicalize({ a, b, c })),
      problems,
    });
    expect(readCsv(['dedupe', '--quoting', 'double'], bytes, sizes)).toEqual({
      lines: [fixed(saved.header), ...new Set(written)],
      problems,
    });
  });
  fc.assert(property);
});

test('any text has the cells that Papa Parse finds in it, or bad quotes for both', () => {
  const text = fc.string({ unit: fc.constantFrom('a', ' ', ',', '"', '\n', ',"', '",', '"\n') });
  const property = fc.property(text, chunkSizes, (body, sizes) => {
    const input = `a,b\n${body}\n`;
    const { data, errors } = Papa.parse(input, { delimiter: ',', newline: '\n' });
    const flags = ['--keep-going', '--keep-empty', '--quoting', 'double'];
    const { lines, problems } = readCsv(['canonical', ...flags], input, sizes);
    expect(problems.some((problem) => problem.includes('A quoted cell'))).toBe(errors.length > 0);
    const pairs = data.slice(1).filter((cells) => cells.length === 2);
    if (errors.length === 0) expect(lines).toEqual(pairs.map(([a, b]) => canonicalize({ a, b })));
  });
  fc.assert(property, { numRuns: 1000 });
});

describe.each([1, 4, 65_536])('in chunks of %i bytes', (size) => {
  const read = (input, ...flags) => readCsv(['dedupe', '--keep-going', ...flags], input, [size]);

  test.each([
    ['1\n', /^2: The row has 1 cell, but the header on line 1 has 2/],
    ['1,2,\n', /^2: The row has 3 cells/],
    ['\r\n"x\r\ny\rz"\r\n', /^3: The row has 1 cell/],
    ['"say "hi" there",2\n', /^2: A quoted cell/],
    ['1,"a" b\n', /^2: A quoted cell/],
    ['"x"y,"2"\r\n', /^2: A quoted cell/],
    ['"x\ny","a" b\n', /^2: A quoted cell.* The row has the lines 2 to 3/],
  ])('the bad row %j is reported, and the next is read', (row, cause) => {
    expect(read(`a,b\n${row}3,4\n`)).toEqual({
      lines: ['a,b', '3,4'],
      problems: [expect.stringMatching(cause)],
    });
  });

  test.each(['"x,2\n3,4\n', '"x"y,"2\n3,4\n"\n', '"x,2\n3,"4"\n5,6\n', '1,"x'])(
    'nothing is read after the open quote in %j',
    (rest) => {
      expect(read(`a,b\n"0\n0",0\n${rest}`)).toEqual({
        lines: ['a,b', '"0\n0",0'],
        problems: [expect.stringMatching(/^4: A quoted cell in this row is not closed/)],
      });
    },
  );

  test('a quote inside a cell is plain text', () => {
    expect(read('a,b\n5" disk,2\n"5"" disk",2\n').lines).toEqual(['a,b', '5" disk,2']);
  });

  test('bad bytes are reported with their line, also inside quotes', () => {
    expect(read(Buffer.from('a,b\r\n1,"x\r\nyé"\r\n3,4', 'latin1'))).toEqual({
      lines: ['a,b', '3,4'],
      problems: [expect.stringMatching(/^3:2: The bytes here are not valid UTF-8/)],
    });
  });

  test('with backslashes, a carriage return ends a line only if it ends the first', () => {
    const keys = (input) => readCsv(['canonical', '--quoting', 'backslash'], input, [size]).lines;
    expect(keys('a\tb\n1\r2\tx\r\n')).toEqual(['{"a":"1\\r2","b":"x\\r"}']);
    expect(keys('a\tb\r\n1\tx\r\n')).toEqual(['{"a":"1","b":"x"}']);
    expect(keys('a\tb\r1\tx\r')).toEqual(['{"a":"1","b":"x"}']);
  });

  test('a backslash before a real tab or line break keeps it in the cell', () => {
    const input = 'a\tb\n1\\\t2\tx\\\ny\\\\\n\\\\\t\\\n\nbad\n3\t\\\n';
    expect(readCsv(['canonical', '--quoting', 'backslash', '--keep-going'], input, [size])).toEqual(
      {
        lines: [canonicalize({ a: '1\t2', b: 'x\ny\\' }), canonicalize({ a: '\\', b: '\n' })],
        problems: [
          expect.stringMatching(/^6: The row has 1 cell/),
          expect.stringMatching(/^7: The input ends after a backslash/),
        ],
      },
    );
  });
});

test('a quoted cell of many chunks is read whole', () => {
  const a = 'x\n'.repeat(200_000);
  expect(readCsv(['canonical'], `a,b\n"${a}",1\n2,3\n`, [4096]).lines).toEqual([
    canonicalize({ a, b: '1' }),
    '{"a":"2","b":"3"}',
  ]);
});
