// Imports only the package, because test/runtimes/row-types.test.ts gives it to older compilers.
import { dedupe, defineKey, groupBy, type KeyDeclaration, type TypedKeyDefinition } from 'canonkey';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): { is<Wanted>(proof: Same<Actual, Wanted>): void };

export const Sale = defineKey(
  {
    shop: 'uuid',
    userId: { type: 'bigint', column: 'user_id' },
    day: 'day',
    price: 'decimal-or-null',
    coupon: { type: 'string', optional: true },
  },
  { extra: 'ignore' },
);

interface Stored {
  shop: string;
  user_id: string;
  day: Date;
  price: string | null;
  coupon: string | null;
  k: string;
}
declare const stored: Stored;
declare const csvRows: Record<string, string>[];
// biome-ignore lint/suspicious/noExplicitAny: what a driver returns
declare const untyped: any;

export const key = Sale.from(stored);
typeOf(key.get('userId')).is<bigint>(true);
typeOf(key.get('day')).is<string>(true);
typeOf(key.get('price')).is<string | null>(true);
typeOf(key.get('coupon')).is<string | undefined>(true);
typeOf(Sale.from(untyped).get('userId')).is<bigint>(true);
typeOf(Sale.decode('').get('userId')).is<bigint>(true);
typeOf(Sale.from(csvRows[0]).get('userId')).is<bigint>(true);
typeOf(Sale.fields.userId.column).is<'user_id'>(true);
Sale.uuid(key);
Sale.uuid(key.toObject());
Sale.uuid({ shop: '', userId: 7, day: '', price: 19.9, note: 1 });
export const keys: string[] = [stored].map(Sale.uuid);
// @ts-expect-error a key has the field's name, and not the column's
key.get('user_id');
// @ts-expect-error the user is missing under both names
Sale.uuid({ shop: '', day: '', price: 1 });
// @ts-expect-error a day is no number
Sale.uuid({ shop: '', userId: 7, day: 20260320, price: 1 });
// @ts-expect-error null needs -or-null
Sale.uuid({ shop: null, userId: 7, day: '', price: 1 });

const Strict = defineKey({ n: 'int', at: 'date', on: 'boolean', labels: 'object' });
const fields = { n: 1n, at: '', on: 1, labels: { env: 'prod' } };
typeOf(Strict.from(fields).toObject()).is<{
  n: number;
  at: Date;
  on: boolean;
  labels: { [name: string]: unknown };
}>(true);
// @ts-expect-error the field is not declared
Strict.uuid({ ...fields, note: 1 });
// @ts-expect-error there is no such type
defineKey({ id: 'integer' });
// @ts-expect-error there is no such member
defineKey({ id: { typ: 'int' } });

export const groups = groupBy(csvRows, Sale);
typeOf(groups.get(stored)).is<Record<string, string>[] | undefined>(true);
typeOf([...groups.keys()][0].userId).is<bigint>(true);
groupBy([stored], Sale).has(csvRows[0]);
groups.delete(key);
// @ts-expect-error a row is an object
groups.get('text');
typeOf(dedupe([stored], Sale)).is<Stored[]>(true);
groupBy([stored], defineKey(['shop'], { extra: 'ignore' })).get(stored);

// A user's declaration file must be able to spell these types.
export const { from, uuid, decode } = Sale;
export const Named = defineKey(['shop']);
export const { digest } = Named;

declare const declaration: KeyDeclaration;
export const Loaded: TypedKeyDefinition<KeyDeclaration, 'ignore'> = defineKey(declaration, {
  extra: 'ignore',
});
typeOf(Loaded.from(stored).get('anything')).is<unknown>(true);
defineKey(declaration).uuid({ id: 1 });
defineKey(declaration).uuid(stored);

export const Order = defineKey(
  {
    at: { type: 'instant', digits: 3 },
    exact: 'instant',
    email: { type: 'string', trim: true, ignoreCase: 'ascii', optional: 'if-null' },
  },
  { extra: 'ignore' },
);
declare const luxon: { toJSON(): string | null };
const order = { at: new Date(), exact: luxon, email: null };
typeOf(Order.from(order).toObject()).is<{ at: string; exact: string; email?: string }>(true);
Order.uuid(Order.from(order));
// @ts-expect-error the row must have the member
Order.uuid({ at: '', exact: '' });
// @ts-expect-error a Date needs digits
Order.uuid({ ...order, exact: new Date() });
// @ts-expect-error a string refuses a Date
Order.uuid({ ...order, email: new Date() });
