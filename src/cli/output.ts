import { writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { Failure, systemCause } from './failure.js';
import type { Span } from './span.js';

const STDOUT_DESCRIPTOR = 1;
const NEWLINE = 0x0a;

/** The program that reads the output has closed it, as `head` does. That is not a failure. */
export class ClosedPipe extends Error {}

/**
 * A file may take only a part of a write, as when the disk fills, and Node's stream does not report
 * that. Writing the rest either completes the output or gives the system's error.
 */
function writeToFile(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) {
    const count = writeSync(STDOUT_DESCRIPTOR, bytes, at);
    if (count === 0) throw new Error('the file takes no more bytes');
    at += count;
  }
}

function writeToSocket(bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(bytes, (error) => (error ? reject(error) : resolve()));
  });
}

/**
 * Writes to standard output, and resolves when the system has taken the text. Reading waits for
 * that, so results never pile up in memory when the output is read slowly.
 */
export async function print(output: string | Uint8Array): Promise<void> {
  const bytes = typeof output === 'string' ? Buffer.from(output) : output;
  try {
    // Node makes a Socket for a pipe and for a terminal too.
    if (process.stdout instanceof Socket) await writeToSocket(bytes);
    else writeToFile(bytes);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE' || code === 'ECONNRESET') throw new ClosedPipe();
    throw new Failure(`Cannot write the output: ${systemCause(error) ?? message}.`);
  }
}

/** Writes a message to standard error. If that fails, there is nowhere left to report it. */
export function printMessage(message: string): Promise<void> {
  return new Promise((resolve) => process.stderr.write(`canonkey: ${message}\n`, () => resolve()));
}

/** Collects results and messages, and writes them in their order with few system calls. */
export class OutputQueue {
  /** Each message that is waiting, with the count of bytes of the results that came before it. */
  #messages: [before: number, message: string][] = [];
  /** The results are the first `#size` of these bytes, and then `#text`. */
  #bytes = Buffer.alloc(0);
  #view = new DataView(this.#bytes.buffer);
  #size = 0;
  #text = '';

  /** Whether writing what is waiting could overwrite the progress line. */
  get reachesTerminal(): boolean {
    return (
      this.#messages.length > 0 || (this.#size + this.#text.length > 0 && process.stdout.isTTY)
    );
  }

  addResult(line: string | Span): void {
    if (typeof line === 'string') {
      this.#text += `${line}\n`;
      return;
    }
    this.#encodeText();
    this.#reserve(line.end - line.start);
    this.#size = line.copyTo(this.#view, this.#size);
    this.#bytes[this.#size++] = NEWLINE;
  }

  addMessage(message: string): void {
    this.#encodeText();
    this.#messages.push([this.#size, message]);
  }

  /** Nothing may be added until it has finished. */
  async flush(): Promise<void> {
    this.#encodeText();
    const messages = this.#messages;
    const results = this.#bytes.subarray(0, this.#size);
    this.#messages = [];
    this.#size = 0;
    let done = 0;
    for (const [before, message] of messages) {
      if (before > done) await print(results.subarray(done, before));
      await printMessage(message);
      done = before;
    }
    if (results.length > done) await print(results.subarray(done));
  }

  /** Makes room for `size` bytes, and for the word that a span may write after them. */
  #reserve(size: number): void {
    const needed = this.#size + size + 4;
    if (needed <= this.#bytes.length) return;
    const bytes = Buffer.alloc(Math.max(needed, 2 * this.#size));
    this.#bytes.copy(bytes, 0, 0, this.#size);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }

  #encodeText(): void {
    if (this.#text === '') return;
    this.#reserve(Buffer.byteLength(this.#text));
    this.#size += this.#bytes.write(this.#text, this.#size);
    this.#text = '';
  }
}
