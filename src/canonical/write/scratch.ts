// Owns the one buffer that canonical bytes are written to. A form, such as the token or the digest,
// is made from that buffer before the call returns.
import type { Block } from '../../codec/block.js';
import { readUtf8 } from '../../codec/utf8.js';
import { Fault, limitFault } from '../fault.js';
import { MAX_BYTES } from '../limits.js';
import { Output, type Writer, writeRaw } from './output.js';
import { writeValue } from './value.js';

/**
 * Makes something of the first `length` bytes of `block`. It must not keep the block, change those
 * bytes or run a user's code. There are at least eight spare bytes after them.
 */
export type BytesConsumer<Result> = (block: Block, length: number, ascii: boolean) => Result;

const FIRST_ROOM = 1024;
/** A buffer that grew past this is dropped after the call, so that one huge key holds no memory. */
const MAX_KEPT_ROOM = 128 * 1024;

let kept = /* @__PURE__ */ new Output(FIRST_ROOM);
/**
 * Whether `kept` holds a half-written key. A getter or `toJSON` that makes a key then gets a new
 * buffer.
 */
let busy = false;
/** The text whose bytes are still in `kept`, so that `from(x).digest()` need not write them again. */
let heldText: string | null = null;
let heldLength = 0;

function acquire(): Output {
  if (busy) return new Output(FIRST_ROOM);
  busy = true;
  heldText = null;
  kept.ascii = true;
  kept.dropped = 0;
  return kept;
}

function release(out: Output): void {
  if (out !== kept) return;
  busy = false;
  if (out.room > MAX_KEPT_ROOM) kept = new Output(FIRST_ROOM);
}

/** Writes `source`, lends the bytes to `form`, and returns its result. */
export function withWritten<Source, Result>(
  write: Writer<Source>,
  source: Source,
  form: BytesConsumer<Result>,
): Result {
  const out = acquire();
  let length: number;
  try {
    length = write(out, 0, source, 0);
    if (length > MAX_BYTES) throw limitFault('TOO_LARGE');
  } catch (thrown) {
    release(out);
    throw thrown instanceof Fault ? thrown.toError() : thrown;
  }
  release(out);
  return form(out.block, length, out.ascii);
}

/** As {@link withWritten}, for a value's canonical bytes. */
export function withWrittenValue<Result>(value: unknown, form: BytesConsumer<Result>): Result {
  return withWritten(writeValue, value, form);
}

/** As {@link withWritten}, for a text that is known to be canonical. */
export function withWrittenText<Result>(text: string, form: BytesConsumer<Result>): Result {
  if (text === heldText) return form(kept.block, heldLength, kept.ascii);
  return withWritten(writeRaw, text, form);
}

export function asText(block: Block, length: number, ascii: boolean): string {
  return readUtf8(block, 0, length, ascii);
}

/** Whether two values are one key. `equals` is faster, and takes more of a bundle. */
export function hasSameText(a: unknown, b: unknown): boolean {
  return withWrittenValue(a, asText) === withWrittenValue(b, asText);
}

/** As {@link asText}, for a text that is about to be given to {@link withWrittenText}. */
export function asHeldText(block: Block, length: number, ascii: boolean): string {
  const text = asText(block, length, ascii);
  if (block === kept.block) {
    heldText = text;
    heldLength = length;
  }
  return text;
}
