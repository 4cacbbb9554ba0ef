import { field, identify, keyspace, listKeys, scope, template } from 'canonkey/template';
import { createRedisKey, createRedisKeyParam, createRedisKeysMap } from 'create-redis-key';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refusal } from '../../support/refusal.js';

const school = keyspace(
  {
    appStatus: 'app-status',
    school: scope(
      'school:%schoolId%',
      {
        meta: 'meta',
        student: scope('student:%studentId%', {
          profile: template('profile', { ttl: 86_400 }),
          attendance: template('attendance:%date%', { fields: { date: field.day() } }),
        }),
      },
      { ttl: 600, fields: { schoolId: field.int() } },
    ),
  },
  { prefix: 'v1' },
);

describe('the keys that people already have', () => {
  test('nested scopes', () => {
    const { blog } = keyspace({
      blog: scope('blog', {
        posts: scope('posts', {
          all: '',
          post: scope('%postId%', { self: '', comment: 'comments:%commentId%' }),
        }),
      }),
    });
    expect(blog.posts.all()).toBe('blog:posts');
    expect(blog.posts.post.self({ postId: 1 })).toBe('blog:posts:1');
    expect(blog.posts.post.comment({ postId: 1, commentId: 123 })).toBe(
      'blog:posts:1:comments:123',
    );
  });

  const config = {
    SCOPE_FIRST_PART: [],
    orders: {
      SCOPE_FIRST_PART: ['orders'],
      byCity: {
        SCOPE_FIRST_PART: ['by-city', createRedisKeyParam('city')],
        byCourier: ['of-courier', createRedisKeyParam('courier')],
      },
    },
  };

  test('a scope, a plain object of strings and one template give the same key', () => {
    const scoped = keyspace({
      orders: scope('orders', {
        byCity: scope('by-city:%city%', { byCourier: 'of-courier:%courier%' }),
      }),
    });
    const builders = [
      scoped.orders.byCity.byCourier,
      keyspace(createRedisKeysMap(config)).orders.byCity.byCourier,
      template('orders:by-city:%city%:of-courier:%courier%'),
    ];
    for (const build of builders) {
      expect(build({ city: 'istanbul', courier: 1234 })).toBe(
        'orders:by-city:istanbul:of-courier:1234',
      );
    }
  });

  test.each([':', '.', '/', '__', '->'])(
    'as create-redis-key writes them, with %s',
    (separator) => {
      const map = createRedisKeysMap(config, separator);
      const { byCourier } = keyspace(map, { separator }).orders.byCity;
      const ordinary = fc.stringMatching(/^[A-Za-z0-9@+=é]{1,12}$/);
      fc.assert(
        fc.property(fc.record({ city: ordinary, courier: ordinary }), (values) => {
          expect(byCourier(values)).toBe(createRedisKey(map.orders.byCity.byCourier, values));
        }),
      );
    },
  );

  test('the empty separator', () => {
    const { order } = keyspace(
      { order: scope('by-city%city%', { courier: 'of-courier%id%' }) },
      { separator: '', prefix: 'orders' },
    );
    const key = order.courier({ city: 'istanbul', id: 1234 });
    expect(key).toBe('ordersby-cityistanbulof-courier1234');
    expect(order.courier.parse(key)).toEqual({ city: 'istanbul', id: '1234' });
  });

  test('an environment, the separator __ and a lower-cased field', () => {
    const email = template('email__%address%', {
      fields: { address: field.string({ case: 'lower' }) },
    });
    const { user } = keyspace(
      { user: scope('user', { one: '%id%', list: 'list', email }) },
      { prefix: 'dev', separator: '__' },
    );
    expect([user.one({ id: 5 }), user.list()]).toEqual(['dev__user__5', 'dev__user__list']);
    expect(user.one({ id: 'Ann' })).toBe('dev__user__Ann');
    expect(user.one({ id: 'email__a' })).toBe('dev__user__email%5F%5Fa');
    expect(user.email({ address: 'Ann@X.org' })).toBe('dev__user__email__ann@x.org');
    expect(refusal(() => user.one({ id: 'list' })).code).toBe('AMBIGUOUS_KEY');
  });

  test('a version, lifetimes and a checked day', () => {
    const { attendance, profile } = school.school.student;
    const ids = { schoolId: 42, studentId: 1001 };
    expect(attendance({ ...ids, date: '2026-03-20' })).toBe(
      'v1:school:42:student:1001:attendance:2026-03-20',
    );
    expect(refusal(() => attendance({ ...ids, date: '2026-02-30' })).code).toBe('INVALID_FIELD');
    expect([school.appStatus.ttl, attendance.ttl, profile.ttl]).toEqual([undefined, 600, 86_400]);
  });

  test('each lifetime is also given in milliseconds', () => {
    const { attendance, profile } = school.school.student;
    const all = [school.appStatus, attendance, profile, template('k', { ttl: 1 })];
    expect(all.map(({ ttlMs }) => ttlMs)).toEqual([undefined, 600_000, 86_400_000, 1000]);
  });
});

describe('entries that could share a key', () => {
  test.each([
    ['literal first', { list: 'user:list', one: 'user:%id%' }],
    ['literal last', { one: 'user:%id%', list: 'user:list' }],
  ])('the literal keeps its key: %s', (_, entries) => {
    const keys = keyspace(entries);
    expect(keys.list()).toBe('user:list');
    expect(refusal(() => keys.one({ id: 'list' })).message).toMatch(/key of list/);
    expect(keys.one.parse('user:list')).toBeUndefined();
    expect(refusal(() => keys.one.pattern({ id: 'list' })).code).toBe('AMBIGUOUS_KEY');
  });

  const typed = (x) => template('k:%x%', { fields: { x } });

  test.each([
    ['the same text', { a: 'k', b: 'k' }],
    ['other names', { a: 'k:%x%', b: 'k:%y%' }],
    ['other nesting', { a: scope('k', { b: '%x%' }), c: 'k:%x%' }],
    ['an int and a string', { a: typed(field.int()), b: 'k:%x%' }],
    ['an int and a bigint', { a: typed(field.int()), b: typed(field.bigint()) }],
    ['a shared choice', { a: typed(field.oneOf(['p', 'q'])), b: typed(field.oneOf(['q'])) }],
  ])('are rejected when defined: %s', (_, entries) => {
    expect(refusal(() => keyspace(entries)).code).toBe('AMBIGUOUS_KEY');
  });

  test('are allowed where their fields tell them apart', () => {
    const keys = keyspace({ id: typed(field.int()), day: typed(field.day()) });
    expect(identify(keys, 'k:7')).toEqual({ name: 'id', parameters: { x: 7 } });
    expect(identify(keys, 'k:2026-03-20').name).toBe('day');
  });

  test('a raw value gives way to a narrower entry', () => {
    const keys = keyspace({ file: typed(field.raw()), meta: 'k:%x%:meta' });
    expect(keys.file({ x: 'a:b c' })).toBe('k:a:b c');
    expect(refusal(() => keys.file({ x: 'a:meta' })).code).toBe('AMBIGUOUS_KEY');
  });
});

describe('defining', () => {
  const cyclic = {};
  cyclic.again = cyclic;

  test.each([
    ['an entry that is a number', { a: { b: 7 } }, {}, 'INVALID_ARGUMENT'],
    ['a scope for the whole', scope('a', {}), {}, 'INVALID_ARGUMENT'],
    ['"" outside a scope', { a: '' }, {}, 'INVALID_TEMPLATE'],
    ["a scope's name again", { a: scope('%id%', { b: '%id%' }) }, {}, 'INVALID_TEMPLATE'],
    ['another separator', { a: template('a', { separator: '/' }) }, {}, 'INVALID_ARGUMENT'],
    ['one dotted name twice', { 'a.b': 'x', a: { b: 'y' } }, {}, 'DUPLICATE_NAME'],
    ['an object that holds itself', cyclic, {}, 'TOO_DEEP'],
    ['an unset part of the prefix', { a: 'a' }, { prefix: [undefined, 'v1'] }, 'INVALID_ARGUMENT'],
    ['an empty prefix', { a: 'a' }, { prefix: '' }, 'INVALID_ARGUMENT'],
    ['a placeholder in the prefix', { a: 'a' }, { prefix: '%env%' }, 'INVALID_ARGUMENT'],
  ])('rejects %s', (_, entries, options, code) => {
    expect(refusal(() => keyspace(entries, options)).code).toBe(code);
  });

  test('names the entry at fault', () => {
    expect(refusal(() => keyspace({ a: scope('a', { b: '50%' }) })).path).toEqual(['a', 'b']);
  });

  test("a scope's members are only the user's entries, whatever their names", () => {
    const names = ['parse', 'prefix', 'name', 'length', 'constructor', '__proto__'];
    const { s } = keyspace({
      s: scope('s', Object.fromEntries(names.map((name) => [name, name]))),
    });
    expect(Reflect.ownKeys(s)).toEqual(names);
    expect(names.map((name) => s[name]())).toEqual(names.map((name) => `s:${name}`));
  });

  test('one scope serves two keyspaces', () => {
    const user = scope('user:%id%', { cart: 'cart' });
    const [v1, v2] = ['v1', 'v2'].map((v) => keyspace({ user }, { prefix: ['prod', v] }));
    expect(v1.user.cart({ id: 1 })).toBe('prod:v1:user:1:cart');
    expect(v2.user.cart({ id: 1 })).toBe('prod:v2:user:1:cart');
  });
});

describe('inspecting', () => {
  test('listKeys gives every entry', () => {
    expect(listKeys(school).map(({ name }) => name)).toEqual([
      'appStatus',
      'school.meta',
      'school.student.profile',
      'school.student.attendance',
    ]);
    expect(listKeys(school.school.student)[0]).toEqual({
      name: 'school.student.profile',
      source: 'v1:school:%schoolId%:student:%studentId%:profile',
      parameters: ['schoolId', 'studentId'],
      ttl: 86_400,
    });
  });

  test('identify names the entry, or nothing', () => {
    const found = { name: 'school.meta', parameters: { schoolId: 42 } };
    expect(identify(school, 'v1:school:42:meta')).toEqual(found);
    expect(identify(school.school, 'v1:school:42:meta')).toEqual(found);
    expect(identify(school, 'v1:school:x:meta')).toBeUndefined();
    expect(identify(school, 'v2:app-status')).toBeUndefined();
    expect(refusal(() => identify(school, 7)).code).toBe('INVALID_ARGUMENT');
    expect(refusal(() => listKeys({ a: 'a' })).code).toBe('INVALID_ARGUMENT');
  });
});
