import {
  field,
  keyspace,
  type SortKey,
  scope,
  sortKey,
  type Template,
  template,
} from 'canonkey/template';
import { expectTypeOf } from 'vitest';

declare class Entity {
  get org(): string;
  id: number;
  name: string;
}
declare const entity: Entity;
const fields = { id: field.int() };

const loose = template('%org%:%id%', { fields, extra: 'ignore' });
loose(entity);
loose({ org: 'a', id: 1, name: 'Ann' });
expectTypeOf([entity].map(loose)).toEqualTypeOf<string[]>();
expectTypeOf(loose.parse('')).toEqualTypeOf<{ org: string; id: number } | undefined>();
template('all', { extra: 'ignore' })(entity);
// @ts-expect-error a parameter is missing
loose({ Org: 'a', id: 1 });
// @ts-expect-error a parameter has the wrong type
loose({ ...entity, org: 'a', id: '1' });
// @ts-expect-error selecting stays strict
loose.prefix({ org: 'a', name: 'Ann' });
// @ts-expect-error selecting stays strict
loose.pattern({ name: 'Ann' });
// @ts-expect-error the default is strict
template('%org%:%id%', { ttl: 1 })(entity);
// @ts-expect-error so is 'refuse'
template('%org%:%id%', { extra: 'refuse' })(entity);
// @ts-expect-error so is undefined
template('%org%:%id%', { extra: undefined })(entity);
// @ts-expect-error no such value
template('%org%', { extra: 'allow' });

const sorted = sortKey('%org%#%id%', { fields, extra: 'ignore' });
sorted(entity);
// @ts-expect-error selecting stays strict
sorted.range({ org: 'a', name: 'Ann' });
// @ts-expect-error the default is strict
sortKey('%org%#%id%', { fields })(entity);

const org = scope('org:%org%', {
  plain: { text: 'a' },
  unset: template('b:%id%'),
  strict: template('c', { extra: 'refuse' }),
  loose: template('d', { extra: 'ignore' }),
});
const ignoring = keyspace({ org }, { extra: 'ignore' }).org;
ignoring.plain.text(entity);
ignoring.unset(entity);
// @ts-expect-error the template's own setting counts
ignoring.strict(entity);
const refusing = keyspace({ org }).org;
refusing.loose(entity);
// @ts-expect-error the default is strict
refusing.unset(entity);
// @ts-expect-error the default is strict
refusing.plain.text(entity);

// An annotation needs no type argument for the option.
export const aTemplate: Template<['id'], { id: number }> = template('%id%', {
  fields,
  extra: 'ignore',
});
export const aSortKey: SortKey<['org', 'id'], { org: string; id: number }> = sorted;
const made = template('%id%', { fields, extra: 'ignore' });
export const later: Template<['id'], { id: number }> = made;
