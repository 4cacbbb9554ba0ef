import { field, sortKey, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { inNode } from '../../support/child.js';

const inSmallHeap = (source) =>
  inNode(
    `const { field, sortKey, template } = await import('canonkey/template');
    const codeOf = (action) => { try { action(); } catch (error) { return error.code; } };
    ${source}`,
    { flags: ['--max-old-space-size=256'] },
  );

test('a value past maxBytes is refused before it is escaped', () => {
  // The escaped text of this value would not fit the heap.
  const [codes] = inSmallHeap(`
    const x = ' '.repeat(1e8);
    const descending = sortKey('%x%', { fields: { x: field.desc(field.string()) } });
    const keys = [
      sortKey('%x%'), sortKey('%x%', { extra: 'ignore' }), descending, descending.prefix,
      template('%x%', { maxBytes: 200 }), template('%x%', { maxBytes: 200, extra: 'ignore' }),
    ];
    print(keys.map((key) => codeOf(() => key({ x }))));`);
  expect(codes).toEqual(Array(6).fill('KEY_TOO_LONG'));
});

test('18 MB of escapes fit that heap where no limit refuses them', () => {
  const source = `
    const x = 'a '.repeat(9e6);
    print(template('%x%', { maxBytes: 200, overflow: 'digest' })({ x }).length);
    print(sortKey('%x%').range({}, { gte: x }).gte.length);`;
  expect(inSmallHeap(source)).toEqual([200, 36e6]);
});

test.each(['', 'a'])('a long text that starts with %j is not cut inside a character', (start) => {
  const x = start + '😀 😀'.repeat(2001);
  expect(template('%x%')({ x })).toBe(x.replaceAll(' ', '%20'));
  const key = sortKey('%x%', { maxBytes: 65_535, fields: { x: field.desc(field.string()) } });
  expect(key.parse(key({ x }))).toEqual({ x });
});

test('a number fits if its spelling does, though its text is longer', () => {
  const key = sortKey('%x%', { maxBytes: 16, fields: { x: field.number() } });
  expect(key({ x: 0.1 + 0.2 })).toHaveLength(16);
});
