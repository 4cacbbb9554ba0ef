import { canonicalize, digest, encode, normalizer, tagged } from 'canonkey';
import { describe, expect, test } from 'vitest';
import { inNode } from '../support/child.js';
import { refusal } from '../support/refusal.js';
import { nested } from '../support/values.js';

const MAX = 16 * 1024 * 1024;
const tidy = normalizer();
const codeOf = (action) => refusal(action).code;

class Link {
  constructor(next) {
    this.next = next;
  }
}
const unlink = (value) => (value instanceof Link ? [value.next] : value);

test('a getter, toJSON and an iterator run once, however the result is used', () => {
  let calls = 0;
  const set = new Set();
  set[Symbol.iterator] = () => [++calls].values();
  const result = normalizer({ unordered: ['list'] })({
    get a() {
      return ++calls;
    },
    list: [{ toJSON: () => ++calls }, set],
  });
  digest(result);
  expect(canonicalize(result)).toBe('{"a":1,"list":[2,{"$:set":[3]}]}');
});

test.each([
  ['an object', (holder) => holder],
  ['a symbol', (holder) => ({ [Symbol.for('up')]: holder })],
  ['a Set', (holder) => new Set([holder])],
  ["a Map's key", (holder) => new Map([[holder, 1]])],
  ['a tagged value', (holder) => tagged('T', holder)],
  ['toJSON', (holder) => ({ toJSON: () => holder })],
  ['convert', (holder) => new Link(holder)],
])('a cycle through %s is named, also when it is heavy', (_, link) => {
  for (const load of ['', 'x'.repeat(1e6)]) {
    const holder = { load };
    holder.self = link(holder);
    const error = refusal(() => normalizer({ convert: unlink })({ top: holder }));
    expect(error.code).toBe('CIRCULAR_REFERENCE');
    expect(error.path.slice(0, 2)).toEqual(['top', 'self']);
    expect(error.path.length).toBeLessThan(4);
  }
});

test('a cycle of converted instances alone is named', () => {
  const link = new Link();
  link.next = link;
  for (const options of [{ convert: unlink }, { classes: [Link], ordered: ['a'] }]) {
    const error = refusal(() => normalizer(options)({ a: link }));
    expect(error.code).toBe('CIRCULAR_REFERENCE');
    expect(error.path).toHaveLength(2);
  }
});

describe('depth', () => {
  test.each([
    ['a number', 0, 0],
    ['toJSON', { toJSON: () => 0 }, 0],
    ['an object', { a: 1 }, 1],
    ['a Set', new Set([[]]), 3],
    ['a Map with no entry to write', new Map([[[], undefined]]), 2],
    ['a Map', new Map([[[], {}]]), 4],
    ['a tagged value', tagged('T', []), 3],
    ['undefined', [undefined], 3],
    ['a RegExp', /a/, 3],
  ])('%s fits at the edge, and not past it', (_, inner, levels) => {
    const fits = nested(128 - levels, inner);
    expect(encode(tidy(fits)).length).toBeGreaterThan(256);
    expect(codeOf(() => encode(tidy([fits])))).toBe('TOO_DEEP');
  });

  test('far past the limit, the stack holds, and the path is that of the writer', () => {
    const deep = nested(1e6);
    expect(refusal(() => tidy(deep))).toEqual(refusal(() => encode(deep)));
    const endless = () => ({ toJSON: endless });
    expect(codeOf(() => tidy(endless()))).toBe('TOO_DEEP');
    const growing = normalizer({ convert: (value) => tagged('T', [value]) });
    expect(codeOf(() => growing(1))).toBe('TOO_DEEP');
  });
});

describe('size', () => {
  test.each([
    ['a string', () => ({ s: 'a'.repeat(MAX - 8) })],
    ['small parts', () => ['a'.repeat(MAX - 13e5 - 4), ...Array(1e5).fill({ a: [0, ''] })]],
    ['a Set with repeats', () => new Set([0, 1, 2].map(() => ['a'.repeat(MAX / 2 - 4)]))],
  ])('the largest key of %s stays as it is', (_, make) => {
    expect(digest(tidy(make()))).toBe(digest(make()));
  });

  test.each([
    ['arrays', (inner) => [inner, inner]],
    ['objects', (inner) => ({ left: inner, right: inner })],
    ['symbols', (inner) => ({ left: inner, [Symbol.for('right')]: inner })],
    ['Sets of equal members', (inner) => new Set([[inner], [inner]])],
    ['Maps', (inner) => new Map().set(0, inner).set(1, inner)],
    ['results of toJSON', (inner) => ({ toJSON: () => [inner, inner] })],
  ])('shared %s that would expand to terabytes throw after little work', (_, double) => {
    for (const leaf of [0, 'x'.repeat(200)]) {
      let visits = 0;
      const convert = (value) => {
        visits++;
        return value;
      };
      const bomb = Array.from({ length: 40 }).reduce(double, leaf);
      const error = refusal(() => normalizer({ convert, unordered: [[], '*'] })(bomb));
      expect(error.code).toBe('TOO_LARGE');
      expect(error.path.length).toBeGreaterThan(0);
      expect(visits).toBeLessThan(200_000);
    }
  });

  test('a shared object in a large value follows the options of each of its places', () => {
    const shared = { x: 1, y: 2 };
    const load = 'a'.repeat(1e6);
    const result = normalizer({ omit: ['2.x'] })([load, shared, shared, shared]);
    expect(result).toEqual([load, shared, { y: 2 }, shared]);
  });

  test.each([
    ['a string', () => 'a'.repeat(20 * MAX)],
    ['a sparse array', () => new Array(2 ** 32 - 1)],
    ['a typed array', () => new Float64Array(4 * MAX)],
    ['an ArrayBuffer', () => new ArrayBuffer(20 * MAX)],
    ['bytes', () => new Uint8Array(20 * MAX)],
  ])('%s far past the limit throws', (_, make) => {
    expect(refusal(() => tidy({ a: make() }))).toMatchObject({ code: 'TOO_LARGE', path: ['a'] });
  });

  test.each(['[n % 10, 2]', '({ a: n % 10, b: 2 })'])(
    'a million items such as %s fit in 256 MB',
    (item) => {
      const source = `import { digest, normalizer } from 'canonkey';
        const items = Array.from({ length: 1e6 }, (_, n) => ${item});
        print(digest(normalizer()(items)) === digest(items));`;
      expect(inNode(source, { flags: ['--max-old-space-size=256'] })).toEqual([true]);
    },
  );

  test('an unordered array is not sorted past the limit', () => {
    const large = tidy(new ArrayBuffer(1e6));
    const sort = normalizer({ unordered: [[]] });
    expect(codeOf(() => sort(Array(1e5).fill(large)))).toBe('TOO_LARGE');
  });
});
