import { digestInt64, encode } from 'canonkey';
import { describe, expect, test } from 'vitest';
import { canonkey, printed, save, shell } from './command.js';

test('a key column is added to a CSV file, with the keys that the library makes', () => {
  const games = [1, 2, 3].map((match) => ({ season: '007', match }));
  save('games.csv', '\ufeffSeason;Match;Note\r\n007;1;"a;b"\r\n007;02;=1+1\r\n"007";3;\r\n');
  const keys = games.map(digestInt64);
  expect(keys.some((key) => key < 0n)).toBe(true);
  expect(
    shell(
      'canonkey digest --int64 --fields season,match --types match=int --append key -f games.csv',
    ),
  ).toEqual(
    printed(
      'Season;Match;Note;key',
      `007;1;"a;b";${keys[0]}`,
      `007;02;=1+1;${keys[1]}`,
      `"007";3;;${keys[2]}`,
    ),
  );
});

describe('the format of an input', () => {
  test.each([
    ['a.CSV', 'a,b\n1,2\n', ['canonical'], ['{"a":"1","b":"2"}']],
    ['a.tsv', '[a]\tb\n1\t2\n', ['canonical'], ['{"[a]":"1","b":"2"}']],
    ['a.txt', 'a,b\n1,2\n', ['canonical', '--csv'], ['{"a":"1","b":"2"}']],
    ['a.txt', 'a:b\n1:\n', ['canonical', '--delimiter=:', '--null='], ['{"a":"1","b":null}']],
    ['a.csv', 'id,key\n1,e30\n', ['decode', '--fields', 'key'], ['{}']],
    ['a.csv', '"a"\n"b"\n', ['canonical', '--lines'], ['"a"', '"b"']],
    ['a.csv', '{"a":1,"b":2}\n', ['canonical', '--fields', 'a'], ['{"a":1}']],
    ['a.csv', '"e30"\nNw\n', ['decode'], ['{}', '7']],
    ['a.csv', `${encode({ a: 1, b: 2 })}\n`, ['decode', '--fields', 'a'], ['{"a":1}']],
    ['a.csv', `${encode({ 1: 1, b: 2 })}\n`, ['decode', '--fields', '1'], ['{"1":1}']],
    ['a.csv', `${encode({ é: 1, b: 2 })}\n`, ['decode', '--fields', 'é'], ['{"é":1}']],
    ['a.csv', '[true,1]\n[null,2]\n', ['canonical'], ['[true,1]', '[null,2]']],
    ['a.csv', '[1e3 ]\n[2]\n', ['canonical'], ['[1000]', '[2]']],
    ['a.csv', '[null,\n2]\n', ['canonical'], ['null', '2']],
    ['a.csv', '"a"\nb\n', ['canonical', '--csv'], ['{"a":"b"}']],
    ['a.csv', '"a"\n"b"\n', ['canonical', '--fields', 'a'], ['{"a":"b"}']],
    ['a.csv', '"a"\n"1"\n', ['canonical', '--types', 'a=int'], ['{"a":1}']],
  ])('%s holding %j, with %j, gives %j', (name, content, args, lines) => {
    expect(canonkey([...args, '--file', save(name, content)])).toEqual(printed(...lines));
  });

  test('numbers in a file named .csv are all records, with a warning whose options settle it', () => {
    const run = (...flags) =>
      canonkey(['dedupe', '-f', save('a.csv', '2024\n1.0\n1.00\n'), ...flags]);
    expect(run()).toEqual({
      ...printed('2024', '1.0'),
      stderr: expect.stringMatching(/pass --csv\. .* pass --header-line 0\. .* pass --lines\./),
    });
    expect(run('--csv')).toEqual(printed('2024', '1.0', '1.00'));
    expect(run('--header-line', '0')).toEqual(printed('2024', '1.0', '1.00'));
    expect(run('--lines')).toEqual(printed('2024', '1.0'));
  });

  test('quoted strings in a file named .csv are all records, with a warning', () => {
    expect(canonkey(['canonical', '--file', save('a.csv', '\n"a"\r\n"b"\r\n')])).toEqual({
      ...printed('"a"', '"b"'),
      stderr: expect.stringMatching(
        /warning: a\.csv, line 2.*If this line is a header, pass --csv/,
      ),
    });
  });

  test.each([
    [['digest'], 'a,b\n1,2\n', 1, /not JSON.* pass --csv/],
    [['decode'], 'id,key\n1,e30\n', 1, /not one token.* pass --csv/],
    [['digest', '--null', 'x'], '{"a":"1"}', 2, /--null is for CSV/],
    [['digest', '--types', 'a=int'], 'a,b\n1,2\n', 1, /not JSON.* pass --csv/],
    [['decode', '--csv'], 'id,key\n1,e30\n', 2, /Name that column with --fields/],
    [['digest', '--csv', '--append', 'B'], 'a,b\n', 1, /line 1: .*already has a column "B"/],
  ])('%j says what is wrong with %j', (args, input, status, cause) => {
    const stderr = expect.stringMatching(cause);
    expect(canonkey(args, input)).toEqual({ status, stdout: '', stderr });
  });
});

describe('several files', () => {
  const after = (command, name, content) =>
    canonkey([
      command,
      '--fields',
      'a',
      '-f',
      save('1.csv', 'a,b\n1,2\n'),
      '-f',
      save(name, content),
    ]);

  test('share one header in the output', () => {
    expect(after('dedupe', '2.csv', 'A,B\n1,3\n4,5\n')).toEqual(printed('a,b', '1,2', '4,5'));
  });

  test.each([
    ['2.csv', 'b,a\n3,4\n'],
    ['2.csv', 'a;b\n4;3\n'],
    ['2.jsonl', '{"a":"4"}\n'],
  ])('may differ only if their records are not printed: %s holding %j', (name, content) => {
    expect(after('canonical', name, content)).toEqual(printed('{"a":"1"}', '{"a":"4"}'));
    const stderr = expect.stringContaining(`${name} differs from 1.csv`);
    expect(after('dedupe', name, content)).toEqual({ status: 1, stdout: 'a,b\n1,2\n', stderr });
  });
});

describe('files with the same columns in another letter case', () => {
  const both = (command, first, second) =>
    shell(`canonkey ${command} -f ${save('1.csv', first)} -f ${save('2.csv', second)}`);

  test('get the keys of the first', () => {
    const key = encode({ id: '1', n: 2 });
    expect(both('encode --types n=int', 'id,n\n1,2\n', 'N;ID\n2;1\n')).toEqual(printed(key, key));
    expect(both('encode --types n=int --append k', 'id,n\n1,2\n', 'ID,N\n1,2\n')).toEqual(
      printed('id,n,k', `1,2,${key}`, `1,2,${key}`),
    );
  });

  test('get them also if one is padded with a column that has no name', () => {
    expect(both('canonical --header-line 1', 'id,n\n1,2\n', 'ID,N,\n1,2,\n')).toEqual(
      printed('{"id":"1","n":"2"}', '{"id":"1","n":"2"}'),
    );
    expect(both('canonical --header-line 1', 'column2\n1\n', 'Column2,\n1,2\n')).toEqual(
      printed('{"column2":"1"}', '{"Column2":"1","column2":"2"}'),
    );
  });

  test('keep their names where only the case tells two apart, or the columns differ', () => {
    const keys = (...values) => printed(...values.map((value) => encode(value)));
    expect(both('encode', 'a,A\n1,2\n', 'A,a\n1,2\n')).toEqual(
      keys({ a: '1', A: '2' }, { A: '1', a: '2' }),
    );
    expect(both('dedupe', 'a,A\n1,2\n', 'A,a\n1,2\n').stderr).toMatch(/2.csv differs from 1.csv/);
    expect(both('encode', 'a,b\n1,2\n', 'A,c\n1,2\n')).toEqual(
      keys({ a: '1', b: '2' }, { A: '1', c: '2' }),
    );
  });
});

test.each([
  '-f own.jsonl >> own.jsonl',
  '-f other.jsonl -f link.jsonl >> own.jsonl',
  '< own.jsonl >> own.jsonl',
])('an input that is the output is refused before anything is written: %s', (files) => {
  save('own.jsonl', '1\n');
  save('other.jsonl', '2\n');
  const script = `ln -sf own.jsonl link.jsonl; ulimit -f 100; canonkey canonical ${files}`;
  expect(shell(script)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/also the output/),
  });
  expect(shell('canonkey canonical -f own.jsonl >> other.jsonl; cat other.jsonl')).toEqual(
    printed(2, 1),
  );
});

describe('--keep-going', () => {
  test('reports each bad record and file in its turn, and exits with 1', () => {
    save('log.jsonl', '{"a":1}\n{"a":\n{"b":2}\n{"a":3}\n');
    save('open.csv', 'a,b\n"x,1\n');
    const files = '-f missing -f open.csv -f log.jsonl';
    const { status, stdout } = shell(`canonkey canonical --keep-going --fields a ${files} 2>&1`);
    expect(status).toBe(1);
    expect(stdout.trimEnd().split('\n')).toEqual([
      'canonkey: Cannot read missing: no such file or directory.',
      expect.stringMatching(/^canonkey: open.csv, line 2: .* The rest of this input was not read/),
      '{"a":1}',
      expect.stringMatching(/^canonkey: log.jsonl, line 2, column 6: /),
      expect.stringMatching(/^canonkey: log.jsonl, line 3, column 1: .*no field "a"/),
      '{"a":3}',
    ]);
  });

  test('goes on after a bad argument, and exits with 0 if nothing is bad', () => {
    const stderr = expect.stringMatching(/^canonkey: value 2: [^\n]+\n$/);
    const run = (...values) => canonkey(['canonical', '--keep-going', ...values]);
    expect(run('1', '{', '3')).toEqual({ status: 1, stdout: '1\n3\n', stderr });
    expect(run('1')).toEqual(printed(1));
  });
});

test('a warning leaves the exit code at 0', () => {
  const stderr = expect.stringMatching(/^canonkey: warning: standard input, line 2: A backslash/);
  expect(canonkey(['dedupe', '--csv'], 'a\tb\n\\N\t1\n')).toMatchObject({ status: 0, stderr });
});
