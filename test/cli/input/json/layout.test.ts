import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Reader } from '../../../../src/cli/input/json/layout.js';
import { MAX_RECORD_LENGTH } from '../../../../src/cli/input/json/splitter.js';

const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

/** The records of `bytes` when they come in chunks of these sizes in turn, and any fault. */
function read(bytes, sizes = [65_536], clues = {}) {
  const records = [];
  const reader = new Reader(clues, (text, place) => records.push({ text, ...place }));
  try {
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      const end = at + sizes[turn % sizes.length];
      reader.push(bytes.subarray(at, end));
      at = end;
    }
    reader.end();
    return { records };
  } catch ({ message, place }) {
    return { records, fault: { message, ...place } };
  }
}

const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 5 });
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
  fc.array(fc.record({ record })).map((all) => [all, joined(all, 2, '\n')]),
);

test('every layout, encoding, line ending and chunking gives the same records, in their places', () => {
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

test('bytes are refused exactly when TextDecoder refuses them', () => {
  const byte = fc.constantFrom(
    0x61,
    0x80,
    0xa0,
    0xbd,
    0xbf,
    0xc0,
    0xc3,
    0xe2,
    0xed,
    0xef,
    0xf0,
    0xff,
  );
  const property = fc.property(fc.array(byte, { maxLength: 6 }), sizes, (middle, chunks) => {
    const bytes = Buffer.from([...Buffer.from('1\n2\n"'), ...middle, ...Buffer.from('"\n3')]);
    const { records, fault } = read(bytes, chunks);
    const texts = records.map(({ text }) => text);
    let text: string;
    try {
      text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    } catch {
      expect([texts, fault.line]).toEqual([['1', '2'], 3]);
      return;
    }
    expect([texts, fault]).toEqual([text.split('\n'), undefined]);
  });
  fc.assert(property);
});

describe.each([1, 3, 65_536])('in chunks of %i bytes', (size) => {
  test.each([
    ['Latin-1', Buffer.from('1\n"é"\n2', 'latin1'), 'UTF-8'],
    ['UTF-8 cut inside a character', Buffer.from('1\n"😀').subarray(0, -1), 'UTF-8'],
    ['a lone high surrogate', ENCODINGS['UTF-16LE']('\ufeff1\n"\ud83d"\n2'), 'UTF-16'],
    ['a lone low surrogate', ENCODINGS['UTF-16BE']('\ufeff1\n"\ude00"\n2'), 'UTF-16'],
    ['UTF-16 cut inside a pair', ENCODINGS['UTF-16LE']('1\n"\ud83d'), 'UTF-16'],
    ['UTF-16 cut inside a unit', ENCODINGS['UTF-16BE']('1\n"a').subarray(0, -1), 'UTF-16'],
  ])('%s is named with its place, after the good records', (_, bytes, encoding) => {
    expect(read(bytes, [size])).toEqual({
      records: [{ text: '1', line: 1, column: 1 }],
      fault: { message: expect.stringContaining(`not valid ${encoding}`), line: 2, column: 2 },
    });
  });

  test.each([
    ['fffe000031000000', /UTF-32/],
    ['0000feff00000031', /UTF-32/],
    ['31000000', /UTF-32/],
    ['1f8b0800', /compressed/],
  ])('the bytes %s are named', (hex, cause) => {
    expect(read(Buffer.from(hex, 'hex'), [size]).fault.message).toMatch(cause);
  });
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
