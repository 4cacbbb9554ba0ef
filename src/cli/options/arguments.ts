// Turns the command line into a job, or throws a Failure that says what is wrong with it.
import { parseArgs } from 'node:util';
import { describe } from '../../errors.js';
import { misuse } from '../failure.js';
import { FORMAT_FLAGS } from '../input/formats.js';
import {
  COMMANDS,
  FUNCTION_FORM,
  type Job,
  QUOTING_STYLES,
  type Quoting,
  type SqlJob,
  STANDARD_INPUT,
} from '../job.js';
import { readKeyFields } from './fields.js';
import { KEY_FLAGS, readKey, readSqlKey } from './key.js';

const FLAGS = {
  ...Object.fromEntries(FORMAT_FLAGS.map((name) => [name, { type: 'boolean' } as const])),
  file: { type: 'string', short: 'f', multiple: true },
  encoding: { type: 'string' },
  key: { type: 'string' },
  pairs: { type: 'string' },
  fields: { type: 'string', multiple: true },
  paths: { type: 'string', multiple: true },
  append: { type: 'string' },
  'keep-going': { type: 'boolean' },
  int64: { type: 'boolean' },
  dotnet: { type: 'boolean' },
  lines: { type: 'boolean' },
  array: { type: 'boolean' },
  delimiter: { type: 'string' },
  quoting: { type: 'string' },
  'header-line': { type: 'string' },
  'keep-empty': { type: 'boolean' },
  zone: { type: 'string' },
  types: { type: 'string', multiple: true },
  null: { type: 'string' },
  dialect: { type: 'string' },
  form: { type: 'string' },
  schema: { type: 'string' },
  dbt: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** Each of these says that the input is CSV. */
const CSV_FLAGS = ['delimiter', 'quoting', 'header-line', 'keep-empty'];
const SQL_ONLY_FLAGS = ['dialect', 'form', 'schema', 'dbt'];
const SQL_FLAGS = [...SQL_ONLY_FLAGS, ...KEY_FLAGS];

type Flags = ReturnType<typeof splitArguments>['values'];

function splitArguments(args: readonly string[]) {
  // A space in front keeps a negative number from being read as options. It is trimmed later.
  const shielded = args.map((arg, index) =>
    /^-\d/.test(arg) && !['-f', '--file', '--null'].includes(args[index - 1]) ? ` ${arg}` : arg,
  );
  try {
    return parseArgs({ args: shielded, options: FLAGS, allowPositionals: true });
  } catch (error) {
    const { tokens } = parseArgs({ args: shielded, options: FLAGS, strict: false, tokens: true });
    const unknown = tokens.find((one) => one.kind === 'option' && !Object.hasOwn(FLAGS, one.name));
    throw misuse(
      unknown?.kind === 'option'
        ? `Unknown option '${unknown.rawName}'.`
        : (error as Error).message,
    );
  }
}

function readCommand(name: string | undefined): Job['command'] {
  const command = COMMANDS.find((known) => known === name);
  if (command) return command;
  const problem = name === undefined ? 'No command.' : `There is no command ${describe(name)}.`;
  throw misuse(`${problem} Choose from: ${COMMANDS.join(', ')}, sql.`);
}

function checkCommandFlags(command: Job['command'], flags: Flags): void {
  const forSql = SQL_ONLY_FLAGS.find((name) => name in flags);
  if (forSql) throw misuse(`--${forSql} goes only with sql.`);
  if (flags.int64 && command !== 'digest') throw misuse('--int64 goes only with digest.');
  if (flags.dotnet && command !== 'decode') {
    throw misuse(`--dotnet goes only with decode. Pipe that into ${command}.`);
  }
  if (flags.append !== undefined && command === 'dedupe') {
    throw misuse('dedupe has no result for --append. Pipe it into a command that has one.');
  }
  if (flags.append?.trim() === '') throw misuse('--append needs a name, as in --append key.');
  if (command === 'decode' && ['key', 'pairs', 'types', 'null'].some((name) => name in flags)) {
    throw misuse(
      '--key, --pairs, --types and --null do not go with decode: a token has its own types.',
    );
  }
}

function checkValueFlags(flags: Flags, format: string | undefined): void {
  if (flags.file) throw misuse('Give values or --file, not both.');
  if (flags.lines || flags.array) {
    throw misuse('An argument is always one record. --lines and --array are for files and pipes.');
  }
  if (format || flags.encoding || flags.null !== undefined) {
    throw misuse('An argument is always JSON or a token. To read a file, put --file before it.');
  }
}

/** The input format that the options choose, if they choose one. */
function readFormat(flags: Flags): string | undefined {
  if (flags.lines && flags.array) throw misuse('Give --lines or --array, not both.');
  const formats = new Set(FORMAT_FLAGS.filter((name) => name in flags));
  if (flags.lines || flags.array) formats.add('json');
  if (CSV_FLAGS.some((name) => name in flags)) formats.add('csv');
  if (formats.size > 1) {
    throw misuse(`Give the options of one format, not both ${[...formats].join(' and ')}.`);
  }
  return [...formats][0];
}

function readEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    const examples = 'utf-8, utf-16le, windows-1252 or shift_jis';
    throw misuse(`--encoding does not know ${describe(label)}. Give a name such as ${examples}.`);
  }
}

function readDelimiter(text: string): string {
  if (text === 'tab' || text === '\\t') return '\t';
  if (/^[^"\r\n\w]$/.test(text)) return text;
  const expected = `tab, or one character that is not a letter, digit or quote, such as ';'`;
  throw misuse(`--delimiter must be ${expected}, got ${describe(text)}.`);
}

function readQuoting(text: string, delimiter = '\t'): Quoting {
  const quoting = QUOTING_STYLES.find((style) => style === text);
  if (!quoting) {
    throw misuse(`--quoting must be one of ${QUOTING_STYLES.join(', ')}, got ${describe(text)}.`);
  }
  if (quoting === 'backslash' && delimiter !== '\t') {
    throw misuse('--quoting backslash goes only with tabs as the delimiter.');
  }
  return quoting;
}

function readHeaderLine(text: string): number {
  if (/^(0|[1-9]\d*)$/.test(text)) return Number(text);
  const expected = 'the number of a line, or 0 for a file with no header';
  throw misuse(`--header-line must be ${expected}, got ${describe(text.trim())}.`);
}

function readMacroName(name: string, form: string): string {
  if (form === FUNCTION_FORM) throw misuse(`--dbt does not go with --form ${form}.`);
  if (/^[a-z_]\w*$/i.test(name)) return name;
  throw misuse(
    `--dbt must be a name of letters, digits and "_", such as sale_key, got ${describe(name)}.`,
  );
}

function readSqlJob(flags: Flags, values: readonly string[], args: readonly string[]): SqlJob {
  const stray = Object.keys(flags).find((name) => !SQL_FLAGS.includes(name));
  if (stray) throw misuse(`--${stray} does not go with sql.`);
  if (values.length > 0) throw misuse(`sql takes no values, got ${describe(values[0])}.`);
  const { dialect, form, schema } = flags;
  const key = readSqlKey(flags);
  if (dialect === undefined || form === undefined || (!key && form !== FUNCTION_FORM)) {
    const example = 'canonkey sql --dialect postgres --form uuid --fields tenant,id --types id=int';
    const needs = '--dialect, --form, and --fields, --paths, --key or --pairs';
    throw misuse(`sql needs ${needs}, as in: ${example}`);
  }
  const nameWithEquals = readKeyFields(flags.fields)?.find(({ name }) => name.includes('='))?.name;
  const dialects = dialect.split(',').map((one) => one.trim());
  if (dialects.length > 1 && flags.dbt === undefined) {
    throw misuse('--dialect takes several names only with --dbt.');
  }
  const dbt = flags.dbt === undefined ? undefined : { name: readMacroName(flags.dbt, form), args };
  return { command: 'sql', dialects, dbt, form, schema, key, nameWithEquals };
}

export function readArguments(args: readonly string[]): Job | SqlJob | 'help' | 'version' {
  const { values: flags, positionals } = splitArguments(args);
  const [name, ...rest] = positionals;
  if (flags.help || name === 'help') return 'help';
  if (flags.version) return 'version';
  if (name === 'sql') return readSqlJob(flags, rest, args);

  const command = readCommand(name);
  checkCommandFlags(command, flags);
  const format = readFormat(flags);
  const values = rest.length === 1 && rest[0] === STANDARD_INPUT && !flags.file ? [] : rest;
  if (values.length > 0) checkValueFlags(flags, format);
  const delimiter = flags.delimiter === undefined ? undefined : readDelimiter(flags.delimiter);
  return {
    command,
    values,
    files: values.length > 0 ? [] : (flags.file ?? [STANDARD_INPUT]),
    format,
    encoding: flags.encoding === undefined ? undefined : readEncoding(flags.encoding),
    ...readKey(flags),
    append: flags.append?.trim(),
    keepGoing: flags['keep-going'] ?? false,
    int64: flags.int64 ?? false,
    dotnet: flags.dotnet ?? false,
    framing: flags.lines ? 'lines' : flags.array ? 'array' : undefined,
    delimiter,
    quoting: flags.quoting === undefined ? undefined : readQuoting(flags.quoting, delimiter),
    headerLine:
      flags['header-line'] === undefined ? undefined : readHeaderLine(flags['header-line']),
    keepEmpty: flags['keep-empty'] ?? false,
    nullText: flags.null,
  };
}
