import { canonicalize, dedupe, groupBy } from 'canonkey';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { obviousText } from '../support/oracle.js';
import { lookalikes } from '../support/values.js';

test('dedupe and groupBy keep the items themselves, in order', () => {
  const check = (all) => {
    const items = all.map((key) => ({ key }));
    const texts = all.map(obviousText);
    const firsts = items.filter((_, i) => texts.indexOf(texts[i]) === i);
    for (const got of [dedupe(items), dedupe(items.values(), (_, i) => all[i])]) {
      expect(got.map((item) => items.indexOf(item))).toEqual(
        firsts.map((item) => items.indexOf(item)),
      );
    }
    const groups = [...groupBy(items, (item) => item.key)];
    expect(groups.map(([key]) => canonicalize(key))).toEqual([...new Set(texts)]);
    for (const [key, group] of groups) {
      const wanted = [...texts.keys()].filter((i) => texts[i] === obviousText(key));
      expect(group.map((item) => items.indexOf(item))).toEqual(wanted);
    }
  };
  fc.assert(fc.property(fc.array(lookalikes, { maxLength: 30, size: 'max' }), check), {
    numRuns: 100,
  });
});
