import { CompositeKey, canonicalize, dedupe, defineKey, groupBy, KeyMap, KeySet } from 'canonkey';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { ROW_FIELDS } from '../../src/declaration/definition-mark.js';
import { refusal } from '../support/refusal.js';

const NAMES = ['sku', 'shop'];
const Item = defineKey({ shop: 'string', sku: 'int' }, { extra: 'ignore' });
const lamp = { shop: 'a', sku: 1, name: 'lamp' };
const key = { shop: 'a', sku: 1 };

describe.each([
  ['names', NAMES],
  ['a definition', Item],
])('by %s', (_, by) => {
  test('only the fields count, and the keys come back', () => {
    const chosen = KeySet.by(by, [lamp, { ...lamp, name: 'desk' }]);
    expect([chosen.has(lamp), chosen.has({ ...lamp, sku: 2 }), [...chosen]]).toEqual([
      true,
      false,
      [key],
    ]);
    expect(canonicalize(chosen)).toBe(canonicalize(new Set([key])));
    expect([chosen.delete(lamp), chosen.size]).toEqual([true, 0]);
    expect([...chosen.add(CompositeKey.from(lamp))]).toStrictEqual([CompositeKey.from(key)]);

    const stock = KeyMap.by(by, [[lamp, 1]]).set(key, 2);
    expect([
      stock.getOrInsert(lamp, 3),
      stock.getOrInsertComputed({ ...lamp, sku: 2 }, () => 4),
    ]).toEqual([2, 4]);
    expect([...stock]).toEqual([
      [key, 2],
      [{ ...key, sku: 2 }, 4],
    ]);
    expect([new KeyMap(stock).has(lamp), new KeySet(chosen).has(lamp)]).toEqual([false, false]);
  });

  test('a row that lacks a field cannot be added', () => {
    const bad = { shop: 'a' };
    const map = KeyMap.by(by);
    for (const add of [
      () => KeySet.by(by).add(bad),
      () => map.set(bad, 1),
      () => map.getOrInsert(bad, 1),
      () => map.getOrInsertComputed(bad, () => 1),
    ]) {
      expect(refusal(add)).toMatchObject({ code: 'MISSING_FIELD', path: ['sku'] });
    }
    expect(refusal(() => KeySet.by(by, [lamp, bad])).path).toEqual([1, 'sku']);
    expect(refusal(() => KeyMap.by(by, [[bad, 1]])).path).toEqual([0, 'sku']);
  });

  test('a set operation reads the other operand by the same fields, and its result keeps them', () => {
    const rows = fc.array(fc.record({ shop: fc.constant('a'), sku: fc.nat(4), name: fc.nat(2) }), {
      maxLength: 7,
    });
    const operands = fc.constantFrom(
      (all) => new Set(all),
      (all) => new KeySet(all),
      (all) => KeySet.by(by, all),
      (all) => KeySet.by([...NAMES, 'name'], all),
      (all) => groupBy(all, NAMES),
    );
    const keysOf = (all) => new KeySet(all.map(({ shop, sku }) => ({ shop, sku })));
    const texts = (set) => [...set].map(canonicalize).sort();
    fc.assert(
      fc.property(rows, rows, operands, (ours, theirs, operandOf) => {
        const run = (name) => [
          KeySet.by(by, ours)[name](operandOf(theirs)),
          keysOf(ours)[name](keysOf(theirs)),
        ];
        for (const name of ['union', 'intersection', 'difference', 'symmetricDifference']) {
          const [result, wanted] = run(name);
          expect(texts(result), name).toEqual(texts(wanted));
          for (const one of wanted) expect(result.has({ ...one, other: 1 })).toBe(true);
        }
        for (const name of ['isSubsetOf', 'isSupersetOf', 'isDisjointFrom']) {
          expect(new Set(run(name)).size, name).toBe(1);
        }
      }),
    );
  });

  test('an ordinary set compares its own members whole', () => {
    expect([...new KeySet([lamp]).intersection(KeySet.by(by, [lamp]))]).toEqual([]);
    expect([...new KeySet([lamp, key]).difference(KeySet.by(by, [lamp]))]).toEqual([lamp]);
  });
});

test('seeking what is not a row is false by names, and throws by a definition', () => {
  expect([KeySet.by(NAMES).has({ shop: 'a' }), KeyMap.by(NAMES).has('a')]).toEqual([false, false]);
  expect(refusal(() => KeySet.by(Item).has({ shop: 'a' })).code).toBe('MISSING_FIELD');
});

test.each([[[]], ['shop'], [() => 1], [CompositeKey.from(key)], [defineKey(z.object({}))]])(
  '%o does not name fields',
  (by) => {
    for (const Type of [KeySet, KeyMap])
      expect(refusal(() => Type.by(by)).code).toBe('INVALID_ARGUMENT');
  },
);

test('a definition and a key of another copy of the package work', async () => {
  const other = await import('../../dist/index.js');
  const Other = other.defineKey({ sku: 'int', tag: { type: 'string', optional: true } });
  expect(Other[ROW_FIELDS].constructor).not.toBe(Item[ROW_FIELDS].constructor);
  const rows = [{ sku: '1' }, { sku: 1, tag: null }, { sku: 1, tag: 'a' }];
  expect(dedupe(rows, Other)).toHaveLength(2);
  expect([...KeySet.by(Other, rows)]).toEqual([{ sku: 1 }, { sku: 1, tag: 'a' }]);
  expect([...new KeySet([other.CompositeKey.from(key)])][0]).toBeInstanceOf(CompositeKey);
});
