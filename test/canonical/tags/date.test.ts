import { runInNewContext } from 'node:vm';
import { canonicalize, dedupe, equals, KeySet, normalizer } from 'canonkey';
import { field, sortKey, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { refusal } from '../../support/refusal.js';

const EPOCH = '{"$:date":"1970-01-01T00:00:00.000Z"}';

/** Like Spanner's PreciseDate, it overrides only `toISOString`, which `toJSON` calls. */
class NanoDate extends Date {
  constructor(digits) {
    super(0);
    this.digits = digits;
  }

  toISOString() {
    return super.toISOString().replace('Z', `${this.digits}Z`);
  }
}

const withJson = (toJSON) => Object.assign(new Date(0), { toJSON });

test.each([
  ['microseconds', new NanoDate('001000')],
  ['nanoseconds', new NanoDate('000001')],
  ['a toJSON of its own', withJson(() => '1970-01-01 01:00:00.0005 +0100')],
])('a Date with %s is refused wherever it would lose them', (_, at) => {
  for (const use of [canonicalize, (row) => new KeySet([row]), (row) => equals(row, row)]) {
    expect(refusal(() => use({ at }))).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: ['at'] });
  }
  expect(refusal(() => equals(new Date(0), at)).code).toBe('UNSUPPORTED_VALUE');
  expect(refusal(() => dedupe([{ at }], ['at'])).path).toEqual([0, 'at']);
  for (const define of [template, sortKey]) {
    const key = define('%at%', { fields: { at: field.instant() } });
    expect(refusal(() => key({ at })).message).toContain('new Date(date.getTime())');
    expect(key({ at: new Date(at.getTime()) })).toBe('1970-01-01T00:00:00.000Z');
  }
});

test('the advice keeps the digits, or drops them', () => {
  const at = new NanoDate('000001');
  expect(refusal(() => canonicalize(at)).message).toContain('convert');
  const keyBy = (change) =>
    canonicalize(normalizer({ convert: (v) => (v instanceof NanoDate ? change(v) : v) })(at));
  expect(keyBy((date) => date.toJSON())).toBe('"1970-01-01T00:00:00.000000001Z"');
  expect(keyBy((date) => new Date(date.getTime()))).toBe(EPOCH);
});

test.each([
  ['only zeros past the millisecond', new NanoDate('000000')],
  ['an offset in its text', withJson(() => '1970-01-01T05:30:00.000+05:30')],
  ['a number as its JSON', withJson(() => 0.00012)],
  ['no toJSON', withJson(undefined)],
  ['a toJSON that throws', withJson(() => expect.unreachable())],
  ['another realm', runInNewContext('new Date(0)')],
])('a Date with %s keeps its key', (_, date) => {
  expect([canonicalize(date), equals(date, new Date(0))]).toEqual([EPOCH, true]);
});
