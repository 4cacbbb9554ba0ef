import { bindKeyspace } from 'canonkey/redis';
import {
  type Field,
  field,
  keyspace,
  type SortKey,
  scope,
  sortKey,
  type Template,
  template,
} from 'canonkey/template';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

const tag = field.optional(field.string());
const list = template('list:%shop%:%tag%', { fields: { tag } });
list({ shop: 'a' });
list({ shop: 'a', tag: undefined });
list({ shop: 'a', tag: null });
list.pattern({ tag: undefined });
list.prefix({ shop: 'a', tag: undefined });
// @ts-expect-error the other parameter is needed
list({ tag: 'a' });
// @ts-expect-error the value has the wrong type
list({ shop: 'a', tag: 1 });
// @ts-expect-error a parameter is extra
list({ shop: 'a', tags: 'b' });
expectTypeOf(list.parse('')).toEqualTypeOf<
  { shop: string; tag?: string | null | undefined } | undefined
>();

// A field that takes any value is optional only if it is declared so.
template('%x%', { fields: { x: field.optional(field.token()) } })({});
// @ts-expect-error the parameter is needed
template('%x%', { fields: { x: field.token() } })({});
export const anyField: Field = tag;

const keys = keyspace({ list, tagged: scope('tag:%tag%', { page: '%n%' }, { fields: { tag } }) });
keys.list({ shop: 'a' });
keys.tagged.page({ n: 1 });
declare const client: Parameters<typeof bindKeyspace>[0];
const store = bindKeyspace(client, keys);
store.get(keys.list, { shop: 'a' });
store.invalidate(keys.tagged, { tag: undefined });
store.invalidate(keys.list, { tag: null });
// @ts-expect-error only an optional field can be absent
store.invalidate(keys.list, { shop: undefined });

const due = field.desc(field.optional(field.day()));
const task = sortKey('%by%#%due%#%id%', { fields: { due } });
task({ by: 'a', id: '1' });
task.range({ by: 'a' }, { gt: null, lt: '2026-03-20', beginsWith: '2026' });
task.range({ by: 'a', due: undefined }, { gte: '1' });
// @ts-expect-error left out means any, so this is a gap
task.prefix({ by: 'a', id: '1' });
export const whole = <Input>(key: SortKey<['a'], Input>, input: Input) => key.range(input);

// Building takes a schema's input type, and parsing never gives `undefined` or `null`.
const page = template('%n%:%q%', { fields: { n: z.number().default(1), q: z.string().nullish() } });
declare const maybe: string | undefined;
page({ n: 1, q: maybe });
export const narrow: Template<['n', 'q'], { n: number; q: string }> = page;
export const narrowField: Field<string> = field.desc(z.string().optional());
// @ts-expect-error the parameter cannot be left out
page({ q: 'a' });
expectTypeOf(page.parse('')).toEqualTypeOf<{ n: number; q: string } | undefined>();
template('%q%', { fields: { q: field.optional(z.string().optional()) } })({});

// `field` is a module's namespace, and is used as an object is.
const { int, oneOf }: typeof field = field;
expectTypeOf(int()).toEqualTypeOf<Field<number>>();
expectTypeOf(oneOf(['a', 'b'])).toEqualTypeOf<Field<'a' | 'b'>>();
