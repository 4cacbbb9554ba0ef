export type Bytes = Pick<Block, 'bytes' | 'view'>;

/** Memory seen as bytes and as wider words. Creating a view is slow, so each is created once. */
export class Block {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** In the platform's byte order. */
  readonly lanes: BigUint64Array;

  constructor(size: number) {
    this.lanes = new BigUint64Array(Math.ceil(size / 8));
    this.bytes = new Uint8Array(this.lanes.buffer);
    this.view = new DataView(this.lanes.buffer);
  }
}
