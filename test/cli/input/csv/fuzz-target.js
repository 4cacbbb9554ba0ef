// The CSV reader as a target for the fuzzer. It is not part of any entry, so it is bundled here.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { canonicalize } from 'canonkey';
import { buildSync } from 'esbuild';

const entryPoints = [fileURLToPath(new URL('../../in-process.ts', import.meta.url))];
const options = { entryPoints, bundle: true, write: false, format: 'esm', platform: 'node' };
const [{ text: code }] = buildSync(options).outputFiles;
const { readCsv } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

/** One cell and what ends it. Blanks may follow a closing quote. */
const CELL = /(?:"((?:[^"]|"")*)"[^\S\r\n]*|([^",\r\n][^,\r\n]*|))(,|\r\n?|\n|$)/y;

/** The keys of the rows under the header `a,b`, by a second parser, or `undefined` if one is bad. */
function expectedKeys(text) {
  const keys = [];
  let cells = [];
  let hasQuotes = false;
  CELL.lastIndex = 0;
  for (let isDone = false; !isDone; ) {
    const match = CELL.exec(text);
    if (!match) return undefined;
    const [, quoted, plain, end] = match;
    cells.push(quoted?.replaceAll('""', '"') ?? plain);
    hasQuotes ||= quoted !== undefined;
    isDone = end === '';
    if (end === ',') continue;
    // A row of empty cells is a record if one of them is in quotes.
    const isPadding = cells.join('') === '' && !(hasQuotes && cells.length === 2);
    const isBlank = isPadding || (cells.length === 1 && plain?.trim() === '');
    if (!isBlank && cells.length !== 2) return undefined;
    if (!isBlank) keys.push(canonicalize({ a: cells[0], b: cells[1] }));
    cells = [];
    hasQuotes = false;
  }
  return keys;
}

function checkRows(mutated) {
  const text = mutated.toWellFormed();
  const { lines, problems: reported } = readCsv(['canonical'], `a,b\n${text}`);
  // These are only warnings. The keys are compared all the same.
  const problems = reported.filter(
    (one) => !/repeats the header|empty cells|like rows|^\d+: A quote that follows/.test(one),
  );
  // The second parser's pattern would overflow the stack on a very long cell.
  if (text.length < 10_000)
    assert.deepEqual(problems.length ? undefined : lines, expectedKeys(text));
  return problems.length === 0;
}

/** Whatever the header is taken to be, the size of the chunks must not matter. */
function checkFile(text) {
  const results = [
    [],
    ['--fields', 'a'],
    ['--quoting', 'backslash'],
    ['--header-line', '2'],
    ['--header-line', '0'],
  ].map((flags) => {
    const args = ['dedupe', '--keep-going', ...flags];
    const whole = readCsv(args, text);
    assert.deepEqual(readCsv(args, text, text.length < 1000 ? [1, 5] : [4093]), whole);
    return whole;
  });
  return results[1].problems.length === 0;
}

const ROWS = ['1,2\n3,4', '"x""y","p\r\nq"\r\n,\r\n"",é\r', '5" disk,"a,b" \n\n'];
const HEADS = ['a,b\n', 'sep=;\r\nSales;\r\n\r\n A ;b\r\n', '"a"\tb\n1\t\\N\n', 'a\n'];

export const csvTargets = {
  'CSV, its rows': { seeds: ROWS, check: checkRows },
  'CSV, a file': { seeds: HEADS.flatMap((head) => [head, head + ROWS[1]]), check: checkFile },
};
