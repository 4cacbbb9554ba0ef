import { PGlite } from '@electric-sql/pglite';
import { canonicalize, defineKey, uuid } from 'canonkey';
import { describe, expect, onTestFinished, test } from 'vitest';
import { canonkey, pathOf, printed, save } from '../command.js';
import { readCsv, readJson } from '../in-process.js';

const SALE = {
  shop: 'uuid',
  userId: { type: 'bigint', column: 'user_id' },
  day: 'day',
  price: 'decimal',
  note: 'string-or-null',
  coupon: { type: 'string', optional: true },
  raw: { type: 'bytes', optional: true },
  labels: { type: 'object', optional: true },
};
const SHOP = '123E4567-E89B-12D3-A456-426614174000';
const first = { shop: SHOP, user_id: '9007199254740993', day: '2026-03-20', price: '19.90' };
const ROWS = [
  { ...first, note: 'a', coupon: 'b,"c"', raw: Uint8Array.of(1), labels: { '$:x': [1.5] } },
  { ...first, note: '', coupon: '', raw: Uint8Array.of(), labels: {} },
  { ...first, note: null, coupon: null, raw: null, labels: null },
];

const keyFlags = (declaration) => ['--key', pathOf(save('key.json', JSON.stringify(declaration)))];
const gives = (...lines) => ({ lines, problems: [] });
const COUPON = { id: 'int', coupon: { type: 'string', optional: true } };

describe('--key gives the keys of defineKey', () => {
  const keys = ROWS.map((row) => defineKey(SALE).uuid(row));

  test("for a table's exports", async () => {
    const db = new PGlite();
    onTestFinished(() => db.close());
    await db.exec(`CREATE TABLE sales (shop uuid, user_id bigint, day date, price numeric,
      note text, coupon text, raw bytea, labels jsonb)`);
    for (const row of ROWS) {
      await db.query('INSERT INTO sales VALUES ($1,$2,$3,$4,$5,$6,$7,$8)', Object.values(row));
    }
    for (const [options, ...flags] of [
      ['CSV HEADER'],
      ['CSV HEADER FORCE QUOTE *'],
      ["CSV HEADER NULL '<null>'", '--null', '<null>'],
      ['(HEADER)', '--quoting', 'backslash'],
    ]) {
      const { blob } = await db.query(`COPY sales TO '/dev/blob' ${options}`);
      const read = readCsv(['uuid', ...keyFlags(SALE), ...flags], await blob.text());
      expect(read, options).toEqual(gives(...keys));
    }
    const { rows } = await db.query('SELECT row_to_json(sales)::text AS line FROM sales');
    const json = rows.map(({ line }) => line).join('\n');
    expect(readJson(['uuid', ...keyFlags(SALE)], json)).toEqual(gives(...keys));
  }, 120_000);

  test('for a field under its name, its column or both', () => {
    const args = ['canonical', ...keyFlags({ userId: SALE.userId })];
    const key = gives(canonicalize({ userId: 7n }));
    for (const csv of ['userId\n7', 'USER_ID\n7', 'user_id,userId\n7,07']) {
      expect(readCsv(args, csv)).toEqual(key);
    }
    for (const json of ['{"userId":7}', '{"user_id":"7"}', '{"user_id":7.0,"userId":7}']) {
      expect(readJson(args, json)).toEqual(key);
    }
    const differ = [expect.stringMatching(/different values in "user_id" and "userId"/)];
    expect(readCsv(args, 'user_id,userId\n7,8').problems).toEqual(differ);
    expect(readJson(args, '{"user_id":7,"userId":8}').problems).toEqual(differ);
    expect(readCsv(args, 'id\n7').problems[0]).toContain('no column "user_id" (or "userId")');
    expect(readCsv(args, 'User_Id\nx').problems[0]).toContain('In column "User_Id": expected');
    expect(readJson(args, '{}').problems[0]).toContain('no field "user_id" or "userId"');
  });

  test('for an optional field that is absent, with a warning if a header or every record lacks it', () => {
    const args = ['uuid', ...keyFlags(COUPON)];
    expect(readJson(args, '{"id":1}')).toEqual({
      lines: [uuid({ id: 1 })],
      problems: [expect.stringMatching(/No record has the field "coupon", so every key leaves/)],
    });
    expect(readJson(args, '{"id":1}\n{"id":1,"coupon":null}').problems).toEqual([]);
    expect(readCsv(args, 'id,cupon\n1,a')).toEqual({
      lines: [uuid({ id: 1 })],
      problems: [expect.stringMatching(/no column "coupon", so every key leaves/)],
    });
    const onlyOptional = ['uuid', ...keyFlags({ coupon: COUPON.coupon })];
    expect(readCsv(onlyOptional, 'id;coupon\n1;')).toEqual(gives(uuid({})));
    expect(readCsv(onlyOptional, 'id\n1').problems[0]).toContain('no column "coupon". It has');
  });
});

describe('--paths says where a field of --key is', () => {
  const records = ['{"user":{"id":1}}', '{"user":{"id":2}}', '{"user":{"id":"01"}}'];
  const nested = (optional) => keyFlags({ id: { type: 'int', column: 'user.id', optional } });

  test.each([false, true])('the advice for a nested field works, with optional: %s', (optional) => {
    const [problem] = readJson(['dedupe', ...nested(optional)], records.join('\n')).problems;
    expect(problem).not.toContain('"optional": true');
    const advice = /--paths \S+(?=\.$)/.exec(problem)[0].split(' ');
    expect(readJson(['dedupe', ...nested(optional), ...advice], records.join('\n'))).toEqual(
      gives(records[0], records[1]),
    );
  });

  test('in CSV, in arguments and in SQL', () => {
    const flags = [...keyFlags(COUPON), '--paths', 'coupon=t.code'];
    expect(readCsv(['canonical', ...flags], 'id,t.code\n1,a')).toEqual(
      gives('{"coupon":"a","id":1}'),
    );
    expect(canonkey(['dedupe', ...flags, '{"id":1}', '{"id":2}']).stderr).toContain(
      'No record has the field "t.code"',
    );
    expect(canonkey(['sql', '--dialect', 'postgres', '--form', 'json', ...flags]).stdout).toContain(
      '"t"."code"',
    );
  });

  test('a path for a field that is not declared is refused', () => {
    expect(canonkey(['dedupe', ...nested(true), '--paths', 'user.id'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('NAME is one of "id"'),
    });
  });
});

test('dedupe tells an optional field that is NULL from one that is empty', () => {
  const args = ['dedupe', ...keyFlags(COUPON)];
  expect(readCsv(args, 'id,coupon\n1,\n1,""\n01,\n1,""')).toEqual(gives('id,coupon', '1,', '1,""'));
  expect(readJson(args, '{"id":1}\n{"id":1,"coupon":null}')).toEqual(gives('{"id":1}'));
});

test('a field that allows no NULL refuses one, and warns of an empty cell that may be one', () => {
  const args = ['canonical', ...keyFlags({ id: 'int', note: 'string' })];
  expect(readJson(args, '{"id":1,"note":null}').problems[0]).toContain("'string-or-null'");
  const csv = 'id,note\n1,\n2,';
  const lines = ['{"id":1,"note":""}', '{"id":2,"note":""}'];
  expect(readCsv(args, csv)).toEqual({
    lines,
    problems: [expect.stringMatching(/^2: .*string-or-null.* --null '<null>'/)],
  });
  expect(readCsv([...args, '--null', '<null>'], csv)).toEqual(gives(...lines));
});

test('--pairs makes the key from the object in one field', () => {
  const keys = gives(uuid({ a: 1, b: 'x' }), uuid(null));
  const args = ['uuid', '--pairs', 'labels'];
  expect(readCsv(args, 'id,labels\n1,"{""b"": ""x"", ""a"": 1.0}"\n2,')).toEqual(keys);
  expect(readJson(args, '{"labels":{"b":"x","a":1}}\n{"labels":null}')).toEqual(keys);
});

describe('the file of --key', () => {
  const text = '\ufeff{\r\n  "at": "date"\r\n}\r\n';
  const run = (content, ...flags) =>
    canonkey(['canonical', '--key', save('k.json', content), ...flags, '{"at":"2026-03-20"}']);

  test.each(['utf8', 'utf16le'])('may be saved on Windows, in %s', (encoding) => {
    expect(run(Buffer.from(text, encoding), '--zone', '+01:00')).toEqual(
      printed('{"at":{"$:date":"2026-03-19T23:00:00.000Z"}}'),
    );
  });

  test.each([
    ['', /Expected a JSON object that gives each field a type/],
    ['["a","b"]', /Expected a JSON object/],
    ['{}', /Expected a JSON object/],
    ['{\r\n"a":"int",\r\n}', /line 3, column 1: .*Take the last comma out/],
    ['{"a":"int",\n"b":"float"}', /line 2, column 1: At b: type must be 'string', 'uuid'/],
    ['{"a":"int","a":"day"}', /comes twice/],
    ['{"a":{"type":"int","colum":"b"}}', /"colum"/],
    ['{"a":{"type":"int","column":"b"},"b":"int"}', /also the name of another field/],
    [Buffer.from('{"é":"int"}', 'latin1'), /Save the file as UTF-8/],
  ])('is a misuse if it holds %j', (content, cause) => {
    const { stderr, ...rest } = run(content);
    expect(rest).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/^canonkey: --key k\.json, line /);
    expect(stderr).toMatch(cause);
  });

  test.each([
    ['uuid --key id,day', /Cannot read --key id,day: no such file.* use --fields/],
    ['uuid --key k.json --types a=int', /does not go with --types/],
    ['uuid --pairs a --fields b', /does not go with --fields/],
    ['decode --key k.json', /do not go with decode/],
  ])('"%s" is a misuse', (line, cause) => {
    const stderr = expect.stringMatching(cause);
    expect(canonkey(line.split(' '))).toEqual({ status: 2, stdout: '', stderr });
  });
});
