import { limitFault } from '../canonical/fault.js';
import { MAX_BYTES } from '../canonical/limits.js';

/**
 * Stops a copy that would be too large to write. It counts no more bytes than the writer will, so it
 * never rejects a value that has a key. The writer checks the exact limit.
 */
export class SizeBudget {
  spent = 0;
  #limit = MAX_BYTES;

  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent > this.#limit) throw limitFault('TOO_LARGE');
  }

  /** The writer drops the repeated members of a Set, and allows as many bytes again for them. */
  allowRepeats(): void {
    this.#limit = 2 * MAX_BYTES;
  }
}
