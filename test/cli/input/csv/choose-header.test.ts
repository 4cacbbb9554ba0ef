import { describe, expect, test } from 'vitest';
import { readCsv } from '../../in-process.js';

const titleOf = (length, padding) =>
  Array.from({ length }, (_, line) => `Title ${line}${padding}\n`).join('');

describe.each([1, 65_536])('in chunks of %i bytes', (size) => {
  const read = (input, flags, file) =>
    readCsv(['canonical', ...flags.split(' ').filter(Boolean)], input, [size], file);

  test.each([
    ['"sep=:"\r\na:b,c\r\n1:2', '', '{"a":"1","b,c":"2"}'],
    ['sep=,\na;b\n1;2', '--delimiter ;', '{"a":"1","b":"2"}'],
    ['a;b, net;c\n1;2,5;3', '--fields a,c', '{"a":"1","c":"3"}'],
    ['a\tb,c\n1\t2', '--delimiter tab', '{"a":"1","b,c":"2"}'],
    ['a\tb,c\n1\t2', '', '{"a":"1","b,c":"2"}', 'export.TSV'],
    ['"a\nb",c\n1,2', '', '{"a\\nb":"1","c":"2"}'],
    ['id,note,note\n1,x,y', '--fields id', '{"id":"1"}'],
    ['Account,123\nid\n7', '--fields id --header-line 2', '{"id":"7"}'],
    ['Account,123\nid\n7', '--header-line 2', '{"id":"7"}'],
    ['"Open quote\r\nsep=:\ra:b\n1:2', '--header-line 3', '{"a":"1","b":"2"}'],
    [`${'a,b\n'.repeat(70)}1,2`, '--header-line 70', '{"a":"1","b":"2"}'],
    [Buffer.from('Café\na,b\n1,2', 'latin1'), '--header-line 2', '{"a":"1","b":"2"}'],
    ['a,"b\nc"\n1,2', '--header-line 1', '{"a":"1","b\\nc":"2"}'],
    ['a\nx;y', '--header-line 1', '{"a":"x;y"}'],
    ['a;\n1;x', '--header-line 1', '{"a":"1","column2":"x"}'],
    ['a,b,,\n1,2,,', '--header-line 1', '{"a":"1","b":"2"}'],
    ['__proto__,\n1,2', '--header-line 1 --types column2=int', '{"__proto__":"1","column2":2}'],
    [',a\n,1', '--header-line 1 --fields column1', '{"column1":""}'],
    ['\temail\n0\tann\n', '--fields email', '{"email":"ann"}', 'export.csv'],
    ['id,ZIP; 5 digits\n1,2', '', '{"ZIP; 5 digits":"2","id":"1"}'],
    ['id;price, net\n1;2', '--header-line 1', '{"id":"1","price, net":"2"}'],
    ['a\n007', '', '{"a":"007"}'],
    ['a;\n1;', '--fields a', '{"a":"1"}'],
    ['a,b,,\n1,2,,', '', '{"a":"1","b":"2"}'],
    [',a\n0,1', '--fields a', '{"a":"1"}'],
    ['ID,id\n1,2', '--fields id', '{"id":"2"}'],
    ['ID,id\n1,2', '--types ID=int', '{"ID":1,"id":"2"}'],
    ['a,A\n1,2', '--fields A,a', '{"A":"2","a":"1"}'],
    ['CAFE\u0301,b\n1,2', '--fields café', '{"café":"1"}'],
    ['user_id,a.b\n1,2', '--paths id=user_id,a.b --types id=int', '{"a.b":"2","id":1}'],
    ['__proto__,N\n1,2', '--types n=int', '{"N":2,"__proto__":"1"}'],
    ['$:bigint,b\n1,2', '--fields $:bigint', '{"$$:bigint":"1"}'],
  ])('%j with "%s" gives %s', (input, flags, key, file) => {
    expect(read(input, flags, file)).toEqual({ lines: [key], problems: [] });
  });

  test.each([
    ['Sales, March\nMade by: Ann\na;b\n1;2', '--fields a,b', '{"a":"1","b":"2"}', 'lines 1, 2', 3],
    ['Sales\na|b\n1|2', '--fields a', '{"a":"1"}', 'line 1', 2],
    ['A\n\na;b\n1;2', '--fields a', '{"a":"1"}', 'line 1', 3],
    ['A\nBy Ann\n\na;b\n1;2', '--fields a', '{"a":"1"}', 'lines 1, 2', 4],
    ['Sales\n\na,b,\n1,2,', '', '{"a":"1","b":"2"}', 'line 1', 3],
    ['Sales\n\n A \nx;y', '--fields a', '{"a":"x;y"}', 'line 1', 3],
    ['"Sales\nMarch",\na,b\n1,2', '', '{"a":"1","b":"2"}', 'lines 1 to 2', 3],
    [`${'x\n'.repeat(9)}a,b\n1,2`, '--fields a', '{"a":"1"}', 'lines 1, 2, 3, 4, 5 and 4 more', 10],
  ])('%j with "%s" gives %s, and names its title: %s', (input, flags, key, title, line) => {
    const { lines, problems } = read(input, flags);
    expect([lines, problems]).toEqual([[key], [expect.stringContaining(`(${title}) as a title`)]]);
    const [, advice] = /To hide this warning, pass (.*)\.$/.exec(problems[0]);
    expect(advice).toBe(`--header-line ${line}`);
    expect(read(input, `${flags} ${advice}`)).toEqual({ lines, problems: [] });
  });

  test('rows that were taken for a title are kept with the option that the warning names', () => {
    const rows = ['email,', 'a1,', 'b2,bounced', 'c3,', 'b2,', 'a1,'];
    const dedupe = (...flags) => readCsv(['dedupe', ...flags], rows.join('\n'), [size]);
    const [, ...advice] = /If line 1 is the header, pass (\S+) (\d+)/.exec(dedupe().problems[0]);
    expect(dedupe(...advice)).toEqual({ lines: rows.slice(0, -1), problems: [] });
  });

  test.each([
    ['Sales\na;b\n1;2', '--fields a,c', /^2: The header has no column "c"\. It has "a", "b"\./],
    ['kind,value\nemail,x\n1,2', '--fields email', /^1: The header has no column "email"/],
    ['a:b\n1:2', '--fields a', /^1: .*It has "a:b"\. Check the names and --delimiter/],
    ['a,A,a\n1,2,3', '--fields a', /^1: The column "a" is repeated, as columns 1 and 3/],
    ['Id,ID\n1,2', '--fields id', /^1: The column "id" could be "Id" or "ID"\. Spell it/],
    ['\na,b, b\n1,2,3', '', /^2: The column "b" is repeated, as columns 2 and 3/],
    ['a,b\n1,2', '--types c=int', /^1: The header has no column "c"/],
    ['a,b;c\n1,2;3', '', /^1: The delimiter of this header could be "," or ";"/],
    ['Sales\na;b\n1;2', '', /^1: The header could be this line or line 2.*--header-line 2/],
    ['Sales\nBy Ann\na;b\n1;2', '', /^1: The header could be this line or line 3/],
    ['tag\nred\ntag|x', '--fields tag', /^1: The header could be this line or line 3/],
    ['Made,today\na,b,c', '', /^2: .*If line 1 is a title, name the header with --header-line/],
    ['price\n1,5', '--fields price', /^2: The row has 2 cells.*--delimiter/],
    [
      `${'T,\n'.repeat(4)}a,b\n1,2`,
      '--keep-empty --types b=int',
      /^1: The header has no column "b".* --header-line/,
    ],
    [
      'a,,b\n1,2,3',
      '',
      /^2: Column 2 has a value, but no name on line 1\. If line 1 is the header/,
    ],
    ['Account,123\nid\n7', '', /^2: The row has 1 cell.*--header-line/],
    ['id;"a "b" c"\n1;2', '', /^1: A quoted cell/],
    ['kind,unit\nuser,day\n1,2', '--fields user,day --header-line 1', /^1: .*no column "user" or/],
    ['a,b;c\n1,2;3', '--header-line 1', /^1: The delimiter of this header could be/],
    ['column2,\n1,2', '--header-line 1', /^1: The column "column2" is repeated/],
    // The search ends at the 50th row of any delimiter, though with ";" these lines are one row.
    [`x;"${'y\n'.repeat(60)}"\na;b\n1;2\n`, '--fields a,b', /^1: The header has no column "a" or/],
    ['Sales\n\na,b', '--header-line 2', /^2: This line is blank/],
    ['a,b\n1,2\n', '--header-line 3', /^2: The input ends here, before --header-line 3/],
    ['"a,b\n1,2', '--fields a', /^1: A quoted cell/],
    [Buffer.from('café,b\n1,2', 'latin1'), '--fields café', /^1:4: .*--encoding/],
    [Buffer.from('a,café\n1,2', 'latin1'), '--fields a', /^1:6: .*--encoding/],
  ])('%j with "%s" is rejected', (input, flags, cause) => {
    expect(read(input, flags)).toEqual({ lines: [], problems: [expect.stringMatching(cause)] });
  });

  test.each(['', '\r\n \n', ';;\n', 'sep=;\n', 'a,b', 'a\n'])('%j has no records', (input) => {
    expect(read(input, '--fields a')).toEqual({ lines: [], problems: [] });
  });

  test('a line of other delimiters is text, and is printed or named', () => {
    expect(read('|\nx\n', '')).toEqual({ lines: ['{"|":"x"}'], problems: [] });
    expect(read('a\n1\n;\n2\nx|y\n', '').lines).toHaveLength(4);
    expect(read(';;\na,b\n1,2\n', '--fields a')).toEqual({
      lines: ['{"a":"1"}'],
      problems: [expect.stringMatching(/^1: .* Left out 1 row/)],
    });
  });

  test.each([
    ['email;\nann;\n', '--delimiter ";"'],
    ['a,b\t\n1,2\t\n', '--delimiter tab'],
    [`${titleOf(6, ';')}a;b\n1;2\n`, '--delimiter ";"'],
    [`${titleOf(6, '')}a|b\n1|2\n3|4\nEnd\n5|6`, '--delimiter "|"'],
  ])('%j gets a warning that names %s', (input, option) => {
    const { lines, problems } = read(input, '');
    expect(problems).toEqual([
      expect.stringContaining(`If that is the delimiter, pass ${option}.`),
    ]);
    expect(read(input, '--delimiter ,')).toEqual({ lines, problems: [] });
  });

  test('the error under a long title names the line below the title first', () => {
    const { problems } = read(`${titleOf(4, ',')}a,b\n1,2\n`, '--keep-going');
    expect(problems.map((one) => /--header-line \d+/.exec(one)[0])).toEqual(
      Array(2).fill('--header-line 5'),
    );
  });

  test('the warning for a mistyped name says first that line 1 lacks it', () => {
    expect(read('mail\nemail\nann', '--fields email').problems).toEqual([
      expect.stringMatching(/^1: Line 1 has no column "email"\. .* its names, which are "mail"\./),
    ]);
  });

  test('any number of empty rows may come before the header', () => {
    const input = `${';;\n'.repeat(60)}a;b;c\n1;2;3\n`;
    expect(read(input, '--fields a')).toEqual({ lines: ['{"a":"1"}'], problems: [] });
  });

  test.each([',', '\t'])('--header-line may name a line of only %j', (delimiter) => {
    expect(read(`${delimiter}\n1${delimiter}2\n`, '--header-line 1')).toEqual({
      lines: ['{"column1":"1","column2":"2"}'],
      problems: [],
    });
  });

  test('a space after each delimiter stays in the key, with one warning', () => {
    const lines = ['{"b":" x"}', '{"b":" y"}'];
    const problems = [expect.stringMatching(/^2: .*that space is part of the key/)];
    expect(read('a, b\n1, x\n2, y', '--fields b')).toEqual({ lines, problems });
    expect(read('a, b\n1, x\n2, y', '--fields b --delimiter ,')).toEqual({ lines, problems: [] });
  });

  test.each(['', '\ufeff'])('the header of a joined file gets one warning', (mark) => {
    const file = `${mark}a,b\r\n1,2\r\n`;
    expect(read(file.repeat(3), '--fields b')).toEqual({
      lines: ['2', 'b', '2', 'b', '2'].map((b) => JSON.stringify({ b })),
      problems: [expect.stringMatching(/^3: This row repeats the header/)],
    });
  });

  test('a single column that is longer than the search for a header is read whole', () => {
    const cells = Array.from({ length: 80 }, (_, index) => String(index));
    const { lines } = read(['a', ...cells].join('\r\n'), '--fields a');
    expect(lines).toEqual(cells.map((a) => JSON.stringify({ a })));
  });
});
