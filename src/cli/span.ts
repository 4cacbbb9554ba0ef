import type { Bytes } from '../codec/block.js';

/** Bytes of UTF-8, with at least three more after them, so that they can be read a word at a time. */
export interface TextBytes extends Bytes {
  readonly isAscii: boolean;
  textOf(start: number, end: number): string;
}

/**
 * A text that is still in the bytes of the input. Making a string of it takes longer than all the rest
 * of a row's work.
 */
export class Span {
  readonly source: TextBytes;
  readonly start: number;
  readonly end: number;

  constructor(source: TextBytes, start: number, end: number) {
    this.source = source;
    this.start = start;
    this.end = end;
  }

  /** Returns the position after the copy. Up to three bytes from there on are overwritten too. */
  copyTo(target: DataView, at: number): number {
    const { view } = this.source;
    const length = this.end - this.start;
    for (let i = 0; i < length; i += 4)
      target.setInt32(at + i, view.getInt32(this.start + i, true), true);
    return at + length;
  }

  toString(): string {
    return this.source.textOf(this.start, this.end);
  }
}
