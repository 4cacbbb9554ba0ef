import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_RECORD_LENGTH } from '../../../../src/cli/input/format.js';
import { ENCODINGS, findRecords as read, chunkSizes as sizes } from '../pieces.js';

const awkward = fc.string({ unit: fc.constantFrom(...'a"\\,[]{}\n\r é€😀\ufeff\ufffd\u2028') });
const value = fc.oneof(awkward, fc.jsonValue({ maxDepth: 2 }), fc.array(awkward));
const record = fc.dictionary(awkward, value, { maxKeys: 3 });
const joined = (values, indent, gap) =>
  values.map((v) => JSON.stringify(v, null, indent)).join(gap);

const inputs = fc.oneof(
  fc.array(value, { minLength: 2 }).map((all) => [all, joined(all, 0, '\n')]),
  fc.array(value, { minLength: 2 }).map((all) => [all, joined(all, 0, ' \n\t\n')]),
  fc.array(value).map((all) => [all, JSON.stringify(all, null, 2)]),
  fc.array(value, { minLength: 2 }).map((all) => [all, `[${joined(all, 0, '\n, ')}]`]),
  fc.array(record).map((all) => [all, JSON.stringify(all)]),
  fc
    .array(fc.tuple(record, fc.constantFrom(0, 2, '\t')))
    .map((all) => [
      all.map(([one]) => one),
      all.map(([one, indent]) => JSON.stringify(one, null, indent)).join('\n'),
    ]),
);

test('every framing, encoding, line ending and chunking gives the same records, in their places', () => {
  const saving = fc.record({
    encoding: fc.constantFrom(...Object.values(ENCODINGS)),
    mark: fc.constantFrom('', '\ufeff'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    before: fc.constantFrom('', '\n', ' \n\n '),
    after: fc.constantFrom('', '\n', '\n\n '),
  });
  const property = fc.property(inputs, saving, sizes, ([values, body], saved, chunks) => {
    const text = saved.before + body + saved.after;
    const bytes = saved.encoding(saved.mark + text.replaceAll('\n', saved.lineEnd));
    const { records, fault } = read(bytes, chunks);
    expect(fault).toBeUndefined();
    const got = records.map((found) => JSON.stringify(JSON.parse(found.text)));
    expect(got).toEqual(values.map((wanted) => JSON.stringify(wanted)));
    const lines = text.split('\n');
    for (const { text: found, line, column } of records) {
      const rest = lines.slice(line - 1).join('\n');
      expect(rest.slice(column - 1, column - 1 + found.length)).toBe(found);
    }
  });
  fc.assert(property);
});

test('files that were joined may each bring a byte-order mark', () => {
  const { records } = read(Buffer.from('\ufeff1\r\n\ufeff2\r\n'));
  expect(records.map(({ text }) => text)).toEqual(['1', '2']);
});

describe('the limit of a record', () => {
  const stringOf = (length) => `"${'x'.repeat(length - 2)}"`;

  test('is exact', () => {
    expect(read(Buffer.from(`${stringOf(MAX_RECORD_LENGTH)}\n`)).records).toHaveLength(1);
    const { fault } = read(Buffer.from(`1\n${stringOf(MAX_RECORD_LENGTH + 1)}\n`));
    expect(fault).toMatchObject({ line: 2, message: expect.stringContaining('33,554,432') });
  });

  test('does not hold for an array of records on one line', () => {
    const bytes = Buffer.from(`[${Array(40).fill(stringOf(2 ** 20))}]`);
    expect(bytes.length).toBeGreaterThan(MAX_RECORD_LENGTH);
    const { records, fault } = read(bytes);
    expect([records.length, fault]).toEqual([40, undefined]);
  });
});
