import { test } from 'vitest';
import { noTime, testEngine, UUID, uuidsAsText } from './engines.suite.js';
import { testStored } from './stored.suite.js';

const sessions = [
  [
    ['PRAGMA case_sensitive_like = on', 'PRAGMA trusted_schema = off'],
    ['PRAGMA case_sensitive_like = off', 'PRAGMA trusted_schema = on'],
  ],
];

const notUnicode = (hex) => ['string', 'text', `CAST(X'${hex}' AS text)`];

export function testSqlite(db) {
  testEngine(db, {
    sessions,
    repeat: (text, count) => `replace(hex(zeroblob(${count})), '00', ${text})`,
    columns: [
      ...uuidsAsText('text').columns,
      ...Object.entries({
        '100.00': '100',
        '007.50': '7.5',
        '-0.00': '0',
        '-00.050': '-0.05',
        '-10.': '-10',
        '00': '0',
      }).map(([text, value]) => ['decimal', 'text', `'${text}'`, value]),
      ['decimal', 'decimal(9, 2)', "'-700.00'", '-700'],
      ['string', 'text COLLATE NOCASE', "'A '", 'A '],
      ['string', 'text', `json('{"a":1}')`, '{"a":1}'],
      ['int', 'real', '9007199254740991', 2 ** 53 - 1],
      ['date', 'datetime', "'2026-03-20 10:30:00'", new Date('2026-03-20T10:30Z')],
      ['date', 'text', "'2026-03-20T10:30Z'", new Date('2026-03-20T10:30Z')],
      ['date', 'text', "'2026-03-20T10:30:00.1+05:45'", new Date('2026-03-20T04:45:00.100Z')],
      ['date', 'text', "'2026-03-20 10:30:00.123000 +01:00'", new Date('2026-03-20T09:30:00.123Z')],
      ['date', 'text', "'2026-03-20'", new Date('2026-03-20')],
      [
        'instant',
        'text',
        "'1926-03-20 23:59:59.999999999-01:00'",
        '1926-03-21T00:59:59.999999999Z',
      ],
      [
        'instant',
        'text',
        "'9999-12-31T23:59:59.9999999990000 Z'",
        '9999-12-31T23:59:59.999999999Z',
      ],
      ['instant', 'text', "'2026-03-20T10:30+01:00'", '2026-03-20T09:30:00Z'],
      ['day', 'date', "'2026-03-20'", '2026-03-20'],
    ],
    refused: [
      ...['.0000000001', '.', '.5.5', '.5x', '.5+01:00.5'].map((end) => [
        'instant',
        'text',
        `'2026-03-20 10:30:00${end}'`,
      ]),
      ['instant', 'text', "'2026-03-20 10:30   .5'"],
      ['instant', 'blob', "CAST('2026-03-20 10:30:00.5' AS blob)"],
      ...uuidsAsText('text').refused,
      ['uuid', 'blob', `CAST('${UUID}' AS blob)`],
      ['uuid', 'text', `'${UUID}' || char(0)`],
      ['decimal', 'decimal(9, 2)', "'19.90'"],
      ['decimal', 'real', '1'],
      ['decimal', 'text', "'1' || char(0) || '2'"],
      ...['', '-', '.', '--1', '1-', '1.2.3', '1,5', '1e3', '1 '].map((text) => [
        'decimal',
        'text',
        `'${text}'`,
      ]),
      ['string', 'blob', "X'61'"],
      ['string', 'integer', '7'],
      ...['eda0bd', '636166e9', 'e96161', '6180', 'c0af', 'ff', '00e9', 'c2', 'e282'].map(
        notUnicode,
      ),
      ['int', 'integer', '9007199254740992'],
      ['int', 'real', '1.5'],
      ['int', 'real', '9e999'],
      ['int', 'integer', "'7 dwarfs'"],
      ['bigint', 'integer', '9223372036854775808'],
      ['boolean', 'integer', '2'],
      ['boolean', 'boolean', "'true'"],
      ['date', 'text', "'2026-03-20T10:30:00.000001Z'"],
      ...noTime('text', "'2026-03-20  10:30:00.0001'"),
      ...noTime('text', "'2026-02-30T10:30:00Z'"),
      ...noTime('text', "'2026-03-20T10:30:60Z'"),
      ...noTime('text', "'0001-01-01T00:00:00+01:00'"),
      ...noTime('text', "'9999-12-31T23:00:00-02:00'"),
      ...noTime('text', "'now'"),
      ...noTime('integer', '1774002600'),
      ['day', 'text', "'2026-02-30'"],
      ['day', 'text COLLATE RTRIM', "'2026-03-20 '"],
      ['day', 'text', "'2026-03-20 10:30'"],
      ['day', 'date', "'0000-01-01'"],
      ['bytes', 'text', "'a'"],
      ['bytes', 'blob', 'zeroblob(65)'],
    ],
  });

  testStored(db, { sessions, placeholder: '?' });

  test('bytes of each length have their base64', async () => {
    const keys = Array.from({ length: 65 }, (_, length) => ({
      a: Uint8Array.from({ length }, (_, at) => 255 - length * at),
    }));
    await db.expectKeys(await db.tableOf({ a: 'bytes' }, keys), { a: 'bytes' }, keys);
  });

  test('digits cut a time that is finer than nanoseconds', async () => {
    const table = await db.createTable({ a: 'text' }, [["'1969-12-31 23:59:59.999999999999'"]]);
    const fields = { a: { type: 'instant', digits: 9 } };
    await db.expectKeys(table, fields, [{ a: '1969-12-31T23:59:59.999999999Z' }]);
  });

  test('a UUID in a blob has its key through hex', async () => {
    const table = await db.createTable({ id: 'blob' }, [[`X'${UUID.replaceAll('-', '')}'`]]);
    await db.expectKeys(table, { id: { type: 'uuid', sql: 'hex(id)' } }, [{ id: UUID }]);
  });

  test('text that SQL of your own takes out of JSON is still quoted', async () => {
    const table = await db.tableOf({ a: 'string' }, [{ a: '{"b":[1]}' }]);
    const fields = { b: { type: 'string', sql: "json_extract(a, '$.b')" } };
    await db.expectKeys(table, fields, [{ b: '[1]' }]);
  });
}
