import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCsv, runCsv } from '../../in-process.js';
import { chunkSizes } from '../pieces.js';

const read = (line, input) => readCsv(line.split(' '), input);
const gives = (...lines) => ({ lines, problems: [] });

describe('a row of empty cells', () => {
  test('is a record if a cell is in quotes', () => {
    expect(read('dedupe', 'email\na1\n""\nb2\n""\n')).toEqual(gives('email', 'a1', '""', 'b2'));
    expect(read('canonical --append k', 'a\n""\n')).toEqual(gives('a,k', '"","{""a"":""""}"'));
    expect(read('canonical', 'a,b\n"",\n')).toEqual(gives('{"a":"","b":""}'));
  });

  test('is otherwise counted in one warning, whose option keeps it', () => {
    const input = `a,b\n${',\n'.repeat(7)}\n1,2\n`;
    expect(read('canonical --null=', input)).toEqual({
      lines: ['{"a":"1","b":"2"}'],
      problems: [expect.stringMatching(/7 rows \(lines 2, 3, 4, 5, 6 and 2 more\).* --keep-empty/)],
    });
    expect(read('canonical --null= --keep-empty', input)).toEqual(
      gives(...Array(7).fill('{"a":null,"b":null}'), '{"a":"1","b":"2"}'),
    );
  });

  test('that is not as wide as the header is no record', () => {
    const input = 'a,b,c\n,\n""\n';
    expect(read('digest', input).problems).toEqual([expect.stringMatching(/Left out 2 rows/)]);
    expect(read('digest --keep-empty', input).problems).toEqual([
      expect.stringMatching(/has 2 cells/),
    ]);
  });

  test('that is not as wide as the header gets advice that keeps it', () => {
    expect(read('canonical', 'a,b\n,,\n').problems).toEqual([
      expect.stringMatching(/give them 2 cells and pass --keep-empty/),
    ]);
    expect(read('canonical', 'a\n,\n').problems).toEqual([expect.stringMatching(/--delimiter.$/)]);
    expect(read('canonical --delimiter ;', 'a\n,\n')).toEqual(gives('{"a":","}'));
  });

  test('is a blank line in a file of one column', () => {
    expect(read('canonical', 'a\n\n1\n\n\n')).toEqual({
      lines: ['{"a":"1"}'],
      problems: [expect.stringMatching(/^2: Left out 1 row \(line 2\).* NULL .* --keep-empty/)],
    });
    expect(read('canonical', 'a\n1\n\n')).toEqual(gives('{"a":"1"}'));
    expect(read('canonical --keep-empty', 'a\n\n1\n')).toEqual(gives('{"a":""}', '{"a":"1"}'));
  });

  test('is reported also if a bad row ends the command', () => {
    expect(read('digest', 'a,b\n,\n1\n').problems).toEqual([
      expect.stringMatching(/^2: Left out 1 row/),
      expect.stringMatching(/^3: The row has 1 cell/),
    ]);
  });
});

describe('lines inside quotes', () => {
  test.each([
    [['id\tn', '1\t"big', '2\tx', '1\t5"'], 'lines 2 to 4'],
    [['id\tn', '"1\tbig', '', '2"\tx'], 'lines 2 to 4'],
    [['id\t"n', '1\tx', '2\t5"'], 'lines 1 to 3'],
    [['id,n', '1,"big', '2,5"'], 'lines 2 to 3'],
  ])('that look like rows, as in %j, get a warning whose options settle it', (rows, named) => {
    const input = rows.join('\n');
    const { lines, problems } = read('dedupe', input);
    expect(problems).toEqual([expect.stringMatching(`\\(${named}\\).* --quoting none`)]);
    expect(read('dedupe --quoting double', input)).toEqual(gives(...lines));
    expect(read('dedupe --quoting none', input)).toEqual(gives(...rows.filter(Boolean)));
  });

  test.each([
    'a,b,c\n1,"Hello, Bob\n\nBye",2\n2,x,"p\nq"',
    'id,address\n1,"12 Main St\nSpringfield, IL"\n',
    'address\n"12 Main St\nSpringfield"\n',
  ])('that are ordinary text, as in %j, get none', (input) => {
    expect(read('digest', input).problems).toEqual([]);
  });
});

describe('--header-line 0', () => {
  test.each([
    [
      'canonical',
      '1;a,b\n2;\n',
      ['{"column1":"1","column2":"a,b"}', '{"column1":"2","column2":""}'],
    ],
    ['canonical --paths id=column2 --types id=int', '\nx,7\n', ['{"id":7}']],
    ['canonical', 'sep=:\n1:2', ['{"column1":"1","column2":"2"}']],
    ['canonical --keep-empty', '\na\n', ['{"column1":""}', '{"column1":"a"}']],
    ['dedupe', 'a,b\na,b\nc,d', ['a,b', 'c,d']],
    ['encode --append k --fields column1', '1,2', ['1,2,eyJjb2x1bW4xIjoiMSJ9']],
    ['dedupe', '\n', []],
  ])('with %s reads %j', (line, input, lines) => {
    expect(read(`${line} --header-line 0`, input)).toEqual(gives(...lines));
  });

  test.each([
    ['digest --fields id', 'id,b', /no column "id"\. It has "column1", "column2"\./],
    ['digest', '1,2\n3,4,5', /^2: The row has 3 cells, but the first row, on line 1, has 2/],
  ])('with %s refuses %j', (line, input, cause) => {
    expect(read(`${line} --header-line 0`, input).problems).toEqual([expect.stringMatching(cause)]);
  });
});

test.each(['1, "Lee, Ann"', '1, "Lee"'])('the space before the quote in %s is named', (row) => {
  expect(read('digest', `id,name\n${row}`).problems).toEqual([
    expect.stringMatching(/^2: .*take out the space before the quote/),
  ]);
  expect(read('digest', `id,name\n${row.replace(' "', '"')}`).problems).toEqual([]);
});

describe('every line with data is printed or named', () => {
  // "#" becomes the number of its line, so that a line can be found in the output.
  const cell = fc.constantFrom('a', 'b', '', '', '""', '#', '#', '#', '"#"', '"#', '#"', '"#" x');
  const file = fc.record({
    rows: fc.array(fc.oneof(fc.array(cell, { maxLength: 3 }), fc.tuple(cell, cell)), {
      maxLength: 12,
    }),
    header: fc.constantFrom([], ['a'], ['a', 'b'], ['a', ''], ['a', 'b', 'c']),
    headerAt: fc.nat(8),
    delimiter: fc.constantFrom(...',;\t'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  });
  const options = fc.subarray([
    ['--fields', 'a'],
    ['--fields', 'b'],
    ['--quoting', 'none'],
    ['--keep-empty'],
  ]);

  /** The lines that a problem names, and how many more rows it counts. */
  function namedBy(problem) {
    const list = /\(lines? (.*?)\)|has the lines (\d+ to \d+)/.exec(problem);
    const [named, more = 0] = (list?.[1] ?? list?.[2] ?? problem.split(':')[0]).split(
      / and | more/,
    );
    const lines = named.split(', ').flatMap((range) => {
      const [first, last = first] = range.split(' to ').map(Number);
      return Array.from({ length: last - first + 1 }, (_, index) => first + index);
    });
    return { lines, more: Number(more) };
  }

  test('in generated files', () => {
    const seen = { title: 0, empty: 0, joined: 0, printed: 0 };
    const property = fc.property(file, options, chunkSizes, (made, flags, sizes) => {
      const rows = made.rows.toSpliced(made.headerAt, 0, made.header);
      const written = rows.map((cells, i) =>
        cells.join(made.delimiter).replaceAll('#', `n${i + 1}`),
      );
      const args = ['digest', '--append', 'key', '--keep-going', ...flags.flat()];
      const input = written.join(made.lineEnd);
      const { lines, problems, hasStopped } = runCsv(args, input, sizes);
      expect(runCsv(args, input)).toEqual({ lines, problems, hasStopped });

      // An error that ends the command stands for the rest, and before any output for all.
      const stop = lines.length > 0 ? Number.parseInt(problems.at(-1), 10) : 1;
      const lastLine = hasStopped ? stop - 1 : written.length;
      const printed = lines.flatMap((row) =>
        row.replace(/.(key|[\da-f]{16})$/, '').split(/\r\n?|\n/),
      );
      const total = printed.length;
      const reports = problems
        .filter((one) => !/repeats the header|like rows|rows evenly/.test(one))
        .map(namedBy);
      const counts = reports.filter(({ more }) => more > 0);
      const lost = [];
      for (const [index, line] of written.slice(0, lastLine).entries()) {
        if (reports.some((report) => report.lines.includes(index + 1))) continue;
        if (line === printed[0]) printed.shift();
        // Above the header, a line of delimiters is a blank row of the spreadsheet.
        else if (printed.length < total ? /\S/.test(line) : /\w/.test(line)) lost.push(index + 1);
      }
      // Only the rows after those that a warning names may be left to its count.
      const firstCounted = Math.min(...counts.map((report) => report.lines.at(-1)));
      expect(lost.filter((line) => line < firstCounted)).toEqual([]);
      if (flags.flat().includes('none')) {
        expect(lost.length).toBeLessThanOrEqual(counts.reduce((sum, { more }) => sum + more, 0));
      }
      expect(printed).toEqual([]);

      for (const problem of problems) {
        if (/as a title.*--header-line/.test(problem)) seen.title++;
        if (/empty cells.*--keep-empty/.test(problem)) seen.empty++;
        if (/like rows.*--quoting none/.test(problem)) seen.joined++;
      }
      if (lines.length > 1) seen.printed++;
    });
    fc.assert(property, { numRuns: 3000 });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
  });
});
