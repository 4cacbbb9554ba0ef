import { CompositeKey, defineKey, digest, encode } from 'canonkey';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { obviousText } from '../../support/oracle.js';
import { refusal } from '../../support/refusal.js';
import { nested, records } from '../../support/values.js';

const fields = { seasonId: '45045054', matchId: '66724565' };
const Match = defineKey(['seasonId', 'matchId'], { extra: 'ignore' });

class Entity {
  #season = fields.seasonId;
  matchId = fields.matchId;
  get seasonId() {
    return this.#season;
  }
  get lazyRelation() {
    throw new Error('This was not to be read');
  }
  toJSON() {
    return 'another value';
  }
}

describe("with extra: 'ignore'", () => {
  test.each([
    ['a wider row', { ...fields, score: Number.NaN, [Symbol('s')]: 1 }],
    ['an entity with getters and toJSON', new Entity()],
    ['inherited fields', Object.create(fields)],
    ['a wider key', CompositeKey.from({ ...fields, round: 1 })],
    ['a clone of a key', structuredClone(CompositeKey.from({ ...fields, round: 1 }))],
  ])('%s has the key of the plain object of those fields', (_, row) => {
    expect(Match.from(row)).toStrictEqual(CompositeKey.from(fields));
    expect([Match.encode(row), Match.digest(row)]).toEqual([encode(fields), digest(fields)]);
  });

  test('each name is read once, and nothing else is looked at', () => {
    const log = [];
    const logger = (_, trap) => (target, name) => {
      log.push(`${trap} ${String(name)}`);
      return Reflect[trap](target, name);
    };
    Match.digest(new Proxy(fields, new Proxy({}, { get: logger })));
    expect(log.sort()).toEqual(['get matchId', 'get seasonId']);
  });

  test('a getter may make a key of its own', () => {
    const row = {
      matchId: fields.matchId,
      get seasonId() {
        return Match.from(fields).get('seasonId');
      },
    };
    expect(Match.encode(row)).toBe(encode(fields));
  });

  test.each([
    [{ seasonId: '1', matchID: '2' }, 'MISSING_FIELD', ['matchId']],
    [{ ...fields, matchId: undefined }, 'MISSING_FIELD', ['matchId']],
    [new Map(Object.entries(fields)), 'MISSING_FIELD', ['seasonId']],
    [{ ...fields, matchId: [Number.NaN] }, 'UNSUPPORTED_VALUE', ['matchId', 0]],
    [null, 'INVALID_ARGUMENT', undefined],
    ['text', 'INVALID_ARGUMENT', undefined],
  ])('%j throws', (row, code, path) => {
    expect(refusal(() => Match.digest(row))).toMatchObject({ code, path });
  });

  test.each(['__proto__', 'constructor', 'toString', 'size', 'canonical', 'text', 'uuid'])(
    'a member %s of every object or key is no field',
    (name) => {
      const Kind = defineKey([name], { extra: 'ignore' });
      for (const row of [{}, new Entity(), CompositeKey.from({ a: 1 })]) {
        expect(refusal(() => Kind.encode(row)).code).toBe('MISSING_FIELD');
      }
      for (const row of [{ [name]: 7 }, CompositeKey.from({ [name]: 7 })]) {
        expect(Kind.encode(row)).toBe(encode({ [name]: 7 }));
      }
    },
  );

  test('a token must still have exactly these fields', () => {
    expect(Match.decode(encode(fields)).toObject()).toEqual(fields);
    expect(refusal(() => Match.decode(encode({ ...fields, a: 1 }))).code).toBe('UNEXPECTED_FIELD');
  });
});

describe.each(['refuse', 'ignore'])("the declared writer, with extra: '%s'", (extra) => {
  const keyOf = (record) => defineKey(Object.keys(record), { extra }).from(record);

  test('writes the text of the slow twin', () => {
    const check = (record) => {
      const defined = Object.fromEntries(Object.entries(record).filter(([, v]) => v !== undefined));
      expect(keyOf(defined).canonical).toBe(obviousText(record));
    };
    fc.assert(fc.property(records, check));
  });

  test.each([
    ['no names', {}],
    ['a lone reserved name', { '$:date': 1 }],
    ['a reserved name among others', { '$:date': 1, a: 2 }],
    ['long names', { ['é'.repeat(5000)]: '\0'.repeat(64), ['n'.repeat(70_000)]: 1 }],
    [
      'many fields',
      Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [i, '\n'.repeat(i % 70)])),
    ],
  ])('writes %s', (_, record) => {
    expect(keyOf(record).canonical).toBe(obviousText(record));
  });

  test('keeps the limits, and finds a cycle', () => {
    expect(keyOf({ a: nested(127) }).canonical).toHaveLength(261);
    expect(refusal(() => keyOf({ a: nested(128) })).code).toBe('TOO_DEEP');
    expect(refusal(() => keyOf({ a: 'x'.repeat(2 ** 24 - 7) })).code).toBe('TOO_LARGE');
    const row = { self: null };
    row.self = row;
    expect(refusal(() => keyOf(row))).toMatchObject({ code: 'CIRCULAR_REFERENCE', path: ['self'] });
  });
});

test.each([
  [['a'], { extra: 'drop' }],
  [['a'], { extras: 'ignore' }],
  [['a'], 'ignore'],
  [z.object({ a: z.string() }), { extra: 'ignore' }],
])('wrong options throw: %#', (definition, options) => {
  expect(refusal(() => defineKey(definition, options)).code).toBe('INVALID_ARGUMENT');
});

test('a spread key throws the error that points to with', () => {
  const spread = { ...CompositeKey.from({ a: 1 }), b: 2 };
  expect(refusal(() => defineKey(['a', 'b']).encode(spread)).message).toContain('with');
});

test('defineKey can be given to map', () => {
  expect([['a']].map(defineKey)[0].encode({ a: 1 })).toBe(encode({ a: 1 }));
});
