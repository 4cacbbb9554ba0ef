import { Failure, systemCause } from './failure.js';

/** The program that reads the output has closed it, as `head` does. That is not a failure. */
export class ClosedPipe extends Error {}

/**
 * Writes to standard output, and resolves when the system has taken the text. Reading waits for
 * that, so results never pile up in memory when the output is read slowly.
 */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve();
      else if (error.code === 'EPIPE' || error.code === 'ECONNRESET') reject(new ClosedPipe());
      else reject(new Failure(`Cannot write the output: ${systemCause(error) ?? error.message}.`));
    });
  });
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
