// The last step from a sort key to a store.

import { isPlainObject } from '../../canonical/members.js';
import { LONE_SURROGATE } from '../../codec/utf8.js';
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { checkInteger, checkOptions } from '../../options.js';
import { dialectColumns } from '../../sql/dialects/index.js';
import { driverText } from '../../sql/driver-values.js';
import type { KeyRange } from './range.js';

export function keyCondition(schema: unknown, [low, high]: readonly string[]): unknown {
  checkOptions(schema ?? null, ['partition', 'sort']);
  const { partition, sort } = schema as Record<string, unknown>;
  const pairs = isPlainObject(partition) ? Object.entries(partition) : [];
  const [name, value] = pairs[0] ?? [];
  if (pairs.length !== 1 || value === undefined || value === null) {
    throw invalidArgument('partition', "one attribute and its value, as in { pk: 'a' }", partition);
  }
  if (typeof sort !== 'string' || sort === '' || sort === name) {
    throw invalidArgument('sort', "the name of the sort key's attribute", sort);
  }
  const asValue = (text: string): unknown => (isPlainObject(value) ? { S: text } : text);
  return {
    KeyConditionExpression: '#pk = :pk AND #sk BETWEEN :low AND :high',
    ExpressionAttributeNames: { '#pk': name, '#sk': sort },
    ExpressionAttributeValues: { ':pk': value, ':low': asValue(low), ':high': asValue(high) },
  };
}

export function sortKeyColumn(
  dialect: unknown,
  maxBytes: number,
  rangeOf: (...query: unknown[]) => KeyRange,
) {
  const { textType, mostBytes, reportedTextSortsByBytes, textParameter } = dialectColumns(dialect);
  checkInteger(`For an index in ${dialect}, maxBytes`, maxBytes, 1, mostBytes);
  const { declared, reported } = textType(maxBytes);
  return Object.freeze({
    type: declared,
    // drizzle-kit alters a column on every push unless its type is the one that the database
    // reports. But the order of the keys matters more.
    dataType: () => (reportedTextSortsByBytes ? reported : declared),
    toDriver(key: unknown): unknown {
      if (key === null) return null;
      if (typeof key === 'string' && !LONE_SURROGATE.test(key)) return textParameter(key);
      throw invalidArgument('The key', 'the string that the sort key or its range returns', key);
    },
    fromDriver(stored: unknown): string | null {
      const key = stored === null ? null : driverText(stored);
      if (key !== undefined) return key;
      const problem = `Expected a stored sort key as a string or UTF-8, got ${describe(stored)}.`;
      throw new KeyError('INVALID_STORED_VALUE', `${problem} Check the column's name and type.`);
    },
    range(...query: unknown[]): unknown {
      const { gte, lt } = rangeOf(...query);
      return { gte: textParameter(gte), lt: textParameter(lt) };
    },
  });
}
