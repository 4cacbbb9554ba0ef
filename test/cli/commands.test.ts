import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { canonicalize, encode } from 'canonkey';
import { describe, expect, test } from 'vitest';
import { root } from '../support/examples.js';
import compat from '../vectors/compat.json' with { type: 'json' };
import core from '../vectors/core.json' with { type: 'json' };
import { asLines, canonkey, printed, save, shell } from './command.js';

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

describe('--fields', () => {
  test('makes the key from those fields, in any order, null included', () => {
    const rows = '{"a":1,"b":null,"c":3}\n{"c":4,"b":2,"a":1}\n';
    const wanted = printed('{"a":1,"b":null}', '{"a":1,"b":2}');
    expect(canonkey(['canonical', '--fields', 'b, a'], rows)).toEqual(wanted);
    expect(canonkey(['canonical', '--fields', 'b', '--fields=a'], rows)).toEqual(wanted);
  });

  test('takes any name as data', () => {
    const pick = (name) => canonkey(['canonical', '--fields', name, '{"__proto__":1,"$:set":2}']);
    expect(pick('__proto__')).toEqual(printed('{"__proto__":1}'));
    expect(pick('$:set')).toEqual(printed('{"$$:set":2}'));
    expect(pick('constructor').stderr).toMatch(/no field "constructor"/);
  });

  test.each([
    ['{"b":1}', /no field "a"/],
    ['7', /must be an object, got 7/],
    ['null', /must be an object, got null/],
    ['[1]', /must be an object, got an array/],
    ['{"$:set":[]}', /must be an object, got an instance of Set/],
  ])('rejects the record %s', (record, cause) => {
    const { stderr, ...rest } = canonkey(['dedupe', '--fields', 'a'], `{"a":1}\n${record}\n`);
    expect(rest).toEqual({ status: 1, stdout: '{"a":1}\n' });
    expect(stderr).toMatch(/line 2/);
    expect(stderr).toMatch(cause);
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

describe('the command line', () => {
  test('takes negative numbers and arrays as values', () => {
    expect(canonkey(['canonical', '-5', '-1.5e3', '[1, 2]'])).toEqual(printed(-5, -1500, '[1,2]'));
    expect(canonkey(['canonical', '--', '-5'])).toEqual(printed(-5));
    expect(canonkey(['canonical', '-'], '7')).toEqual(printed(7));
  });

  test('has --help and --version', () => {
    const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    expect(canonkey(['--version'])).toEqual(printed(version));
    const help = { status: 0, stdout: expect.stringMatching(/^Usage: canonkey/), stderr: '' };
    expect(canonkey(['--help'])).toEqual(help);
    expect(canonkey(['digest', '-h'])).toEqual(help);
  });

  test.each([
    ['', /No command/],
    ['hash 1', /no command "hash"/],
    ['encode --feilds a', /Unknown option '--feilds'/],
    ['encode --file', /argument missing/],
    ['encode --int64 1', /only with digest/],
    ['digest --dotnet 1', /only with decode/],
    ['encode --lines --array', /not both/],
    ['encode 1 --file a', /not both/],
    ['encode [1] --array', /always one record/],
    ['encode --fields a,,b', /empty name/],
    ['encode --fields a,a', /"a" twice/],
    ['encode --fields a --paths a=b.c', /"a" twice/],
    ['encode --paths a..b', /empty name/],
    ['encode --csv --lines', /not both csv and json/],
    ['encode --csv 1', /put --file before it/],
    ['encode --encoding ebcdic', /does not know "ebcdic"/],
    ['encode --delimiter ;;', /one character/],
    ['encode --quoting single', /one of double, backslash, none/],
    ['encode --quoting backslash --delimiter ;', /only with tabs/],
    ['encode --types a=float', /The types are string, int, number, bigint, boolean, date/],
    ['encode --types a=constructor', /NAME=TYPE/],
    ['encode --types a=int,a=date', /"a" twice/],
    ['encode --fields a --types b=int', /"b", which is not in --fields/],
    ['decode --types a=int', /do not go with decode/],
    ['dedupe --append key', /no result for --append/],
    ['encode --append=', /needs a name/],
  ])('"%s" is a misuse', (line, cause) => {
    const stderr = expect.stringMatching(cause);
    expect(canonkey(line.split(' ').filter(Boolean))).toEqual({ status: 2, stdout: '', stderr });
  });

  test.each([
    ['{id:a}', /value 2: .*A shell takes quotes off/],
    ["''", /value 2: .*expected a value/],
    ['rows.jsonl', /put --file before it/],
    ['9007199254740993', /would be rounded/],
    ['$\'"\\xe9"\'', /not valid UTF-8/],
  ])('the bad value %s is named, after the results before it', (value, cause) => {
    save('rows.jsonl', '1');
    const stderr = expect.stringMatching(cause);
    expect(shell(`canonkey canonical 1 ${value} 3`)).toEqual({ status: 1, stdout: '1\n', stderr });
  });
});
