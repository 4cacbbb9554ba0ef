const QUIET_MS = 1000;
const REDRAW_MS = 200;
const ERASE_LINE = '\r\x1b[K';

/** Shows how much of a long input has been read, on standard error if that is a terminal. */
export class Progress {
  readonly #totalBytes: number;
  #nextDraw: number;
  #isShown = false;
  #bytes = 0;

  /** `totalBytes` is zero where the size is not known. */
  constructor(totalBytes: number, isWanted: boolean) {
    const canDraw = isWanted && process.stderr.isTTY && process.env.TERM !== 'dumb';
    this.#totalBytes = totalBytes;
    this.#nextDraw = canDraw ? performance.now() + QUIET_MS : Number.POSITIVE_INFINITY;
  }

  advance(bytes: number, records: number): void {
    this.#bytes += bytes;
    if (performance.now() < this.#nextDraw) return;
    this.#nextDraw = performance.now() + REDRAW_MS;
    this.#isShown = true;
    const percent = Math.min(100, Math.floor((100 * this.#bytes) / this.#totalBytes));
    const amount = this.#totalBytes > 0 ? `${percent}%` : `${(this.#bytes / 1e6).toFixed(1)} MB`;
    process.stderr.write(`${ERASE_LINE}${records.toLocaleString('en')} records, ${amount}`);
  }

  erase(): void {
    if (this.#isShown) process.stderr.write(ERASE_LINE);
    this.#isShown = false;
  }
}
