import { describe, expect, test } from 'vitest';
import { canonkey, printed } from '../command.js';

describe('--fields', () => {
  test('makes the key from those fields, in any order, null included', () => {
    const rows = '{"a":1,"b":null,"c":3}\n{"c":4,"b":2,"a":1}\n';
    const wanted = printed('{"a":1,"b":null}', '{"a":1,"b":2}');
    expect(canonkey(['canonical', '--fields', 'b, a'], rows)).toEqual(wanted);
    expect(canonkey(['canonical', '--fields', 'b', '--fields=a'], rows)).toEqual(wanted);
  });

  test('takes a comma after a backslash as part of a name, as --paths and --types do', () => {
    const flags = [
      '--fields',
      'size\\, cm,id',
      '--paths',
      'a\\,b=size\\, cm',
      '--types',
      'size\\, cm=int',
    ];
    expect(canonkey(['canonical', '--csv', ...flags], 'id,"size, cm"\n1,2\n')).toEqual(
      printed('{"a,b":"2","id":"1","size, cm":2}'),
    );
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
