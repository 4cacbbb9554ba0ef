// Fields with their values and their order, stated without the library's help.
import { field } from 'canonkey/template';
import fc from 'fast-check';

export const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const byValue = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

export const textFrom = (pieces, maxLength = 4) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((chosen) => chosen.join(''));

/** The characters at which escaping, UTF-8 or UTF-16 changes its ways. */
const EDGES = [...'\0\t !#$%&:ab~\x7F\x80\u07FF\u0800\uD7FF\uE000\uFFFF😀\u{10FFFF}'];

export const sortableText = fc.oneof(
  { weight: 4, arbitrary: textFrom(EDGES, 3) },
  { weight: 2, arbitrary: textFrom(['a', '#', 'b'], 3) },
  fc.string({ unit: 'binary', maxLength: 4 }),
);

const nearPowerOfTen = (most) =>
  fc
    .tuple(fc.nat(most), fc.bigInt(-1n, 1n), fc.constantFrom(1n, -1n))
    .map(([power, step, sign]) => sign * (10n ** BigInt(power) + step));

const YEAR_0 = Date.parse('0000-01-01T00:00:00.000Z');
const YEAR_10000 = Date.parse('+010000-01-01T00:00:00.000Z');
const day = fc
  .date({ min: new Date(YEAR_0), max: new Date(YEAR_10000 - 1), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 10));
const instant = fc.oneof(
  fc.date({ noInvalidDate: true }),
  fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }),
  fc
    .tuple(fc.constantFrom(YEAR_0, YEAR_10000), fc.constantFrom(-4e10, -1e10, -1, 0, 1, 4e10))
    .map(([edge, step]) => new Date(edge + step)),
);
const CHOICES = ['live', 'draft', '', 'draft 2', 'é'];

const ascending = {
  string: { field: field.string(), value: sortableText, compare: byBytes },
  oneOf: { field: field.oneOf(CHOICES), value: fc.constantFrom(...CHOICES), compare: byBytes },
  int: {
    field: field.int(),
    value: fc.oneof(
      fc.maxSafeInteger(),
      fc.integer({ min: -12, max: 12 }),
      nearPowerOfTen(15).map(Number),
    ),
  },
  bigint: { field: field.bigint(), value: fc.oneof(fc.bigInt(), nearPowerOfTen(120)) },
  number: {
    field: field.number(),
    value: fc
      .oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer({ min: -9, max: 9 }))
      .map((number) => number + 0),
  },
  padded: { field: field.padded(4), value: fc.nat(9999) },
  boolean: { field: field.boolean(), value: fc.boolean() },
  day: { field: field.day(), value: day },
  instant: { field: field.instant(), value: instant },
  uuid: { field: field.uuid(), value: fc.uuid() },
};

const rankOf = (value) => (value === undefined ? 0 : value === null ? 1 : 2);

/** Absent comes first, then `null`, then the values. */
const optional = ({ field: inner, value, compare = byValue }) => ({
  field: field.optional(inner),
  value: fc.oneof(fc.constant(undefined), fc.constant(null), { weight: 3, arbitrary: value }),
  compare: (a, b) => rankOf(a) - rankOf(b) || (rankOf(a) === 2 ? compare(a, b) : 0),
});

const inBothDirections = ([name, kind]) => {
  const up = { compare: byValue, ...kind, name, direction: 1 };
  return [up, { ...up, name: `descending ${name}`, field: field.desc(kind.field), direction: -1 }];
};

export const optionalKinds = Object.entries(ascending).flatMap(([name, kind]) =>
  inBothDirections([`optional ${name}`, optional(kind)]),
);

/**
 * Every field that has an order, and an optional one for each way in which a text ends, in both
 * directions. `compare` orders values, not keys.
 */
export const orderedKinds = [
  ...Object.entries(ascending).flatMap(inBothDirections),
  ...optionalKinds.filter(({ name }) => / (string|int|day)$/.test(name)),
];

/** Any mix of bounds, most of them on or beside one of `values`. */
export function boundsFor(kind, values) {
  const value = fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...values) }, kind.value);
  const start = fc
    .tuple(
      value.map((text) => text ?? ''),
      fc.nat(11),
    )
    .map(([text, length]) => [...text].slice(0, length % ([...text].length + 1)).join(''));
  const all = { gt: value, gte: value, lt: value, lte: value };
  const bounds = values.some((each) => typeof each === 'string')
    ? { ...all, beginsWith: start }
    : all;
  return fc
    .subarray(Object.keys(bounds))
    .chain((names) => fc.record(Object.fromEntries(names.map((name) => [name, bounds[name]]))));
}

export const isWithin = ({ compare }, value, { gt, gte, lt, lte, beginsWith }) =>
  (gt === undefined || compare(value, gt) > 0) &&
  (gte === undefined || compare(value, gte) >= 0) &&
  (lt === undefined || compare(value, lt) < 0) &&
  (lte === undefined || compare(value, lte) <= 0) &&
  (beginsWith === undefined || value?.startsWith(beginsWith) === true);

/** Values that imitate separators, escapes, placeholders, globs and the literals of the tests. */
export const awkwardText = fc.oneof(
  {
    weight: 5,
    arbitrary: textFrom([
      ...'ab:_x3Au%{}*?[\\ .-é😀\uD83D',
      '%3A',
      '%~',
      'list',
      '%absent',
      '%null',
    ]),
  },
  { weight: 2, arbitrary: textFrom(['a', 'b', '1'], 3) },
  fc.string({ unit: 'binary', maxLength: 3 }),
);

/** Whether a Redis glob, of `*` and escaped characters, matches `text`. */
export function globMatches(glob, text) {
  const pattern = glob.replace(/\\(.)|(\*)|(.)/gsu, (_, escaped, star, plain) => {
    if (plain && '?[]'.includes(plain)) throw new Error(`${plain} is not escaped in ${glob}`);
    return star ? '.*' : `\\u{${(escaped ?? plain).codePointAt(0).toString(16)}}`;
  });
  return new RegExp(`^${pattern}$`, 'su').test(text);
}

/** What `action` gives, or `undefined` where it is rejected with one of `codes`. */
export function unless(codes, action) {
  try {
    return action();
  } catch (error) {
    if (codes.includes(error.code)) return undefined;
    throw error;
  }
}

/** `text` with one piece put in, taken out or replaced. */
export const mutated = (text) =>
  fc
    .tuple(fc.nat(text.length), fc.nat(2), textFrom([...'0159AFZafz%:#-+.~ ', '%3a', '%41'], 2))
    .map(([at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut));
