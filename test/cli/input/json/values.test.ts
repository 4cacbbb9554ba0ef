import { canonicalize } from 'canonkey';
import { describe, expect, test } from 'vitest';
import { readJson } from '../../in-process.js';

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

describe('--types', () => {
  test.each([
    ['--types id=string', `{"id":${ID},"n":1}`, { id: ID, n: 1 }],
    ['--types id=bigint', `{"id":-${ID}}`, { id: -BigInt(ID) }],
    ['--types id=string', '{"id":7}', { id: '7' }],
    ['--types id=string', '{"id":1000000000000000000000}', { id: '1000000000000000000000' }],
    ['--types id=bigint', '{"id":1152921504606847000}', { id: 1152921504606847000n }],
    ['--types id=bigint', '{"id":"7"}', { id: 7n }],
    ['--types id=bigint', '{"id":null}', { id: null }],
    ['--paths id=user.id --types id=string', `{"user":{"id":${ID}}}`, { id: ID }],
    ['--types on=boolean,n=int', '{"on":1,"n":"07"}', { on: true, n: 7 }],
    ['--types at=date --zone +01', '{"at":"2026-03-20 01:00"}', { at: new Date('2026-03-20') }],
  ])('%s reads %s', (flags, record, key) => {
    expect(run(`canonical ${flags}`, record)).toEqual(gives(canonicalize(key)));
  });

  test.each([
    ['--types id=int', `{"id":${ID}}`, /^1:2: At id: expected an int/],
    ['--types id=bigint', '{"id":1.5}', /expected a bigint/],
    ['--types id=string', '{"id":[1]}', /reads a string, number or boolean, got an array/],
    ['--types id=string', '{"ID":1}', /no field "id"/],
    ['--types id=string', '7', /must be an object/],
    ['--types id=string', '{"id":1e999}', /too large/],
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

  test('leaves the record that --append prints as it was', () => {
    expect(run('canonical --types id=string --append k', `{"id":${ID}}`)).toEqual(
      gives(`{"id":${ID},"k":"{\\"id\\":\\"${ID}\\"}"}`),
    );
  });
});
