import { canonicalize } from 'canonkey';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCsv, readJson } from '../../in-process.js';

const run = (line, ...records) => readJson(line.split(' '), records.join('\n'));
const gives = (...lines) => ({ lines, problems: [] });
const ID = '675127116845989888';

describe('dedupe compares integers that a number would round', () => {
  const different = [
    ID,
    '675127116845989889',
    '675127116845989900',
    `-${ID}`,
    `"${ID}"`,
    `{"$:bigint":"${ID}"}`,
    '1'.repeat(400),
  ];
  const again = [ID, `${ID}.0`, '6.75127116845989888e17', '0.06751271168459898880E+19'];

  test.each([
    ['dedupe', (id) => `{"id":${id}}`],
    ['dedupe --lines', (id) => id],
    ['dedupe --fields a', (id) => `{"n":1e999,"a":[${ID},{"__proto__":${id}}]}`],
    ['dedupe --paths a.0', (id) => `{"a":[${id}]}`],
  ])('with %s', (line, write) => {
    expect(run(line, ...[...different, ...again].map(write))).toEqual(
      gives(...different.map(write)),
    );
  });
});

describe('a number with no type and more digits than a double holds', () => {
  const rows = ['{"t":1774000000.123456789}', '{"t":1774000000.123456701}'];

  test.each(['dedupe', 'dedupe --fields t'])('gets one warning from %s, with its cure', (line) => {
    const { lines, problems } = run(line, ...rows);
    expect([lines, problems]).toEqual([[rows[0]], [expect.stringMatching(/^1:2: At t: /)]]);
    const [exact, quiet] = problems[0].match(/ --types t=\w+/g);
    expect(run(line + exact, ...rows)).toEqual(gives(...rows));
    expect(run(line + quiet, ...rows)).toEqual(gives(rows[0]));
  });

  test('gets a warning exactly if JavaScript would write another number', () => {
    const literal = fc.stringMatching(/^[1-9]\d{0,14}\.\d{0,18}[1-9]$/);
    const property = fc.property(literal, (text) => {
      const warnings = run('digest', `{"a":[${text}]}`).problems;
      expect(warnings).toHaveLength(String(Number(text)) === text ? 0 : 1);
    });
    fc.assert(property);
  });

  test.each([
    ['digest', '{"t":1e-400}', 1],
    ['digest', '9.000000000000001', 1],
    ['digest --fields a,t', '{"a":"x","t": -1.00000000000000000001}', 1],
    [
      'digest',
      '{"t":0.30000000000000004,"u":1.50000000000000000000,"v":"0.12345678901234567891"}',
      0,
    ],
    ['digest --fields a', '{"a":1,"t":0.12345678901234567891}', 0],
  ])('%s of %s gives %i warnings', (line, record, count) => {
    expect(run(line, record).problems).toHaveLength(count);
  });
});

describe('--types', () => {
  test.each([
    ['--types id=string', `{"id":${ID},"n":1}`, { id: ID, n: 1 }],
    ['--types id=bigint', `{"id":-${ID}}`, { id: -BigInt(ID) }],
    ['--types id=string', '{"id":7}', { id: '7' }],
    ['--types id=string', '{"id":1000000000000000000000}', { id: '1000000000000000000000' }],
    ['--types id=bigint', '{"id":1152921504606847000}', { id: 1152921504606847000n }],
    ['--types p=string', '{"p":19.90}', { p: '19.90' }],
    ['--types p=string,q=string', '{"p": -0, "q":1E3}', { p: '-0', q: '1E3' }],
    ['--types p=decimal', '{"p":1774000000.1234567890}', { p: '1774000000.123456789' }],
    ['--types a=int,b=int,c=int', '{"a":1e3,"b":1.0,"c":-0.0}', { a: 1000, b: 1, c: 0 }],
    ['--types a=bigint,b=boolean', '{"a":1.5e30,"b":1.0}', { a: 15n * 10n ** 29n, b: true }],
    ['--types a=number', '{"a":0.10000000000000000001}', { a: 0.1 }],
    [
      '--paths p=a.1.p --types p=string',
      '{"a":[{"p":1.0},{"":"\\",","\\u0070":2.0}]}',
      { p: '2.0' },
    ],
    ['--fields p --types p=string', '{"a":{"p":1.00},"p":1.0,"b":{"p":1}}', { p: '1.0' }],
    ['--fields p --types p=string', '{"a\\"p":1.00,"p" : 1.0}', { p: '1.0' }],
    ['--fields p --types p=string', '{"a":{"p":1.00},"\\u0070":1.0}', { p: '1.0' }],
    ['--types $:p=string', '{"$$:p":1.0}', { '$:p': '1.0' }],
    ['--types $:p=string', '{"$:p":1.0,"$$:p":2.0}', { '$:p': '1.0', '$$:p': 2 }],
    [
      '--types a=object',
      '{"a":{"$:bigint":"1"},"b":{"$:bigint":"1"}}',
      { a: { '$:bigint': '1' }, b: 1n },
    ],
    ['--types a=object', '{"a":{"b":{"$:unknown":1.0}}}', { a: { b: { '$:unknown': 1 } } }],
    ['--types a=object', '{"a":"{\\"b\\":1}"}', { a: { b: 1 } }],
    ['--paths a,b=a.b --types a=object,b=string', '{"a":{"b":1.0}}', { a: { b: 1 }, b: '1.0' }],
    ['--types id=bigint', '{"id":"7"}', { id: 7n }],
    ['--types id=bigint', '{"id":null}', { id: null }],
    ['--paths id=user.id --types id=string', `{"user":{"id":${ID}}}`, { id: ID }],
    ['--types on=boolean,n=int', '{"on":1,"n":"07"}', { on: true, n: 7 }],
    ['--types at=date --zone +01', '{"at":"2026-03-20 01:00"}', { at: new Date('2026-03-20') }],
  ])('%s reads %s', (flags, record, key) => {
    const respelt = Object.values(key).filter((value) => /^(-0|1E3|\d+\.\d*0)$/.test(value));
    expect(run(`canonical ${flags}`, record)).toEqual({
      lines: [canonicalize(key)],
      problems: respelt.map((text) =>
        expect.stringContaining(`"${text}" is read as it is written`),
      ),
    });
  });

  test('each field gets one warning if version 1.0 spelt its number in another way', () => {
    const records = ['{"a":7,"b":"7.0"}', '{"a":7.0,"b":1}', '{"a":8.0,"b":1.0e-7}'];
    const { lines, problems } = run('canonical --types a=string,b=string', ...records);
    expect(lines[1]).toBe('{"a":"7.0","b":"1"}');
    expect(problems).toEqual([
      expect.stringMatching(/^2:2: .* read it as "7".* --types a=decimal gives the old key/),
      expect.stringMatching(/^3:10: .* read it as "1e-7". No type gives the old key/),
    ]);
    expect(run('canonical --types a=decimal', '{"a":7.0}')).toEqual(gives('{"a":"7"}'));
    expect(run('canonical --types a=bytes', '{"a":10e2}').problems[0]).toContain('No type gives');
  });

  test.each([
    ['--types id=int', `{"id":${ID}}`, /^1:2: At id: expected an int/],
    ['--types id=bigint', '{"id":1.5}', /expected a bigint/],
    ['--types id=string', '{"id":[1]}', /expected a string, got an array/],
    ['--types id=string', '{"ID":1}', /no field "id"/],
    ['--types id=string', '7', /must be an object/],
    ['--types id=int', '{"id":1.000000000000000001}', /expected an int/],
    ['--types id=int', '{"id":1e-400}', /expected an int/],
    ['--types id=bigint', '{"id":9007199254740993.5}', /expected a bigint/],
    ['--types id=bigint', '{"id":1e999999999}', /exponent .* is too large/],
    ['--types id=number', `{"id":${ID}}`, /expected a number/],
    ['--types id=string', '{"id":{}}', /use the type object/],
    ['--types id=object', '{"id":[{}]}', /expected a JSON object/],
    ['--types id=object', `{"id":{"a":[${ID}]}}`, /rounded to \d+\. Write it as a string\.$/],
    ['--types id=object', '{"id":{"a":0.10000000000000000001}}', /would be rounded/],
    ['--types id=object', '{"id":{"$:a":1,"$:a":2}}', /comes twice/],
    ['--types id=object', '{"id":{"$:a":[1,],x}}', /^1:17: .*not JSON/],
    ['--types id=string', `{"id":1,"$id":${ID}}`, /would be rounded/],
    ['--paths a,id=a.id --types id=string', `{"a":{"id":${ID}}}`, /would be rounded/],
    ['--lines', `{"a":{"id":${ID}}}`, /name it in --paths/],
  ])('%s rejects %s', (flags, record, cause) => {
    const problems = [expect.stringMatching(cause)];
    expect(run(`canonical ${flags}`, record)).toEqual({ lines: [], problems });
  });

  test.each(['--lines', '--fields n', '--paths id=n'])(
    'is named by the error, with %s',
    (flags) => {
      const read = (more) => run(`canonical ${flags}${more}`, `{"n":${ID}}`);
      const advice = read('').problems[0].match(/ --types \w+=\w+/g);
      const name = flags.includes('id=') ? 'id' : 'n';
      expect(advice.map(read)).toEqual(
        [ID, BigInt(ID)].map((id) => gives(canonicalize({ [name]: id }))),
      );
    },
  );

  test('gives a number the key that the same text has in CSV', () => {
    const literal = fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,20})?([eE][+-]?\d{1,2})?$/);
    const type = fc.constantFrom('string', 'decimal', 'number');
    const property = fc.property(literal, type, (text, name) => {
      const args = ['canonical', '--fields', 'p', '--types', `p=${name}`];
      expect(readJson(args, `{"a":[1.50],"p":${text}}`).lines).toEqual(
        readCsv(args, `p\n${text}`).lines,
      );
    });
    fc.assert(property);
  });

  test('leaves the record that --append prints as it was', () => {
    expect(run('canonical --types id=string --append k', `{"id":${ID}}`)).toEqual(
      gives(`{"id":${ID},"k":"{\\"id\\":\\"${ID}\\"}"}`),
    );
  });
});
