import { describe, expect, test } from 'vitest';
import { asLines, canonkey, printed, save, shell } from '../../command.js';

describe('an input that starts with "["', () => {
  test.each([
    ['[1,2]\n[3]\n', [], ['[1,2]', '[3]']],
    ['[{"a":1}]\n\n[{"a":2}]', [], ['[{"a":1}]', '[{"a":2}]']],
    ['[\n  [1, 2],\n  3\n]\n', [], ['[1,2]', '3']],
    ['[{"a":1},{"a":2}]\n', [], ['{"a":1}', '{"a":2}']],
    ['[]', [], []],
    ['[1,2]\n', ['--array'], ['1', '2']],
    ['[1,2]\n', ['--lines'], ['[1,2]']],
    ['[{"a":1}]\n', ['--lines'], ['[{"a":1}]']],
  ])('%j with %j gives %j', (input, flags, lines) => {
    expect(canonkey(['canonical', ...flags], input)).toEqual(printed(...lines));
  });

  test('is read by the name of its file when it is one array on one line', () => {
    const from = (name, text) => canonkey(['canonical', '--file', save(name, text)]);
    expect(from('a.json', '[1,2]\n')).toEqual(printed(1, 2));
    expect(from('a.json', '[1]\n[2]\n')).toEqual(printed('[1]', '[2]'));
    expect(from('a.jsonl', '[1,2]\n')).toEqual(printed('[1,2]'));
    expect(from('a.NDJSON', '[{}]\n')).toEqual(printed('[{}]'));
  });

  test.each(['[1,2]\n', '[{},"a"]', '[[1],[2]]'])(
    'is rejected when %j could be either',
    (input) => {
      const stderr = expect.stringMatching(/Pass --array if .* or --lines if/);
      expect(canonkey(['encode'], input)).toEqual({ status: 1, stdout: '', stderr });
    },
  );
});

test('one pretty-printed document is one record, and several are several', () => {
  const document = '{\n  "b": [\n    1\n  ],\n  "a": 2\n}\n';
  const text = '{"a":2,"b":[1]}';
  expect(canonkey(['canonical'], document)).toEqual(printed(text));
  expect(canonkey(['canonical'], `${document}{}\n${document}`)).toEqual(printed(text, '{}', text));
});

test('an empty input gives nothing', () => {
  for (const input of ['', '\ufeff', '\r\n \n']) {
    expect(canonkey(['encode'], input)).toEqual(printed());
  }
});

test('a long file from PowerShell gives what the clean one does', () => {
  const rows = Array.from({ length: 20_000 }, (_, id) => `{"city":"😀é${'€'.repeat(id % 7)}"}`);
  const saved = Buffer.from(`\ufeff${rows.join('\r\n\r\n')}\r\n`, 'utf16le');
  expect(canonkey(['canonical', '-f', save('utf16.jsonl', saved)])).toEqual(printed(...rows));
  expect(canonkey(['canonical'], asLines(rows))).toEqual(printed(...rows));
});

test.each([
  ['1\n\n{"a":1,"a":2}\n4', ['1'], 'line 3, column 8: At a: the name "a" comes twice'],
  ['1\r\n{"id":9007199254740993}', ['1'], 'line 2, column 2: At id: the number'],
  ['1\r2\r1e999', ['1', '2'], 'line 3, column 1: The number "1e999" would be rounded'],
  ['1\n{"a":1\n{"a":2}\n', ['1'], 'line 2, column 7: The text is not JSON: expected "," or "}"'],
  ['{"a":1\n{"a":2}\n', [], /line 2, column 1: .* The record starts on line 1\./],
  ['{"a":"1\n{"a":2}\n', [], /line 1, column 8: .*expected a closing quote/],
  ['{} {}', [], 'line 1, column 4: The text is not JSON: expected the end'],
  ['{\n"a":{"b":1},\n"b":2,\n"a":{\n"c":3\n}}', [], 'line 4, column 1: At a: the name'],
  ['{\n"a":[\n[],\n{"\\u006e":\n1e400}]}', [], 'line 4, column 2: At a[1].n: the number'],
  ['{\n"a":1,\n"at":{"$:date":"today"}\n}', [], 'line 3, column 1: At at: $:date must hold'],
  ['[\n {},\n {\n  "a": tru\n }\n]', ['{}'], /line 4, column 8: At a: .* starts on line 3\./],
  ['[{},{"a":1,"a":1},{}]', ['{}'], 'line 1, column 12: At a: the name'],
  ['[\n{}\n{}\n]', ['{}'], 'line 3, column 1: Expected "," or "]", got "{"'],
  ['[\n{},\n]', ['{}'], 'line 3, column 1: Expected a record after the comma'],
  ['[\n1,\n23', ['1'], 'line 3, column 3: The input ends before its array does'],
  ['[{},{}', ['{}', '{}'], 'line 1, column 7: The input ends before its array does'],
  ['[\n1\n]\n[\n2\n]', ['1'], 'line 4, column 1: Expected nothing after the array'],
  ['{"a":1,}', [], 'Take the last comma out'],
  ['{"a":1},\n{"a":2}', [], 'Take the last comma out'],
  ['{"a":-Infinity}', [], 'JSON has no NaN or Infinity'],
  ['// rows\n{}', [], 'JSON has no comments'],
  ['```json\n{}\n```', [], 'Markdown fence'],
  ["{'a': 1}", [], 'only straight double quotes'],
  [`1\n${'['.repeat(200)}`, ['1'], /line 2, .*128 levels/],
])('%j gives %j, then the place and cause of its error', (input, good, fault) => {
  const { stderr, ...rest } = canonkey(['canonical', '--file', save('bad.txt', input)]);
  expect(rest).toEqual({ status: 1, stdout: asLines(good) });
  expect(stderr).toMatch(/^canonkey: bad\.txt, line [^\n]+\n$/);
  expect(stderr).toMatch(fault);
});

test('--array rejects an input that is not one', () => {
  expect(canonkey(['encode', '--array'], '{}').stderr).toMatch(/line 1, column 1: Expected "\["/);
});

test.each([
  ['--file missing.jsonl', 'missing.jsonl: no such file or directory'],
  ['--file bin/canonkey/x', 'bin/canonkey/x: not a directory'],
  ['--file bin', 'bin: it is a directory'],
  ['< bin', 'standard input: it is a directory'],
])('digest %s says why it cannot read', (args, cause) => {
  const stderr = `canonkey: Cannot read ${cause}.\n`;
  expect(shell(`canonkey digest ${args}`)).toEqual({ status: 1, stdout: '', stderr });
});
