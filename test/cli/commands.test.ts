import { canonicalize, digest, digestInt64, encode, sha256, uuid } from 'canonkey';
import { describe, expect, test } from 'vitest';
import compat from '../vectors/compat.json' with { type: 'json' };
import core from '../vectors/core.json' with { type: 'json' };
import { asLines, canonkey, printed, save, shell } from './command.js';
import { readCsv } from './in-process.js';

const formOf = (form, keys = core.keys) => keys.map((key) => key[form]);

test.each([
  [['encode'], 'canonical', 'token'],
  [['decode'], 'token', 'canonical'],
  [['canonical'], 'canonical', 'canonical'],
  [['digest'], 'canonical', 'digest'],
  [['digest', '--int64'], 'canonical', 'int64'],
  [['sha256'], 'canonical', 'sha256'],
  [['uuid'], 'canonical', 'uuid'],
])('%j turns the pinned %s into the pinned %s', (args, from, to) => {
  const keys = core.keys.filter((key) => key[to] !== undefined);
  expect(keys.length).toBeGreaterThan(10);
  const wanted = printed(...formOf(to, keys));
  expect(canonkey(args, asLines(formOf(from, keys)))).toEqual(wanted);
  expect(canonkey([...args, ...formOf(from, keys)])).toEqual(wanted);
});

test.each([
  ['encode', encode],
  ['digest', digest],
  ['digest --int64', digestInt64],
  ['sha256', sha256],
  ['uuid', uuid],
])('%s gives named fields the key that the library gives their object', (command, form) => {
  for (const names of [['toJSON', '__proto__', 'encode', 'é"', '10', '2'], ['$:bigint']]) {
    const row = Object.fromEntries(names.map((name, index) => [name, String(index)]));
    const input = asLines([Object.keys(row), Object.values(row)]);
    expect(readCsv(command.split(' '), input).lines).toEqual([String(form(row))]);
  }
});

test('encode reads back what decode prints', () => {
  const tokens = formOf('token');
  save('tokens.txt', asLines(tokens));
  expect(shell('canonkey decode -f tokens.txt | canonkey encode')).toEqual(printed(...tokens));
  const lone = encode([{ id: 1 }]);
  expect(shell(`canonkey decode ${lone} | canonkey encode --lines`)).toEqual(printed(lone));
});

describe('decode', () => {
  test('takes tokens that are padded, indented, quoted or in a JSON array', () => {
    const wanted = printed('{}', '{"id":7}');
    expect(canonkey(['decode'], '  e30=  \n"eyJpZCI6N30"\n')).toEqual(wanted);
    expect(canonkey(['decode'], '["e30", "eyJpZCI6N30"]')).toEqual(wanted);
  });

  test('reads .NET tokens on request', () => {
    const tokens = asLines(formOf('token', compat.dotnet));
    const texts = compat.dotnet.map(({ fields }) => canonicalize(fields));
    expect(canonkey(['decode', '--dotnet'], tokens)).toEqual(printed(...texts));
  });

  test.each([
    ['100d969e4f7af112', /looks like a digest/],
    ['-1156746285986541842', /looks like a digest/],
    ['{"id":7}', /is JSON, not a token/],
    [btoa('{"b":"1","a":"2"}'), /pass --dotnet/],
  ])('says what %s is', (value, cause) => {
    const stderr = expect.stringMatching(cause);
    expect(canonkey(['decode', value])).toEqual({ status: 1, stdout: '', stderr });
  });
});

describe('dedupe', () => {
  test('prints the first record with each key as it was written', () => {
    const rows = ['{"b": 2.50, "a": "\\u00e9"}', '{"a":"é","b":2.5}', '{"a":"é","b":"2.5"}'];
    expect(canonkey(['dedupe'], asLines(rows))).toEqual(printed(rows[0], rows[2]));
    expect(canonkey(['dedupe', '--fields', 'a'], asLines(rows))).toEqual(printed(rows[0]));
  });

  test('puts a pretty-printed record on one line, and leaves its strings alone', () => {
    const row = { z: ' a "b\\', a: [1, { b: ', ' }] };
    expect(canonkey(['dedupe'], JSON.stringify([row, row], null, 2))).toEqual(
      printed(JSON.stringify(row)),
    );
  });

  test('works across files', () => {
    const files = ['-f', save('a.jsonl', '1\n2'), '-f', '-', '-f', save('b.json', '[3,4,1]')];
    expect(canonkey(['dedupe', ...files], '2\n3')).toEqual(printed(1, 2, 3, 4));
  });
});
