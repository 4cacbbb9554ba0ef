export type Bytes = Pick<Block, 'bytes' | 'view'>;

/** `startOf` keeps its view for each length below this. Those views take at most about 50 kB. */
const KEPT_STARTS = 512;

/** Memory seen as bytes and as wider words. Creating a view is slow, so each is created once. */
export class Block {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The same memory as 64-bit words, in the platform's byte order. */
  readonly lanes: BigUint64Array;
  /** The views that `startOf` has made, by their length. */
  readonly starts: Uint8Array[] = [];

  constructor(size: number) {
    this.lanes = new BigUint64Array(Math.ceil(size / 8));
    this.bytes = new Uint8Array(this.lanes.buffer);
    this.view = new DataView(this.lanes.buffer);
  }
}

/** A view of the first `length` bytes of `block`. */
export function startOf(block: Block, length: number): Uint8Array {
  if (length >= KEPT_STARTS) return block.bytes.subarray(0, length);
  block.starts[length] ??= block.bytes.subarray(0, length);
  return block.starts[length];
}
