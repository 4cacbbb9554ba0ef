import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root } from '../../support/examples.js';
import { canonkey, printed, save, shell } from '../command.js';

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
    ['encode --types a=float', /The types are string, uuid, int, bigint, decimal, number/],
    ['encode --types a=constructor', /NAME=TYPE/],
    ['encode --types a=int,a=date', /"a" twice/],
    ['encode --fields a --types b=int', /"b", which is not in --fields/],
    ['decode --types a=int', /do not go with decode/],
    ['dedupe --append key', /no result for --append/],
    ['encode --header-line -1', /number of a line, or 0 .*, got "-1"/],
    ['encode --header-line 1 --lines', /not both/],
    ['encode --zone UTC --types at=day', /only with a field of the type date/],
    ['uuid --dialect postgres', /only with sql/],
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
