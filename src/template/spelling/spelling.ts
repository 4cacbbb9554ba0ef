// A field turns a value into text. A spelling puts that text into a key, and takes it out again.

/** Gives the index in `key` just past the text that starts at `start`. */
export type EndFinder = (key: string, start: number) => number;

export interface Spelling {
  /** `name` is the parameter's name, for an error. */
  encode(text: string, name: string): string;
  /**
   * It may accept too much, because the caller encodes the result again and compares. It never
   * returns a text for which `encode` throws.
   */
  decode(written: string): string | undefined;
  /** Set if the written text shows its own end, so that it needs no literal after it. */
  readonly end?: EndFinder | undefined;
  /** What `encode` puts after every text to show its end, if anything. */
  readonly endMark?: string;
  /** The characters that are written as `%XX`. */
  readonly reserved?: string;
  /**
   * Has 1 at the code of each ASCII character that is not reserved. It is set only if all the
   * reserved characters are ASCII.
   */
  readonly kept?: Uint8Array | undefined;
}

/** How an optional field shows which of three things it holds. */
export interface Marks {
  readonly absent: string;
  readonly null: string;
  /** It stands before the written text of a value, and may be empty. */
  readonly value: string;
}

export const fixedWidth =
  (width: number): EndFinder =>
  (_key, start) =>
    start + width;

/** The spelling that changes nothing. */
export const verbatim = (end?: EndFinder): Spelling => ({
  encode: (text) => text,
  decode: (written) => written,
  end,
});

const LONGEST_PIECE = 4096;

/**
 * Applies `convert`, which works character by character, to the halves of a long text. A string that
 * is built with `+=` takes some 30 bytes for each step until it is read, and `join` frees those.
 */
export function inPieces(text: string, convert: (piece: string) => string): string {
  if (text.length <= LONGEST_PIECE) return convert(text);
  let middle = text.length >> 1;
  if ((text.codePointAt(middle - 1) as number) > 0xffff) middle++;
  return [inPieces(text.slice(0, middle), convert), inPieces(text.slice(middle), convert)].join('');
}
