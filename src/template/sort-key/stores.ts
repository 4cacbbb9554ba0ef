// The last step from a sort key to a store.

import { isPlainObject } from '../../canonical/members.js';
import { COLUMN_TYPES, checkDialect } from '../../dialects.js';
import { invalidArgument } from '../../errors.js';
import { checkInteger, checkOptions } from '../../options.js';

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

export function columnType(dialect: unknown, maxBytes: number): string {
  const { text, mostBytes } = COLUMN_TYPES[checkDialect(dialect)];
  return text(checkInteger(`For an index in ${dialect}, maxBytes`, maxBytes, 1, mostBytes));
}
