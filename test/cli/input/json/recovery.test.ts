import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readJson } from '../../in-process.js';
import { chunkSizes } from '../pieces.js';

const stopping = (input, sizes) => readJson(['dedupe'], input, sizes);
const goingOn = (input, sizes) => readJson(['dedupe', '--keep-going'], input, sizes);
const linesOfProblems = ({ problems }) => problems.map((problem) => Number.parseInt(problem, 10));

test.each([
  ['{}\n{\n  "a": 1\n}\n', ['{}', '{"a":1}']],
  ['{"a":1}\n{\n  "a": 2\n}\n{"a":3}\n[\n  4\n]', ['{"a":1}', '{"a":2}', '{"a":3}', '[4]']],
  ['[]\n{\n"a": 1\n}', ['[]', '{"a":1}']],
  ['{ "a": 1,\n  "b": 2 }\n{"a":\n3}', ['{"a":1,"b":2}', '{"a":3}']],
  ['[[1,2],\n[3,4],\n[5,6]\n]', ['[1,2]', '[3,4]', '[5,6]']],
  ['[{"a":1},\n{"a":2}]', ['{"a":1}', '{"a":2}']],
])('%j has the records %j', (input, lines) => {
  expect(stopping(input)).toEqual({ lines, problems: [] });
  expect(goingOn(input)).toEqual({ lines, problems: [] });
});

test.each([
  ['[1,2\n[3]\n', []],
  ['[1,\n[2]\n[3]\n', []],
  ['[1,\n[2,\n[3,\n[4]\n[5]\n', []],
  ['[{"a":1},{"a":2}\n', []],
  ['[{"a":1},"b\n[2]\n', []],
  ['[{},{}]]\n', []],
  ['{"a":1}\n{"a":\n2}\n', ['{"a":1}']],
  ['{}\n{"a":[\n{"b":1}\n]}\n', ['{}']],
])('a broken line in %j gives no result', (input, lines) => {
  expect(stopping(input)).toEqual({ lines, problems: [expect.any(String)] });
});

describe('JSON Lines with lines that were cut short', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a"\\,:[]{}') });
  const inner = fc.oneof(text, fc.nat(), fc.array(text), fc.record({ text }));
  const objects = (id) => fc.record({ id: fc.constant(id), inner });
  const arrays = (id) => fc.tuple(fc.constant(id), inner);
  /** Lines 1 to 6, of which the last is whole and some others are not. */
  const linesOf = (records, shortest) =>
    fc.tuple(
      ...[1, 2, 3, 4, 5, 6].map((id) =>
        fc.tuple(records(id), fc.option(fc.nat(), { freq: 2 })).map(([record, cut]) => {
          const line = JSON.stringify(record);
          if (cut === null || id === 6) return { id, line, isWhole: true };
          return { id, line: line.slice(0, shortest + (cut % (line.length - shortest))) };
        }),
      ),
    );
  // A first line of just "[" is the start of a pretty-printed array.
  const inputs = fc.oneof(linesOf(objects, 1), linesOf(arrays, 2));
  const joined = (lines) => lines.map(({ line }) => `${line}\n`).join('');

  test('gives the results of just the lines before the first of them', () => {
    const property = fc.property(inputs, chunkSizes, (lines, sizes) => {
      const broken = lines.findIndex(({ isWhole }) => !isWhole);
      const good = broken < 0 ? lines : lines.slice(0, broken);
      const result = stopping(joined(lines), sizes);
      expect(result.lines).toEqual(good.map(({ line }) => line));
      expect(result.problems).toHaveLength(broken < 0 ? 0 : 1);
    });
    fc.assert(property);
  });

  test('with --keep-going, gives each whole line and reports each other', () => {
    const property = fc.property(inputs, chunkSizes, (lines, sizes) => {
      const result = goingOn(joined(lines), sizes);
      expect(result.lines).toEqual(lines.filter((one) => one.isWhole).map(({ line }) => line));
      expect(linesOfProblems(result)).toEqual(
        lines.filter((one) => !one.isWhole).map(({ id }) => id),
      );
    });
    fc.assert(property);
  });
});

test.each([
  ['plain text in a log', 'starting\n{"a":1}\n[INFO] up\n{"a":2}', ['{"a":1}', '{"a":2}'], [1, 3]],
  ['a bracket too many', '{"a":1}}\n{\n "a": 2\n}', ['{"a":2}'], [1]],
  ['an open string', '{\n "a": "x,\n "b": [\n  1\n ]\n}\n{"c":2}', ['{"c":2}'], [2, 3]],
  ['an early end', '{\n "a": 1}},\n "b": [\n  {"b":1}\n ]\n}\n{"c":2}', ['{"c":2}'], [2, 3]],
  ['a document cut short', '{\n "a": 1,\n{\n "b": 2\n}\n{"c":3}', ['{"b":2}', '{"c":3}'], [2]],
  ['no indentation', '{\n"a":[\n{"b":1}\n{"b":2}\n]\n}', [], [2, 1]],
  ['bad elements', '[\n{"a":1,"a":1},\n{"a":NaN},\nnul,\n{"a":2}]', ['{"a":2}'], [2, 3, 4]],
  ['an element with no end', '[\n1,\n{"a":"x,\n"b":[\n2,\n3]}]', ['1'], [3, 3]],
])('--keep-going takes no part of a broken record for a record: %s', (_, input, lines, places) => {
  const result = goingOn(input);
  expect([result.lines, linesOfProblems(result)]).toEqual([lines, places]);
});
