// The runtime suite also compiles this file with the oldest TypeScript, so it imports no test tool.
import type { CompositeKey } from 'canonkey';
import { fromDotnet } from 'canonkey/compat';
import { type Column, column } from 'canonkey/sql';

type MatchKey = CompositeKey<{ id: number }>;

/** As Drizzle's function of this name. */
declare function customType<Data>(type: {
  toDriver?: (value: Data) => string;
  fromDriver?: (value: string) => Data;
}): Data;

export const token = column('postgres', 'token');
export const { fromDriver } = token;
export const read = token.fromDriver;
export const declared: Column<MatchKey> = column('postgres', 'token');

customType<MatchKey>(token);
customType<MatchKey>(declared);
customType<MatchKey>(column('sqlite', 'json'));
// @ts-expect-error The column holds keys.
customType<Date>(token);
// @ts-expect-error A uuid does not give the key back.
customType<MatchKey>(column('postgres', 'uuid'));

declared.fromDriver('e30').get('id') satisfies number;
token.fromDriver<{ id: number }>('e30') satisfies MatchKey;
fromDotnet('e30=', { nulls: true }).get('id') satisfies string | null | undefined;

export function readAny<Value>(col: Column<Value, unknown>, stored: string): Value {
  return col.fromDriver(stored);
}
export const own: Column = { ...token, fromDriver: () => token.fromDriver('e30') };
