import { Temporal } from '@js-temporal/polyfill';
import { dedupe, defineKey, encode, groupBy, KeySet } from 'canonkey';
import { field } from 'canonkey/template';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import moment from 'moment';
import { describe, expect, test } from 'vitest';
import { pathOf, save } from '../cli/command.js';
import { readCsv, readJson } from '../cli/in-process.js';
import { refusal } from '../support/refusal.js';
import vectors from '../vectors/declaration.json';

const read = (declared, v) => defineKey({ v: declared }).from({ v }).get('v');
const keyFlags = (fields) => ['--key', pathOf(save('key.json', JSON.stringify(fields)))];

test.each(vectors)('pinned: $field gives $canonical', ({ field: v, inputs, canonical }) => {
  const Key = defineKey({ v });
  const rows = inputs.map((input) => ({ v: input, n: 1 }));
  const wanted = { lines: inputs.map(() => canonical), problems: [] };
  expect(inputs.map((input) => Key.from({ v: input }).canonical)).toEqual(wanted.lines);
  expect(Key.decode(Key.encode({ v: inputs[0] })).canonical).toBe(canonical);
  expect(dedupe(rows, defineKey({ v }, { extra: 'ignore' }))).toHaveLength(1);
  const args = ['canonical', ...keyFlags({ v })];
  expect(readJson(args, rows.map((row) => JSON.stringify(row)).join('\n'))).toEqual(wanted);
  const cells = inputs.map((input) => (input === null ? '1,' : `1,"${input}"`));
  expect(readCsv(args, ['n,v', ...cells].join('\n'))).toEqual(wanted);
});

describe('instant', () => {
  test('its value is the text that Temporal gives, cut toward the past', () => {
    const nanoseconds = fc.bigInt({
      min: -62_000_000_000n * 10n ** 9n,
      max: 253_000_000_000n * 10n ** 9n,
    });
    const zones = fc.constantFrom('UTC', '+05:45', '-03:30');
    fc.assert(
      fc.property(nanoseconds, zones, fc.integer({ min: 0, max: 9 }), (count, zone, digits) => {
        const instant = new Temporal.Instant(count);
        const text = instant.toZonedDateTimeISO(zone).toString();
        const cut = instant.toString({ fractionalSecondDigits: digits, roundingMode: 'floor' });
        const wanted = Temporal.Instant.from(cut).toString();
        expect([read('instant', text), read({ type: 'instant', digits }, text)]).toEqual([
          `${instant}`,
          wanted,
        ]);
        if (digits <= 3)
          expect(read({ type: 'instant', digits }, new Date(instant.epochMilliseconds))).toBe(
            wanted,
          );
      }),
    );
  });

  test.each([undefined, 4, 9])('with digits: %s, a Date is refused with two ways on', (digits) => {
    const error = refusal(() => read({ type: 'instant', digits }, new Date(5)));
    expect(error).toMatchObject({ code: 'INVALID_FIELD', path: ['v'] });
    expect(error.message).toMatch(/Select the column as text, or declare digits: 3/);
  });

  test.each([
    '2026-03-20T10:30:00.1234567891Z',
    '2026-02-30T10:30:00Z',
    '2026-03-20T10:30:00[Europe/Berlin]',
    '0000-01-01T00:00+01:00',
    '9999-12-31T23:59-01:00',
    new Date(Number.NaN),
    1774002600,
  ])('%o is refused', (given) => {
    const digits = typeof given === 'string' ? undefined : 3;
    expect(refusal(() => read({ type: 'instant', digits }, given)).code).toBe('INVALID_FIELD');
  });
});

test.each(['instant', 'date'])('%s names the option for a time with no zone', (type) => {
  expect(refusal(() => read(type, '2026-03-20 10:30')).message).toContain("zone: 'UTC'");
});

test("--zone reads an instant, and a field's own zone comes first", () => {
  const flags = keyFlags({ a: 'instant', b: { type: 'instant', zone: 'UTC' } });
  const time = '2026-03-20 10:30:00.000001';
  expect(
    readCsv(['canonical', ...flags, '--zone', 'Europe/Berlin'], `a,b\n${time},${time}`).lines,
  ).toEqual(['{"a":"2026-03-20T09:30:00.000001Z","b":"2026-03-20T10:30:00.000001Z"}']);
});

test.each([
  { type: 'date', digits: 3 },
  { type: 'day', zone: 'UTC' },
  { type: 'uuid', trim: false },
  { type: 'int', ignoreCase: 'ascii' },
  { type: 'instant', digits: 10 },
  { type: 'instant', digits: '3' },
  { type: 'instant', zone: 'Europe/Berlin' },
  { type: 'string', trim: 'yes' },
  { type: 'string', ignoreCase: true },
  { type: 'string', optional: 'if-missing' },
])('%o is not a field', (v) => {
  expect(refusal(() => defineKey({ v }))).toMatchObject({ code: 'INVALID_ARGUMENT', path: ['v'] });
});

test("a template's field is named for what it is", () => {
  expect(refusal(() => defineKey({ id: field.int() })).message).toMatch(
    /canonkey\/template.*'int'/,
  );
});

describe.each(['refuse', 'ignore'])("optional: 'if-null', with extra: %s", (extra) => {
  const fields = { id: 'int', tag: { type: 'string', optional: 'if-null', column: 'tag_name' } };
  const Key = defineKey(fields, { extra });
  const row = { id: 1, tag_name: null };

  test.each([{ id: 1 }, { id: 1, tag_name: undefined }])('%o lacks the member', (given) => {
    for (const run of [Key.uuid, (one) => dedupe([one], Key), (one) => groupBy([one], Key)]) {
      expect(refusal(() => run(given)).code).toBe('MISSING_FIELD');
    }
  });

  test('a key that has left the field out is taken back', () => {
    const key = Key.from(row);
    for (const given of [key, structuredClone(key), Key.decode(encode({ id: 1 }))]) {
      expect(Key.encode(given)).toBe(encode({ id: 1 }));
    }
    const set = KeySet.by(Key, [row]);
    expect([...set].map((copy) => set.has(copy))).toEqual([true]);
    expect([...set.union(new Set([{ id: 2, tag: null }]))]).toStrictEqual([{ id: 1 }, { id: 2 }]);
  });

  test('the command needs the column or the member', () => {
    const args = ['uuid', ...keyFlags(fields)];
    expect(readCsv(args, 'id,tags\n1,a')).toEqual({
      lines: [],
      problems: [expect.stringContaining('no column')],
    });
    expect(readJson(args, '{"id":1}')).toEqual({
      lines: [],
      problems: [expect.stringContaining('no field')],
    });
  });
});

describe('an object whose toJSON gives a text', () => {
  const ISO = '2026-03-20T10:30:00.123Z';
  const berlin = Temporal.Instant.from(ISO).toZonedDateTimeISO('Europe/Berlin');

  test.each([
    [Temporal.Instant.from(ISO)],
    [berlin],
    [DateTime.fromISO(ISO).setZone('Asia/Kolkata')],
    [dayjs(ISO)],
    [moment(ISO)],
  ])('a time of a library is read as its text: %#', (time) =>
    expect([read('instant', time), read('date', time)]).toEqual([ISO, new Date(ISO)]),
  );

  test.each([
    ['day', berlin.toPlainDate(), '2026-03-20'],
    ['day', berlin.startOfDay(), '2026-03-20'],
    ['day', DateTime.fromISO('2026-03-20', { zone: 'Asia/Tokyo' }), '2026-03-20'],
    [{ type: 'instant', zone: 'UTC' }, berlin.toPlainDateTime(), '2026-03-20T11:30:00.123Z'],
    ['string', new URL('https://example.com'), 'https://example.com/'],
    ['bigint', new Decimal('9007199254740993'), 9007199254740993n],
  ])('%o reads %s', (type, given, value) => expect(read(type, given)).toBe(value));

  test.each([
    ['string', new Date(0)],
    ['string', new Decimal('19.90')],
    ['string', moment.duration(Number.NaN)],
    ['string', { toJSON: () => 7 }],
    ['instant', DateTime.invalid('no time')],
    ['instant', berlin.toPlainDateTime()],
    ['day', berlin],
    ['day', '2026-03-20 00:00:00.001'],
  ])('%s refuses case %#', (type, given) => {
    expect(refusal(() => read(type, given))).toMatchObject({ code: 'INVALID_FIELD', path: ['v'] });
  });
});
