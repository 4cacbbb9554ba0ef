// A user who knows what a file holds, and does only what the messages say, ends with the right keys.
import { canonicalize } from 'canonkey';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCsv } from '../../in-process.js';

const MAX_STEPS = 5;
const VALUES = [
  '7',
  '1,5',
  'ann@x',
  'email',
  'a;b',
  'Lee, Ann',
  '12 Main St\nSpringfield, IL',
  'x,y\nz,w',
  '',
];

const shapes = fc.record({
  names: fc.constantFrom(
    ['mail'],
    ['id', 'mail'],
    ['mail', 'price, net'],
    ['mail', 'ZIP; 5 digits', 'price, net'],
  ),
  cells: fc.array(fc.array(fc.constantFrom(...VALUES), { minLength: 3, maxLength: 3 }), {
    minLength: 1,
    maxLength: 5,
  }),
  price: fc.constantFrom('1', '1,5'),
  delimiter: fc.constantFrom(...',;\t|'),
  // pandas writes its index as a first column with no name, and a spreadsheet pads the last.
  extraColumn: fc.constantFrom('none', 'none', 'index', 'padding'),
  titleLines: fc.oneof(fc.constant(0), fc.nat(7)),
  isTitlePadded: fc.boolean(),
  isTitleApart: fc.boolean(),
  field: fc.constantFrom(undefined, undefined, 'mail', 'email'),
});

/** Commas split this file as evenly as its semicolons do, which few generated files achieve. */
const TIED = {
  names: ['mail', 'price, net'],
  cells: [],
  price: '1,5',
  delimiter: ';',
  extraColumn: 'none',
  titleLines: 0,
};

/** Writes the file, and says what it holds. */
function fileOf(shape) {
  const { names, delimiter, extraColumn, titleLines } = shape;
  // The first row has no empty cell, so that the file is never only a title or a header.
  const rows = [
    names.map((name) => (name === 'price, net' ? shape.price : '1')),
    ...shape.cells.map((row) => row.slice(0, names.length)),
  ];
  const quote = (cell) => (cell.includes(delimiter) || cell.includes('\n') ? `"${cell}"` : cell);
  const write = (row, index) => {
    const extended = { none: row, index: [index, ...row], padding: [...row, ''] }[extraColumn];
    return extended.map(quote).join(delimiter);
  };
  const width = names.length + (extraColumn === 'none' ? 0 : 1);
  const padding = shape.isTitlePadded ? delimiter.repeat(width - 1) : '';
  const title = Array.from({ length: titleLines }, (_, line) => `Title ${line}${padding}`);
  if (titleLines > 0 && shape.isTitleApart) title.push(padding);
  // A blank line at the end of a file is no row, so the last row is never empty either.
  rows.push(rows[0]);
  const lines = [...title, write(names, ''), ...rows.map((row, i) => write(row, String(i)))];
  const keyOf = (row, i) => {
    const whole = Object.fromEntries(names.map((name, column) => [name, row[column]]));
    if (shape.field) return { mail: whole.mail };
    return extraColumn === 'index' ? { ...whole, column1: String(i) } : whole;
  };
  const keys = rows.map((row, i) => canonicalize(keyOf(row, i)));
  return { text: `${lines.join('\n')}\n`, keys, delimiter, width, headerLine: title.length + 1 };
}

const spell = (delimiter) => (delimiter === '\t' ? 'tab' : delimiter);
const headerOf = (file) => ({ 'header-line': file.headerLine });

/** Each sentence of advice, and the options that it gives a user for whom its condition holds. */
const ADVICE = [
  [/no column "email"\. It has|no column "email".* use its names/, () => ({ fields: 'mail' })],
  [
    /If line (\d+) is the header, pass --header-line (\d+)/,
    (file, line, advised) => file.headerLine === Number(line) && { 'header-line': advised },
  ],
  [
    /If line (\d+) is a title, name the header/,
    (file, line) => Number(line) < file.headerLine && headerOf(file),
  ],
  [
    /^(\d+): .*If (?:another line is the header|the header is another line), name it/,
    (file, line) => file.headerLine !== Number(line) && headerOf(file),
  ],
  [
    /If that is the delimiter, pass --delimiter "?(tab|.)/,
    (file, delimiter) => spell(file.delimiter) === delimiter && { delimiter },
  ],
  [
    /If the file has one column, pass --delimiter "?(tab|.)/,
    (file, delimiter) => file.width === 1 && { delimiter },
  ],
  [
    /Name it with --delimiter|heck (the names and )?--delimiter/,
    (file) => ({ delimiter: spell(file.delimiter) }),
  ],
  [/To keep such rows, pass --keep-empty/, () => ({ 'keep-empty': true })],
  [/If the cell does have line breaks, pass --quoting (\w+)/, (_, quoting) => ({ quoting })],
  [/To hide this warning, pass --([\w-]+) "?([^".]+)/, (_, name, value) => ({ [name]: value })],
];

/** The options after following the first advice in `message` that applies and changes them. */
function follow(message, file, options, used) {
  for (const [pattern, optionsFor] of ADVICE) {
    for (const [, ...parts] of message.matchAll(new RegExp(pattern, 'g'))) {
      const more = Object.entries(optionsFor(file, ...parts) || {});
      if (more.every(([name, value]) => String(options[name]) === String(value))) continue;
      used.add(pattern);
      return { ...options, ...Object.fromEntries(more) };
    }
  }
  throw new Error(`No advice applies: ${message}`);
}

/** Nothing in a file shows that its first lines are a title, if they look like rows of one column. */
const hidesItsTitle = ({ names, extraColumn, titleLines, field }) =>
  titleLines > 0 && !field && names.length === 1 && extraColumn !== 'index';

test('following the messages about a CSV file ends in its right keys', () => {
  const used = new Set();
  const property = fc.property(shapes, (shape) => {
    fc.pre(!hidesItsTitle(shape));
    const file = fileOf(shape);
    let options = shape.field ? { fields: shape.field } : {};
    for (let step = 0; ; step++) {
      const flags = Object.entries(options).map(([name, value]) =>
        value === true ? `--${name}` : `--${name}=${value}`,
      );
      const { lines, problems } = readCsv(['canonical', ...flags], file.text);
      const story = `${JSON.stringify(file.text)} with ${flags.join(' ')}: ${problems}`;
      if (problems.length === 0) return void expect(lines, story).toEqual(file.keys);
      expect(step, story).toBeLessThan(MAX_STEPS);
      options = follow(problems[0], file, options, used);
    }
  });
  fc.assert(property, { numRuns: 5 * fc.readConfigureGlobal().numRuns, examples: [[TIED]] });
  expect(ADVICE.map(([pattern]) => pattern).filter((one) => !used.has(one))).toEqual([]);
});
