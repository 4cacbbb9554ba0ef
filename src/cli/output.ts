import { writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { Failure, systemCause } from './failure.js';

const STDOUT_DESCRIPTOR = 1;

/** The program that reads the output has closed it, as `head` does. That is not a failure. */
export class ClosedPipe extends Error {}

/**
 * A file may take only a part of a write, as when the disk fills, and Node's stream does not report
 * that. Writing the rest either completes the output or gives the system's error.
 */
function writeToFile(text: string): void {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; ) {
    const count = writeSync(STDOUT_DESCRIPTOR, bytes, at);
    if (count === 0) throw new Error('the file takes no more bytes');
    at += count;
  }
}

function writeToSocket(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => (error ? reject(error) : resolve()));
  });
}

/**
 * Writes to standard output, and resolves when the system has taken the text. Reading waits for
 * that, so results never pile up in memory when the output is read slowly.
 */
export async function print(text: string): Promise<void> {
  try {
    // Node makes a Socket for a pipe and for a terminal too.
    if (process.stdout instanceof Socket) await writeToSocket(text);
    else writeToFile(text);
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
  /** Each message that is waiting, with the results that came before it. */
  #messages: [before: string, message: string][] = [];
  #results = '';

  /** Whether writing what is waiting could overwrite the progress line. */
  get reachesTerminal(): boolean {
    return this.#messages.length > 0 || (this.#results !== '' && process.stdout.isTTY);
  }

  addResult(line: string): void {
    this.#results += `${line}\n`;
  }

  addMessage(message: string): void {
    this.#messages.push([this.#results, message]);
    this.#results = '';
  }

  async flush(): Promise<void> {
    const messages = this.#messages;
    const results = this.#results;
    this.#messages = [];
    this.#results = '';
    for (const [before, message] of messages) {
      if (before !== '') await print(before);
      await printMessage(message);
    }
    if (results !== '') await print(results);
  }
}
