import type { KeyError } from 'canonkey';
import {
  type BoundKeyspace,
  bindKeyspace,
  type KeyspaceEvent,
  type RedisClient,
} from 'canonkey/redis';
import { field, keyspace, scope, template } from 'canonkey/template';
import { expectTypeOf } from 'vitest';

declare const client: RedisClient;
declare const maybe: string | undefined;
const keys = keyspace({
  status: 'status',
  user: scope('user:%id%', {
    cart: 'cart',
    post: template('post:%n%', { fields: { n: field.int() } }),
  }),
});
const { cart, post } = keys.user;
const store = bindKeyspace(client, keys, { previous: keyspace({ status: 'old' }) });
const extra = { id: 7, other: 1 };

expectTypeOf(store).toEqualTypeOf<BoundKeyspace<typeof keys>>();
expectTypeOf(await store.get(post, { id: 7, n: 1 })).toEqualTypeOf<string | undefined>();
expectTypeOf(await store.getOrLoad(cart, { id: 7 }, async () => '[]')).toEqualTypeOf<string>();
expectTypeOf(await store.getOrLoad(cart, { id: 7 }, () => maybe)).toEqualTypeOf(maybe);
expectTypeOf(store.stats()).toHaveProperty('user.post');
expectTypeOf<keyof Awaited<ReturnType<typeof store.audit>>['entries']>().toEqualTypeOf<
  'status' | 'user.cart' | 'user.post'
>();
store.get(keys.status);
store.set(keys.status, {}, 'up', { ttl: 5 });
store.scan(post, { n: 1 });
store.invalidate(keys);
store.invalidate(keys.user, {});
store.invalidate(keys.user, { id: 7 });
bindKeyspace(client, keys, {
  timeoutMs: 200,
  loadWaitMs: undefined,
  onError: (error) => expectTypeOf(error).toEqualTypeOf<KeyError>(),
  onEvent: async (event) => expectTypeOf(event).toEqualTypeOf<KeyspaceEvent>(),
});
const lenient = keyspace({ user: 'user:%id%', status: 'status' }, { extra: 'ignore' });
const rowStore = bindKeyspace(client, lenient);
rowStore.get(lenient.user, extra);
rowStore.get(lenient.status, extra);
rowStore.set(lenient.user, { id: 7, other: 1 }, 'Ann');
rowStore.getOrLoad(lenient.user, extra, () => 'Ann');

// @ts-expect-error: a row must still have the parameters
rowStore.get(lenient.user, { other: 1 });
// @ts-expect-error: only whole keys are built from a row
rowStore.invalidate(lenient.user, extra);
// @ts-expect-error: not a client
bindKeyspace({}, keys);
// @ts-expect-error: no parameters
store.get(cart);
// @ts-expect-error: a missing parameter
store.get(post, { id: 7 });
// @ts-expect-error: a mistyped parameter
store.get(post, { id: 7, n: '1' });
// @ts-expect-error: an extra parameter
store.get(cart, extra);
// @ts-expect-error: the entry has no parameters
store.set(keys.status, { id: 7 }, 'up');
// @ts-expect-error: a scope has no value
store.get(keys.user, { id: 7 });
// @ts-expect-error: values are strings
store.set(cart, { id: 7 }, []);
// @ts-expect-error: values are strings
store.getOrLoad(cart, { id: 7 }, async () => 1);
// @ts-expect-error: not every entry of the scope has it
store.invalidate(keys.user, { n: 1 });
// @ts-expect-error: an extra parameter
store.invalidate(keys.user, extra);
// @ts-expect-error: it may be undefined
store.invalidate(keys.user, { id: maybe });
// @ts-expect-error: to select every key, leave it out
store.invalidate(keys.user, undefined);
// @ts-expect-error: a mistyped parameter
store.scan(post, { n: '1' });
// @ts-expect-error: no such entry
store.stats().user;
