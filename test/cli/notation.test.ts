import { describe, expect, test } from 'vitest';
import { canonkey } from './command.js';
import { readCsv, readJson } from './in-process.js';

const run = (type, cell, ...flags) =>
  readCsv(['canonical', '--fields', 'v', '--types', `v=${type}`, ...flags], `n;v\n1;${cell}\n`);
const gives = (value) => ({ lines: [`{"v":${JSON.stringify(value)}}`], problems: [] });

/** The options that a cell's refusal names. */
function adviceFor(...args) {
  const { lines, problems } = run(...args);
  expect([lines, problems.length]).toEqual([[], 1]);
  return problems[0].match(/--decimal [,.]|--date-order \w+/g) ?? [];
}

describe('--decimal', () => {
  test.each([
    [',', 'decimal', '1.250,5', '1250.5'],
    [',', 'decimal', '1.250', '1250'],
    [',', 'decimal', ' -19,90 ', '-19.9'],
    [',', 'decimal', '\u22121\u202f234\u202f567,80', '-1234567.8'],
    [',', 'decimal', ',5', '0.5'],
    [',', 'int', '12\u00a0345,00', 12345],
    [',', 'int', '007', 7],
    [',', 'number', '1,5E+03', 1500],
    [',', 'bigint', '9.007.199.254.740.993', { '$:bigint': '9007199254740993' }],
    ['.', 'decimal', "1'250.50", '1250.5'],
    ['.', 'decimal', '1\u2019250', '1250'],
    ['.', 'number', '1,250', 1250],
    ['.', 'int-or-null', '', null],
  ])('%s reads the %s %j', (mark, type, cell, value) => {
    expect(run(type, cell, '--decimal', mark)).toEqual(gives(value));
  });

  test.each([
    '19.90',
    '0.250',
    '1.25,0',
    '1.2500',
    '1234.567',
    '1.250 000',
    '1,250,5',
    '1,234.567',
    '5,',
    '-',
    '19,90 €',
  ])('with a comma, %j is refused', (cell) =>
    expect(adviceFor('decimal', cell, '--decimal', ',')).not.toContain('--decimal ,'),
  );

  test.each([
    ['decimal', '19,90', [], ['--decimal ,']],
    ['decimal', '1,250', [], ['--decimal ,', '--decimal .']],
    ['int', '1,250', [], ['--decimal .']],
    ['int', '1.250', [], ['--decimal ,']],
    ['int', '19,90', [], []],
    ['decimal', '19.90', ['--decimal', ','], ['--decimal .']],
  ])('the refusal of the %s %j with %j names %j, which read it', (type, cell, flags, advice) => {
    expect(adviceFor(type, cell, ...flags)).toEqual(advice);
    for (const option of advice) expect(run(type, cell, ...option.split(' ')).problems).toEqual([]);
  });

  test('it applies to a JSON string, and not to a JSON number or another type', () => {
    const args = ['canonical', '--types', 'a=decimal,b=decimal,c=string', '--decimal', ','];
    expect(readJson(args, '{"a":"1.250","b":1.250,"c":"1,5"}').lines).toEqual([
      '{"a":"1250","b":"1.25","c":"1,5"}',
    ]);
  });
});

describe('days', () => {
  test.each(['3.4.2026', '03/04/2026', '03-04-2026', '3. 4. 2026', '3.4.2026 0:00'])(
    '%j needs an order',
    (cell) => {
      expect(run('day', cell, '--date-order', 'dmy')).toEqual(gives('2026-04-03'));
      expect(run('day', cell, '--date-order', 'mdy')).toEqual(gives('2026-03-04'));
      expect(adviceFor('day', cell)).toEqual(['--date-order dmy', '--date-order mdy']);
    },
  );

  test.each([
    '3 Apr 2026',
    'April 3, 2026',
    '03-APR-2026',
    '3rd April 2026',
    'Apr. 3 2026',
    '03APR2026',
    '2026-04-03',
    '2026/04/03',
  ])('%j has one meaning', (cell) => {
    for (const flags of [[], ['--date-order', 'dmy'], ['--date-order', 'mdy']]) {
      expect(run('day', cell, ...flags)).toEqual(gives('2026-04-03'));
    }
  });

  test.each([
    ['20.03.2026 10:30', '2026-03-20T09:30:00Z'],
    ['20.03.2026, 9:05:07,25', '2026-03-20T08:05:07.25Z'],
    ['20/03/2026 12:05 AM', '2026-03-19T23:05:00Z'],
    ['20/03/2026 12:05:00 pm', '2026-03-20T11:05:00Z'],
    ['Sept 3, 2026 1:05\u202fPM +05:30', '2026-09-03T07:35:00Z'],
  ])('the time %j is read', (cell, instant) => {
    const flags = ['--date-order', 'dmy', '--zone', 'Europe/Berlin'];
    expect(run('instant', cell, ...flags)).toEqual(gives(instant));
    expect(run('date', cell, ...flags)).toEqual(
      gives({ '$:date': new Date(instant).toISOString() }),
    );
  });

  test.each([
    ['20.03.2026', [], ['--date-order dmy']],
    ['03/20/2026', ['--date-order', 'dmy'], ['--date-order mdy']],
    ['31.02.2026', ['--date-order', 'dmy'], []],
    ['3.4.2026 13:00 PM', ['--date-order', 'dmy', '--zone', 'UTC'], []],
    ['3/4-2026', [], []],
    ['3 Avr 2026', [], []],
  ])('the refusal of %j with %j shows it and names %j', (cell, flags, advice) => {
    expect(adviceFor('date', cell, ...flags)).toEqual(advice);
    expect(run('date', cell, ...flags).problems[0]).toContain(cell);
  });

  test.each(['3.4.26', '26-03-20', '03-APR-26'])('the year of %j is refused', (cell) => {
    expect(run('day', cell, '--date-order', 'dmy').problems[0]).toContain('has two digits');
  });
});

describe('dedupe --ignore-case', () => {
  test('it compares in lower case after NFC, and prints rows as they were written', () => {
    const rows = ['a,b', 'Émile@X,1', '"E\u0301MILE@x",2', 'emile@x,3', 'ΟΔΟΣ,4', 'οδος,5'];
    expect(readCsv(['dedupe', '--ignore-case', '--fields', 'a'], rows.join('\n')).lines).toEqual(
      [0, 1, 3, 4].map((i) => rows[i]),
    );
  });

  test.each([[[]], [['--fields', 'a']], [['--pairs', 'a']]])(
    'with %j it reaches nested texts, and no name',
    (flags) => {
      const rows = ['{"a":{"b":["X",1]}}', '{"a":{"b":["x",1]}}', '{"a":{"B":["x",1]}}'];
      expect(readJson(['dedupe', '--ignore-case', ...flags], rows.join('\n')).lines).toEqual([
        rows[0],
        rows[2],
      ]);
    },
  );
});

test.each([
  ['uuid --ignore-case', /only with dedupe.*"ignoreCase": "ascii"/],
  ['sql --ignore-case', /"ignoreCase": "ascii"/],
  ['uuid --types a=int --decimal ;', /--decimal must be ',' or '.'/],
  ['uuid --types a=day --date-order ymd', /--date-order must be 'dmy' or 'mdy'/],
  ['uuid --fields a --decimal ,', /--types price=decimal/],
  ['uuid --types a=int --date-order dmy', /--types on=day/],
])('%s is a misuse', (line, message) => {
  expect(canonkey(line.split(' '))).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
