// Takes a job's records from its arguments or files, and prints their results.
import { createReadStream, existsSync, fstatSync, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { KeyError } from '../errors.js';
import { type Job, STANDARD_INPUT } from './arguments.js';
import { type Convert, converterFor } from './commands.js';
import { BadInput, Failure, systemCause } from './failure.js';
import { type Clues, Reader } from './input/json/layout.js';
import { locate } from './input/json/locate.js';
import { print } from './output.js';
import { Progress } from './progress.js';

const STDIN_DESCRIPTOR = 0;

function mendForValue(value: string, error: KeyError): string {
  if (existsSync(value)) return ' To read the file of that name, put --file before it.';
  if (error.code !== 'INVALID_JSON' || value.includes('"')) return '';
  return ` A shell takes quotes off: write '{"id":"a"}', or '"a"' for a string.`;
}

async function runValue(value: string, name: string, convert: Convert): Promise<void> {
  // By now the system has put this character in place of any bytes that were not UTF-8.
  if (value.includes('\ufffd')) {
    const mend = 'If the character U+FFFD is meant, write it as \\ufffd.';
    throw new Failure(`${name}: It has bytes that are not valid UTF-8. ${mend}`);
  }
  try {
    const result = convert(value.trim().replace(/\r\n?/g, '\n'));
    if (result !== undefined) await print(`${result}\n`);
  } catch (error) {
    if (!(error instanceof KeyError)) throw error;
    throw new Failure(`${name}: ${error.message}${mendForValue(value, error)}`);
  }
}

function cluesFor({ command, fields, layout }: Job, file: string, isTyped: boolean): Clues {
  if (layout || isTyped) return { layout: layout ?? 'lines' };
  // An array has no fields and is no token, so it can only be the list of the records.
  if (fields || command === 'decode' || /\.json$/i.test(file)) return { loneArray: 'array' };
  return /\.(jsonl|ndjson)$/i.test(file) ? { loneArray: 'lines' } : {};
}

function explain(error: unknown, name: string): unknown {
  if (error instanceof BadInput && error.place) {
    const { line, column } = error.place;
    return new Failure(`${name}, line ${line}, column ${column}: ${error.message}`);
  }
  const isSystemError = error instanceof Error && 'syscall' in error;
  return isSystemError ? new Failure(`Cannot read ${name}: ${systemCause(error)}.`) : error;
}

async function runFile(job: Job, file: string, name: string, convert: Convert): Promise<void> {
  const isStdin = file === STANDARD_INPUT;
  const stats = isStdin ? fstatSync(STDIN_DESCRIPTOR) : statSync(file);
  if (stats.isDirectory()) throw new Failure(`Cannot read ${name}: it is a directory.`);
  const isTyped = isStdin && isatty(STDIN_DESCRIPTOR);
  if (isTyped) {
    const key = process.platform === 'win32' ? 'Ctrl-Z' : 'Ctrl-D';
    process.stderr.write(`Reading one record a line from the terminal. End with ${key}.\n`);
  }

  const progress = new Progress(stats.isFile() ? stats.size : 0, !isTyped);
  let records = 0;
  let results = '';
  const reader = new Reader(cluesFor(job, file, isTyped), (record, start) => {
    try {
      const result = convert(record);
      if (result !== undefined) results += `${result}\n`;
      records++;
    } catch (error) {
      throw error instanceof KeyError ? locate(error, record, start) : error;
    }
  });
  const flush = async () => {
    const text = results;
    if (text === '') return;
    results = '';
    if (process.stdout.isTTY) progress.erase();
    await print(text);
  };

  try {
    for await (const chunk of isStdin ? process.stdin : createReadStream(file)) {
      reader.push(chunk);
      await flush();
      progress.advance(chunk.length, records);
    }
    reader.end();
  } finally {
    progress.erase();
    await flush();
  }
}

/** Stops at the first bad record, after printing the results of all those before it. */
export async function run(job: Job): Promise<void> {
  const convert = converterFor(job);
  for (const [index, value] of job.values.entries()) {
    await runValue(value, `value ${index + 1}`, convert);
  }
  for (const file of job.files) {
    const name = file === STANDARD_INPUT ? 'standard input' : file;
    try {
      await runFile(job, file, name, convert);
    } catch (error) {
      throw explain(error, name);
    }
  }
}
