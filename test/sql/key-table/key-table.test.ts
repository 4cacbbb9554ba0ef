import { CompositeKey } from 'canonkey';
import { keyTable } from 'canonkey/sql';
import { expect, test, vi } from 'vitest';
import { refusal } from '../../support/refusal.js';
import vectors from '../../vectors/sql.json' with { type: 'json' };

const options = { dialect: 'postgres', name: 'keys', query: () => [] };

test.each(Object.entries(vectors.keyTable.ddl))('the %s schema is pinned', (dialect, ddl) => {
  expect(keyTable({ ...options, dialect }).ddl).toBe(ddl);
});

test('the mariadb schema is that of mysql', () => {
  expect(keyTable({ ...options, dialect: 'mariadb' }).ddl).toBe(vectors.keyTable.ddl.mysql);
});

test.each([
  [undefined, /options must be/],
  [{ ...options, dialect: 'pg' }, /dialect must be/],
  [{ ...options, table: 'keys' }, /no option "table"/],
  [{ ...options, query: undefined }, /query must be/],
  [{ ...options, placeholders: ':name' }, /placeholders must be/],
  [{ ...options, schema: '' }, /schema must be/],
  ...[undefined, '', 'é'.repeat(32), 'a\0b', 'a\x7f', 'a\x9f', 'a?', 'a\\', '\ud83d'].map(
    (name) => [{ ...options, name }, /name must be/],
  ),
])('keyTable(%j) is rejected', (bad, message) => {
  const error = refusal(() => keyTable(bad));
  expect([error.code, error.message]).toEqual(['INVALID_ARGUMENT', expect.stringMatching(message)]);
});

test.each([
  ['ensure', { id: 1 }],
  ['ensure', CompositeKey.from({})],
  ['ensure', ['e30']],
  ['ensure', new Array(1)],
  ['idsOf', undefined],
  ['keysOf', 1n],
  ['keysOf', '12'],
  ['keysOf', [undefined]],
  ['keysOf', ['1 OR 1']],
  ['keysOf', [2n ** 63n]],
])('%s rejects %o', async (method, input) => {
  await expect(keyTable(options)[method](input)).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
  });
});

test.each([[{ rows: [] }], [[[], []]], [undefined]])(
  'a query that returns %j in place of rows is told so',
  async (result) => {
    const table = keyTable({ ...options, query: () => result });
    await expect(table.idsOf([{}])).rejects.toThrow(/query must return an array/);
  },
);

test('create reports why the statement failed', async () => {
  const cause = new Error('permission denied');
  const query = (sql) => (sql.startsWith('CREATE') ? Promise.reject(cause) : []);
  await expect(keyTable({ ...options, query }).create()).rejects.toMatchObject({
    code: 'STORE_FAILED',
    message: expect.stringContaining('permission denied'),
    cause,
  });
});

test.each([
  [undefined, 'postgres', '$1'],
  ['?', 'postgres', '?'],
  [undefined, 'sqlite', '?,?'],
  ['$1', 'sqlite', '$1,$2'],
])('placeholders %j in %s are %s', async (placeholders, dialect, marks) => {
  const query = vi.fn(() => []);
  const table = keyTable({ dialect, name: '😀$1', placeholders, query });
  await expect(table.idsOf([{}])).rejects.toThrow('Found no table "😀$1"');
  expect(query.mock.calls[0][0].match(/\?|\$\d/g).join()).toBe(marks);
});

const cyclic = new Error('again');
cyclic.cause = cyclic;

test.each([
  ['a wrapper', new Error('Failed query', { cause: new Error('Disk full.') }), 'Disk full'],
  ['another realm', { message: 'disk full' }, 'disk full'],
  ['an empty message', Object.assign(new AggregateError([]), { code: 'ETIMEDOUT' }), 'ETIMEDOUT'],
  ['a dash in the reason', new Error('disk (a) - full'), 'disk (a) - full'],
  ['a long message', new Error('x'.repeat(999)), `${'x'.repeat(200)}…`],
  ['a cycle', cyclic, 'again'],
  ['a string', 'disk full', '"disk full"'],
])("the driver's reason comes first, also from %s", async (_, cause, reason) => {
  const table = keyTable({ ...options, query: () => Promise.reject(cause) });
  const error = await table.idsOf([{}]).catch((thrown) => thrown);
  expect(error.message.split(' (in a query on "keys"). ')[0]).toBe(reason);
  expect(error.cause).toBe(cause);
});
