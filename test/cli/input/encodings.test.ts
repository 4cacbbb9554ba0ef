import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCsv, readJson } from '../in-process.js';
import { ENCODINGS, findRecords as read, chunkSizes as sizes } from './pieces.js';

test('bytes are rejected exactly when TextDecoder rejects them', () => {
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
    ['1f8b0800', /compressed.* gzip -dc/],
    ['425a6839314159265359', /compressed.* bzip2 -dc/],
    ['fd377a585a00', /compressed.* xz -dc/],
    ['28b52ffd04', /compressed.* zstd -dc/],
    ['504b0304', /zip archive or an xlsx workbook/],
    ['504b0506', /zip archive/],
    ['d0cf11e0', /xls workbook/],
    ['5041523115041522', /Parquet/],
    ['4152524f57310000ffff', /Arrow/],
    ['4f626a0104', /Avro/],
  ])('the bytes %s are named', (hex, cause) => {
    expect(read(Buffer.from(hex, 'hex'), [size]).fault.message).toMatch(cause);
  });
});

describe.each([1, 65_536])('--encoding, in chunks of %i bytes', (size) => {
  const decoded = (label, hex) =>
    readJson(['canonical', '--encoding', label], Buffer.from(hex, 'hex'), [size]);

  test.each([
    ['windows-1252', '2280e99222', '"€é’"'],
    ['CP1252', '2280e99222', '"€é’"'],
    ['windows-1251', '22c4e022', '"Да"'],
    ['shift_jis', '22955c22', '"表"'],
    ['utf-16be', '0022886800220020', '"表"'],
    ['utf8', '22c3a922', '"é"'],
  ])('%s reads %s as %s', (label, hex, text) => {
    expect(decoded(label, hex)).toEqual({ lines: [text], problems: [] });
  });

  test('gives way to a byte-order mark', () => {
    expect(decoded('windows-1252', 'efbbbf22c3a922').lines).toEqual(['"é"']);
    expect(decoded('utf-16', 'feff002200e90022').lines).toEqual(['"é"']);
  });

  test('rejects a character that is cut short', () => {
    expect(decoded('shift_jis', '310a2295')).toEqual({
      lines: ['1'],
      problems: [expect.stringMatching(/^2:2: The bytes here are not valid shift_jis/)],
    });
  });
});

test('a text that starts as bzip2 does is read', () => {
  expect(readCsv(['canonical'], 'BZh9,b\n1,2', [1]).lines).toEqual(['{"BZh9":"1","b":"2"}']);
});

test('bad bytes spoil only their own record, also beside a real U+FFFD', () => {
  const bytes = Buffer.concat([Buffer.from('"\ufffd"\n"'), Buffer.of(0xe9), Buffer.from('"\n"é"')]);
  expect(readJson(['canonical', '--keep-going'], bytes)).toEqual({
    lines: ['"\ufffd"', '"é"'],
    problems: [expect.stringMatching(/^2:2: .*--encoding windows-1252/)],
  });
});

test.each(['PAR1', 'ARROW1'])('a header that starts with %s is text', (name) => {
  expect(readCsv(['canonical'], `${name}\tb\n1\t2\n`, [1]).lines).toEqual([
    `{"${name}":"1","b":"2"}`,
  ]);
});
