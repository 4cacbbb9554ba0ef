import { CompositeKey } from 'canonkey';
import { column } from 'canonkey/sql';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';
import vectors from '../vectors/sql.json' with { type: 'json' };

const dialects = ['sqlite', 'postgres', 'mysql'];
const forms = ['token', 'json', 'digest', 'uuid'];
const all = dialects.flatMap((dialect) => forms.map((form) => [dialect, form]));
const keys = fc.dictionary(fc.string(), fc.oneof(fc.jsonValue(), fc.bigInt()));

describe.each(all)('a %s %s column', (dialect, form) => {
  const { type, dataType, toDriver, fromDriver, to, from } = column(dialect, form);

  test('has the pinned type and values', () => {
    expect(type).toBe(vectors.types[dialect][form]);
    expect(dataType()).toBe(vectors.types[dialect][form].split(' ')[0]);
    for (const vector of vectors.values) {
      expect(String(toDriver(CompositeKey.parse(vector.json)))).toBe(vector[form]);
    }
  });

  test('takes back what it read, and may be applied twice as a transformer', () => {
    const property = fc.property(keys, (fields) => {
      fc.pre(CompositeKey.from(fields).encode().length <= 768);
      const stored = toDriver(fields);
      expect(toDriver(fromDriver(stored))).toEqual(stored);
      expect(to(to(fields))).toEqual(stored);
      expect(from(from(stored))).toEqual(fromDriver(stored));
    });
    fc.assert(property, { numRuns: 50 });
  });

  test('stores the same for fields, their key and a clone of the key', () => {
    const fields = { k: 'é😀', at: new Date(5) };
    const key = CompositeKey.from(fields);
    expect([toDriver(key), toDriver(structuredClone(key))]).toEqual([
      toDriver(fields),
      toDriver(fields),
    ]);
    expect(refusal(() => toDriver({ toJSON: () => fields })).code).toBe('INVALID_ARGUMENT');
  });

  test('passes null through, and undefined only as a transformer', () => {
    expect([toDriver, fromDriver, to, from].map((f) => f(null))).toEqual([null, null, null, null]);
    expect([to(undefined), from(undefined)]).toEqual([undefined, undefined]);
    expect(refusal(() => toDriver(undefined)).code).toBe('INVALID_ARGUMENT');
    expect(refusal(() => fromDriver(undefined)).code).toBe('INVALID_STORED_VALUE');
  });

  test.each([['hello'], ['1234567890123456'], [7], [[{ a: 1 }]], [new Date(0)]])(
    'does not take %j for a key',
    (value) => {
      for (const f of [toDriver, to]) expect(refusal(() => f(value)).code).toMatch(/^INVALID_/);
    },
  );

  test('rejects what the other forms store', () => {
    for (const other of forms.filter((other) => other !== form)) {
      const stored = column(dialect, other).toDriver({ id: 1 });
      expect(refusal(() => fromDriver(stored)).code).toBe('INVALID_STORED_VALUE');
    }
  });
});

test.each(forms)('a mariadb %s column stores what a mysql one does', (form) => {
  const { type, dataType, toDriver } = column('mariadb', form);
  expect(type).toBe(vectors.types.mysql[form]);
  expect(dataType()).toBe(form === 'digest' ? 'bigint(20)' : column('mysql', form).dataType());
  for (const vector of vectors.values) {
    expect(String(toDriver(CompositeKey.parse(vector.json)))).toBe(vector[form]);
  }
});

test.each(['token', 'json'])(
  'keys that share 260 bytes never reach a 255-byte %s column',
  (form) => {
    const col = column('mysql', form, { maxBytes: 255 });
    expect(col.type).toBe('varbinary(255)');
    for (const convert of [col.toDriver, col.to]) {
      const error = refusal(() => convert({ k: `${'x'.repeat(260)}a` }));
      expect(error.code).toBe('KEY_TOO_LONG');
      expect(error.message).toMatch(/holds 255 bytes.*keyTable/);
    }
  },
);

test('maxBytes counts the bytes that are stored', () => {
  const fits = (form, maxBytes) => column('postgres', form, { maxBytes }).toDriver({ k: '😀' });
  expect([fits('json', 12), fits('token', 16)]).toEqual(['{"k":"😀"}', 'eyJrIjoi8J-YgCJ9']);
  expect(refusal(() => fits('json', 11)).code).toBe('KEY_TOO_LONG');
  expect(refusal(() => fits('token', 15)).code).toBe('KEY_TOO_LONG');
});

test('JSON of three-byte characters is held to maxBytes', () => {
  const store = (maxBytes) =>
    column('sqlite', 'json', { maxBytes }).toDriver({ k: '日'.repeat(100) });
  expect(store(308)).toHaveLength(108);
  expect(refusal(() => store(307)).code).toBe('KEY_TOO_LONG');
});

test('text is read from any shape of bytes', () => {
  const bytes = new TextEncoder().encode('xe30');
  for (const stored of [bytes.subarray(1), bytes.slice(1).buffer, Buffer.from('e30'), 'e30   ']) {
    expect(column('mysql', 'token').fromDriver(stored).canonical).toBe('{}');
  }
});

test.each([
  ['a token that was cut', 'token', 'eyJpZCI6'],
  ['bytes that are not UTF-8', 'json', Buffer.from('{"k":"\xe9"}', 'latin1')],
  ['JSON that a driver has parsed, and may have rounded', 'json', { id: 1 }],
  ['an unsigned digest', 'digest', 2n ** 63n],
  ['a digest below the range', 'digest', -(2n ** 63n) - 1n],
  ['a digest in hex', 'digest', '100d969e4f7af112'],
  ['a fraction', 'digest', 1.5],
  ['an empty string', 'digest', ''],
  ['a random uuid', 'uuid', '430bbb44-d098-4309-ae72-6ceaa9e5f7de'],
])('%s is rejected', (_, form, stored) => {
  const error = refusal(() => column('postgres', form).fromDriver(stored));
  expect(error.code).toBe('INVALID_STORED_VALUE');
});

test('a digest is taken from a number only where that is exact', () => {
  const { fromDriver } = column('mysql', 'digest');
  expect(fromDriver(2 ** 53 - 1)).toBe(2n ** 53n - 1n);
  expect(refusal(() => fromDriver(2 ** 53)).message).toMatch(/rounded.*bigNumberStrings/);
});

test.each([
  ['sqlite', /safeIntegers/],
  ['postgres', /type parser/],
  ['mysql', /bigNumberStrings/],
])(
  'the error for a rounded digest gives the advice for %s, and for no other',
  (dialect, advice) => {
    const messageOf = (name) => refusal(() => column(name, 'digest').fromDriver(2 ** 53)).message;
    expect(dialects.filter((name) => advice.test(messageOf(name)))).toEqual([dialect]);
  },
);

test("a digest with bindAs: 'string' is the same column, with decimal parameters", () => {
  const { type, toDriver, fromDriver, to } = column('sqlite', 'digest', { bindAs: 'string' });
  expect([type, toDriver(null)]).toEqual([vectors.types.sqlite.digest, null]);
  for (const { json, digest } of vectors.values) {
    const key = CompositeKey.parse(json);
    expect([toDriver(key), toDriver(fromDriver(digest)), to(to(key))]).toEqual(
      Array(3).fill(digest),
    );
  }
});

test.each([
  [['sqlite', 'digest', { bindAs: 'number' }], /bindAs must be 'string'/],
  [['sqlite', 'token', { bindAs: 'string' }], /no option "bindAs"/],
  [['toString', 'token'], /dialect must be 'sqlite', 'postgres', 'mysql' or 'mariadb'/],
  [['duckdb', 'token'], /dialect must be/],
  [['mysql', 'sha256'], /form must be/],
  [['mysql', 'token', { maxLength: 9 }], /no option "maxLength"/],
  [['mysql', 'token', { maxBytes: 3073 }], /from 3 to 3072/],
  [['postgres', 'json', { maxBytes: 2693 }], /from 3 to 2692/],
  [['sqlite', 'json', { maxBytes: '9' }], /maxBytes must be/],
  [['sqlite', 'uuid', { maxBytes: 36 }], /one size/],
])('column(%j) is rejected', (args, message) => {
  const error = refusal(() => column(...args));
  expect([error.code, error.message]).toEqual(['INVALID_ARGUMENT', expect.stringMatching(message)]);
});
