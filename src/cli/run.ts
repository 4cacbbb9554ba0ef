// Takes a job's records from its arguments or files, and prints their results.
import { createReadStream, existsSync, fstatSync, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { isInputError, type KeyError } from '../errors.js';
import { type Command, commandFor } from './commands.js';
import { BadInput, EXIT_FAILED, Failure, systemCause, withPlace } from './failure.js';
import { InputDecoder } from './input/encodings.js';
import type { InputRecord, InputSource, RecordSink, TextReader } from './input/format.js';
import { openInput } from './input/formats.js';
import { JsonRecordReader } from './input/json/record.js';
import { type Job, STANDARD_INPUT } from './job.js';
import { OutOfMemory } from './memory.js';
import { OutputQueue } from './output.js';
import { Progress } from './progress.js';

const STDIN_DESCRIPTOR = 0;

const nameOf = (file: string) => (file === STANDARD_INPUT ? 'standard input' : file);

/** The device and inode of a regular file, which are the same under any name. A pipe has none. */
function identityOf(file: string | number): string | undefined {
  try {
    const stats =
      typeof file === 'number'
        ? fstatSync(file, { bigint: true })
        : statSync(file, { bigint: true });
    return stats.isFile() && stats.ino !== 0n ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // A file that cannot be read is reported in its turn.
    return undefined;
  }
}

/** If an input were also the output, the command would read what it writes until the disk is full. */
function checkNoInputIsOutput(files: readonly string[]): void {
  const outputs = [process.stdout.fd, process.stderr.fd].map(identityOf);
  for (const file of files) {
    const input = identityOf(file === STANDARD_INPUT ? STDIN_DESCRIPTOR : file);
    if (input === undefined || !outputs.includes(input)) continue;
    throw new Failure(`Cannot read ${nameOf(file)}: it is also the output. Write to another file.`);
  }
}

function fixForArgument(value: string, error: KeyError): string {
  if (existsSync(value)) return ' To read the file of that name, put --file before it.';
  if (error.code !== 'INVALID_JSON' || value.includes('"')) return '';
  return ` A shell takes quotes off: write '{"id":"a"}', or '"a"' for a string.`;
}

class Runner implements RecordSink {
  readonly #job: Job;
  readonly #command: Command;
  readonly #output = new OutputQueue();
  readonly #spellings: InputSource['spellings'] = new Map();
  #inputName = '';
  #records = 0;
  /** The first input that had records or a header to print, which the others must match. */
  #first: { readonly inputName: string; readonly arrangement: string } | undefined;

  constructor(job: Job) {
    this.#job = job;
    this.#command = commandFor(job);
  }

  begin(arrangement: string, header?: string): void {
    if (this.#job.command !== 'dedupe' && this.#job.append === undefined) return;
    if (this.#first && this.#first.arrangement !== arrangement) {
      const problem = `${this.#inputName} differs from ${this.#first.inputName} in its format, delimiter or columns`;
      throw new Failure(`${problem}, so their records cannot be printed together.`);
    }
    if (!this.#first && header !== undefined) this.#output.addResult(header);
    this.#first ??= { inputName: this.#inputName, arrangement };
  }

  take(record: InputRecord): void {
    const line = this.#command(record);
    if (line !== undefined) this.#output.addResult(line);
    this.#records++;
  }

  reject(problem: BadInput): void {
    this.#fail(withPlace(this.#inputName, problem));
  }

  warn(problem: BadInput): void {
    this.#output.addMessage(`warning: ${withPlace(this.#inputName, problem)}`);
  }

  async run(): Promise<void> {
    checkNoInputIsOutput(this.#job.files);
    try {
      if (this.#job.values.length > 0) this.#takeArguments();
      for (const file of this.#job.files) await this.#takeFile(file);
    } finally {
      await this.#output.flush();
    }
  }

  #fail(message: string): void {
    if (!this.#job.keepGoing) throw new Failure(message);
    this.#output.addMessage(message);
    process.exitCode = EXIT_FAILED;
  }

  #takeArguments(): void {
    const { values } = this.#job;
    const reader = new JsonRecordReader(this.#job);
    for (const [index, value] of values.entries())
      this.#takeArgument(reader, value, `value ${index + 1}`);
    // One value alone cannot be mistaken for another.
    if (values.length === 1) return;
    for (const warning of reader.finalWarnings()) this.#output.addMessage(`warning: ${warning}`);
  }

  #takeArgument(reader: JsonRecordReader, value: string, name: string): void {
    // The system has already put this character in place of any bytes that were not UTF-8.
    if (value.includes('\ufffd')) {
      const fix = 'If the character U+FFFD is meant, write it as \\ufffd.';
      this.#fail(`${name}: It has bytes that are not valid UTF-8. ${fix}`);
      return;
    }
    try {
      const text = value.trim().replace(/\r\n?/g, '\n');
      this.take(
        reader.read(text, ({ message }) => this.#output.addMessage(`warning: ${name}: ${message}`)),
      );
    } catch (error) {
      if (!isInputError(error)) throw error;
      this.#fail(`${name}: ${error.message}${fixForArgument(value, error)}`);
    }
  }

  async #takeFile(file: string): Promise<void> {
    const name = nameOf(file);
    this.#inputName = name;
    this.#records = 0;
    try {
      const stats = file === STANDARD_INPUT ? fstatSync(STDIN_DESCRIPTOR) : statSync(file);
      if (stats.isDirectory()) this.#fail(`Cannot read ${name}: it is a directory.`);
      else await this.#stream(file, stats.isFile() ? stats.size : 0);
    } catch (error) {
      if (error instanceof BadInput) {
        const rest = this.#job.keepGoing ? ' The rest of this input was not read.' : '';
        this.#fail(withPlace(name, error) + rest);
      } else if (error instanceof OutOfMemory) {
        throw new Failure(`${name}, record ${this.#records + 1}: ${error.message}`);
      } else if (systemCause(error) !== undefined) {
        this.#fail(`Cannot read ${name}: ${systemCause(error)}.`);
      } else {
        throw error;
      }
    }
  }

  async #stream(file: string, totalBytes: number): Promise<void> {
    const job = this.#job;
    const isTyped = file === STANDARD_INPUT && isatty(STDIN_DESCRIPTOR);
    if (isTyped) {
      const key = process.platform === 'win32' ? 'Ctrl-Z' : 'Ctrl-D';
      process.stderr.write(`Reading one record a line from the terminal. End with ${key}.\n`);
    }
    const progress = new Progress(totalBytes, !isTyped);
    const decoder = new InputDecoder(job.encoding);
    let reader: TextReader | undefined;
    const read = async (text: string) => {
      if (text === '') return;
      reader ??= await openInput(
        { job, file, isTyped, decoder, sink: this, spellings: this.#spellings },
        text,
      );
      reader.push(text);
    };
    try {
      for await (const chunk of file === STANDARD_INPUT ? process.stdin : createReadStream(file)) {
        await read(decoder.push(chunk));
        if (this.#output.reachesTerminal) progress.erase();
        await this.#output.flush();
        progress.advance(chunk.length, this.#records);
      }
      await read(decoder.end());
      reader?.end();
    } finally {
      progress.erase();
    }
  }
}

/** Without `--keep-going`, stops at the first bad record, after printing the results before it. */
export function runJob(job: Job): Promise<void> {
  return new Runner(job).run();
}
