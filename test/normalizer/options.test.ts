import { CompositeKey, canonicalize, decode, encode, equals, normalizer, tagged } from 'canonkey';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';

const sameUnder = (options) => {
  const tidy = normalizer(options);
  return (a, b) => equals(tidy(a), tidy(b));
};
const mapOf = (members) => new Map(Object.entries(members));
const formOf = (members) => {
  const form = new FormData();
  for (const [name, value] of Object.entries(members)) form.append(name, value);
  return form;
};

describe('paths', () => {
  test('start at the top, and * is exactly one step', () => {
    const tidy = normalizer({ omit: ['a', 'b.*.c'] });
    const value = { a: 1, b: { c: 2, x: { c: 3, a: 4, y: { c: 5 } } } };
    expect(tidy(value)).toEqual({ b: { c: 2, x: { a: 4, y: { c: 5 } } } });
  });

  test('that overlap all apply', () => {
    const tidy = normalizer({ omit: ['*.x', 'a.y', '*.*.z'], unordered: ['a.*'] });
    const inner = () => ({ x: 1, y: 2, list: [2, 1], deep: { z: 3 } });
    expect(tidy({ a: inner(), b: inner() })).toEqual({
      a: { list: [1, 2], deep: {} },
      b: { y: 2, list: [2, 1], deep: {} },
    });
  });

  test('in an array can have dots, numbers, symbols and *', () => {
    const local = Symbol('meta');
    const tidy = normalizer({ omit: [['a.b'], ['list', 0, 'x'], ['*', local], ['']] });
    const value = { 'a.b': 1, '': 1, a: { b: 2, [local]: 3 }, list: [{ x: 1 }, { x: 2 }] };
    expect(tidy(value)).toEqual({ a: { b: 2 }, list: [{}, { x: 2 }] });
  });

  test('do not match the members of Object.prototype', () => {
    const tidy = normalizer({ omit: ['a.__proto__'] });
    const value = JSON.parse('{"a":{"__proto__":1},"constructor":2,"__proto__":{"b":3}}');
    expect(canonicalize(tidy(value))).toBe('{"__proto__":{"b":3},"a":{},"constructor":2}');
    expect(Object.getPrototypeOf(tidy(value))).toBe(Object.prototype);
  });

  test.each([
    ['a Map', 'k.x', (inner) => mapOf({ k: inner })],
    ['a Map with a number as its key', '7.x', (inner) => new Map([[7, inner]])],
    ['a Map with an object as its key', '*.x', (inner) => new Map([[{ x: 1 }, inner]])],
    ['a Set', '*.x', (inner) => new Set([inner])],
    ['a tagged value', 'x', (inner) => tagged('T', inner)],
    ['toJSON', 'x', (inner) => ({ toJSON: () => inner })],
    ['a CompositeKey', 'k.x', (inner) => CompositeKey.from({ k: inner })],
  ])('go through %s', (_, path, wrap) => {
    const tidy = normalizer({ omit: [path] });
    expect(canonicalize(tidy(wrap({ x: 1, y: 2 })))).toBe(canonicalize(wrap({ y: 2 })));
  });

  test('do not take the position in a Set or Map for a step', () => {
    const tidy = normalizer({ omit: ['0'] });
    for (const value of [new Set([0, '0']), new Map([[{}, 1]])]) expect(tidy(value)).toEqual(value);
  });

  test('name a header in any case, and a parameter in its own', () => {
    const same = sameUnder({ omit: ['X-Id', 'x-ID.other', 'DATE'] });
    expect(same(new Headers({ 'x-id': '1', Date: '2' }), new Headers())).toBe(true);
    expect(same(new URLSearchParams('X-Id=1'), new URLSearchParams())).toBe(true);
    expect(same(new URLSearchParams('x-id=1'), new URLSearchParams())).toBe(false);
  });
});

describe('omit', () => {
  const unreadable = (holder, name) =>
    Object.defineProperty(holder, name, { enumerable: true, get: () => expect.unreachable() });

  test('never reads the member', () => {
    const tidy = normalizer({ omit: ['a', 'list.0', 'sort.a'], ordered: ['sort'] });
    const value = unreadable({ list: unreadable([0, 1], 0), sort: unreadable({}, 'a') }, 'a');
    expect(equals(tidy(value), tidy({ list: ['any', 1], sort: {} }))).toBe(true);
  });

  test('takes out a cycle, a function and a file', () => {
    const value = { run() {}, form: formOf({ a: '1', file: new Blob([]) }) };
    value.self = value;
    const same = sameUnder({ omit: ['run', 'self', 'form.file'] });
    expect(same(value, { form: formOf({ a: '1' }) })).toBe(true);
  });

  test('keeps the indexes in an array, and an omitted last argument can be absent', () => {
    const same = sameUnder({ omit: ['1'] });
    expect(same(['a', 'x', 'b'], ['a', 'y', 'b'])).toBe(true);
    expect(same(['a', 'x', 'b'], ['a', 'b'])).toBe(false);
    expect(same(['a', () => {}], ['a'])).toBe(true);
    expect(same(['a', 'x', undefined], ['a', 'x'])).toBe(false);
  });

  test('empties a container with *', () => {
    const tidy = normalizer({ omit: ['*.*'] });
    const value = [[1], { a: 1, [Symbol()]: 2 }, new Set([1]), new Map([[() => {}, 1]])];
    expect(tidy(value)).toEqual([[], {}, new Set(), new Map()]);
  });
});

describe('unordered', () => {
  const same = sameUnder({ unordered: ['tags'], omit: ['tags.*.note'] });

  test.each([
    [['a', 'b', 'a'], ['a', 'a', 'b'], true],
    [['a', 'b', 'a'], ['a', 'b', 'b'], false],
    [[1, '1', 1n, /1/, undefined], [undefined, /1/, 1n, '1', 1], true],
    [[{ note: 'a', x: 2 }, { x: 1 }], [{ note: 'z', x: 1 }, { x: 2 }], true],
    [[[1, 2]], [[2, 1]], false],
    [['a'], new Set(['a']), false],
    [['a'], 'a', false],
    [Int8Array.of(1, 2), Int8Array.of(2, 1), false],
  ])('%o and %o are one key: %s', (a, b, wanted) => {
    expect(same({ tags: a }, { tags: b })).toBe(wanted);
  });

  test('leaves the argument as it is', () => {
    const tags = Object.freeze(['b', 'a']);
    expect(normalizer({ unordered: [[]] })(tags)).toEqual(['a', 'b']);
  });

  test('an element that cannot be written has its whole path in the error', () => {
    const value = {
      tags: [
        0,
        new Map([
          [[], 1],
          [[], 2],
        ]),
      ],
    };
    const error = refusal(() => same(value, value));
    expect(error).toMatchObject({ code: 'DUPLICATE_NAME', path: ['tags', 1, 1] });
  });
});

describe('ordered', () => {
  const same = sameUnder({ ordered: [[]] });
  const [x, y] = [Symbol.for('x'), Symbol.for('y')];
  const makers = [
    (members) => members,
    Object.entries,
    mapOf,
    formOf,
    (members) => new URLSearchParams(members),
    (members) => new Set(Object.entries(members)),
  ];

  test('the order counts in each kind of container, and the kinds stay apart', () => {
    const all = () =>
      makers.flatMap((make) => [make({ a: '1', b: '2' }), make({ b: '2', a: '1' })]);
    for (const [i, a] of all().entries()) {
      expect(all().map((b) => same(a, b))).toEqual(all().map((_, j) => i === j));
    }
  });

  test('the order of symbols counts, and a symbol is not its key', () => {
    expect(same({ [x]: 1, [y]: 1 }, { [y]: 1, [x]: 1 })).toBe(false);
    expect(same({ [x]: 1 }, { x: 1 })).toBe(false);
  });

  test('a Map keeps the order of integer names, which an object has already lost', () => {
    expect(same({ b: 1, 2: 1 }, { 2: 1, b: 1 })).toBe(true);
    expect(same(new Map().set('b', 1).set('2', 1), new Map().set('2', 1).set('b', 1))).toBe(false);
  });

  test('a Proxy that lists integer names in its own order keeps that order', () => {
    const listing = (...names) => new Proxy({ b: 1, 2: 1 }, { ownKeys: () => names });
    expect(same(listing('b', '2'), listing('2', 'b'))).toBe(false);
  });

  test('the order survives a token', () => {
    const tidy = normalizer({ ordered: [[]] });
    expect(decode(encode(tidy({ b: 1, a: 2 }))).value).toEqual(Object.entries({ b: 1, a: 2 }));
  });
});

describe('classes', () => {
  class Dto {
    a = 1;
    get computed() {
      return expect.unreachable();
    }
    toJSON() {
      return 'hidden';
    }
  }
  class Empty {}
  class Child extends Empty {
    a = 1;
  }
  class Secret {
    #id;
    constructor(id) {
      this.#id = id;
    }
    get id() {
      return this.#id;
    }
  }
  class Heir extends Secret {}
  class Failure extends Error {}
  class Tags extends Set {}
  class List extends Array {}

  test('an instance is the plain object of its own fields, with the other options applied', () => {
    const tidy = normalizer({ classes: [Dto, Empty], omit: ['0.b'] });
    const dto = Object.assign(new Dto(), { b: 2, c: new Empty() });
    expect(tidy([dto])).toStrictEqual([{ a: 1, c: {} }]);
  });

  test('a subclass must be named too', () => {
    const error = refusal(() => normalizer({ classes: [Empty] })([new Child()]));
    expect(error).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: [0] });
    expect(error.message).toMatch(/classes/);
  });

  test.each([
    [Secret, 1],
    [Heir, 1],
    [Failure, 'a'],
    [Tags, [1]],
    [List, 1],
    [RegExp, 'a'],
    [URL, 'https://example.com'],
    [Blob, ['a']],
  ])('%o keeps its state elsewhere, and throws', (Class, argument) => {
    const error = refusal(() => normalizer({ classes: [Class] })({ a: new Class(argument) }));
    expect(error).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: ['a'] });
    expect(error.message).toMatch(/convert/);
  });
});

describe('convert', () => {
  class Box {
    constructor(content) {
      this.content = content;
    }
  }
  const unbox = (value) => (value instanceof Box ? tagged('Box', value.content) : value);

  test('gets each value once, from the outside in, but no names and nothing omitted', () => {
    const seen = [];
    const convert = (value) => {
      seen.push(value);
      return value;
    };
    const map = new Map([['k', null]]);
    const json = { toJSON: () => 'j' };
    const value = { a: map, b: json, c: undefined, d: 4 };
    normalizer({ convert, omit: ['d'] })(value);
    expect(seen).toEqual([value, map, null, 'k', json, 'j', undefined]);
  });

  test('what is inside a replacement is converted, and paths go through it', () => {
    const tidy = normalizer({ convert: unbox, omit: ['a.x'] });
    const wanted = { a: tagged('Box', tagged('Box', { y: normalizer()(/y/) })) };
    expect(equals(tidy({ a: new Box(new Box({ x: 1, y: /y/ })) }), wanted)).toBe(true);
  });

  test('a replacement is not converted again', () => {
    const tidy = normalizer({
      convert: (value) => (typeof value === 'number' ? value + 1 : value),
    });
    expect(tidy([1, { a: 5 }])).toEqual([2, { a: 6 }]);
  });

  test('a value can be tagged as it is', () => {
    const marks = (value) => value instanceof Box || Object.is(value, -0);
    const tidy = normalizer({
      classes: [Box],
      convert: (value) => (marks(value) ? tagged('Marked', value) : value),
    });
    const wanted = tagged('Marked', { content: tagged('Marked', 0) });
    expect(canonicalize(tidy(new Box(-0)))).toBe(canonicalize(wanted));
    expect(refusal(() => tidy(new Box('x'.repeat(2 ** 24)))).code).toBe('TOO_LARGE');
  });

  test('it can keep a member that is undefined', () => {
    const tidy = normalizer({ convert: (value) => value ?? null });
    expect(tidy({ a: undefined, b: mapOf({ c: undefined }) })).toEqual({
      a: null,
      b: mapOf({ c: null }),
    });
  });

  test('it can stand in for a file in FormData', () => {
    const same = sameUnder({
      convert: (value) => (value instanceof Blob ? tagged('Size', value.size) : value),
    });
    const upload = (content) => formOf({ file: new Blob([content]) });
    expect([same(upload('a'), upload('b')), same(upload('a'), upload('ab'))]).toEqual([
      true,
      false,
    ]);
  });

  test('a forgotten return throws', () => {
    const tidy = normalizer({ convert: (value) => (value === 2 ? undefined : value) });
    expect(refusal(() => tidy({ a: [2] }))).toMatchObject({
      code: 'UNSUPPORTED_VALUE',
      path: ['a', 0],
    });
    expect(refusal(() => normalizer({ convert() {} })({ a: 1 })).message).toMatch(
      /returned undefined/,
    );
  });

  test('Map keys that it makes equal throw, and no entry is lost', () => {
    const tidy = normalizer({ convert: (value) => value.toLowerCase?.() ?? value });
    expect(refusal(() => tidy(mapOf({ a: 1, A: 2 }))).code).toBe('DUPLICATE_NAME');
  });

  test('its own error comes through, and it can call the same normalizer', () => {
    const tidy = normalizer({
      convert: (value) => (value instanceof Box ? encode(tidy(value.content())) : value),
    });
    expect(() => tidy([new Box(() => JSON.parse(''))])).toThrow(SyntaxError);
    expect(tidy([new Box(() => ({})), 1])).toEqual(['e30', 1]);
  });
});

test.each([
  [{ omits: ['a'] }, /no option "omits"/],
  [['a'], /options must be an object/],
  [null, /options must be an object/],
  [{ omit: 'a' }, /omit must be an array of paths/],
  [{ ordered: null }, /ordered must be an array of paths/],
  [{ unordered: [1] }, /Each path in unordered/],
  [{ omit: [['a', undefined]] }, /Each step/],
  [{ omit: [[]] }, /every value the same key/],
  ...['', 'a..b', 'a.', 'items[0]', 'items[*].a', '**.a', 'utm_*'].map((path) => [
    { ordered: [path] },
    /is not valid.*array of steps/,
  ]),
  [{ classes: Date }, /classes must be an array/],
  [{ classes: [undefined] }, /must be a class/],
  [{ classes: [() => {}] }, /must be a class/],
  [{ convert: {} }, /convert must be a function/],
])('the options %o throw at once', (options, message) => {
  const error = refusal(() => normalizer(options));
  expect(error.code).toBe('INVALID_ARGUMENT');
  expect(error.message).toMatch(message);
});

test('an option can be undefined, and a later change to the options has no effect', () => {
  const options = { omit: [['a']], ordered: undefined, classes: undefined, convert: undefined };
  const tidy = normalizer(options);
  options.omit[0][0] = 'b';
  options.convert = () => 0;
  expect(tidy({ a: 1, b: 2 })).toEqual({ b: 2 });
});
