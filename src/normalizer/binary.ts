// The bytes that are written for an ArrayBuffer, a DataView or a typed array.

/** For each float array, the two highest bytes of the one NaN that is written. The others are 0. */
const NAN_HIGH_BYTES: Partial<Record<string, number>> = {
  Float16Array: 0x7e00,
  Float32Array: 0x7fc0,
  Float64Array: 0x7ff8,
};

type ElementSetter = (this: DataView, at: number, element: unknown, littleEndian: true) => void;

interface TypedArray extends ArrayBufferView, ArrayLike<number | bigint> {
  readonly BYTES_PER_ELEMENT: number;
}

/**
 * The elements in little-endian order. Their own bytes would depend on the machine: on its byte
 * order, and on the bits that its arithmetic gives to a NaN.
 */
function bytesOfElements(type: string, elements: TypedArray): Uint8Array {
  const { length, BYTES_PER_ELEMENT: width } = elements;
  const bytes = new Uint8Array(length * width);
  const view = new DataView(bytes.buffer);
  const setElement: ElementSetter = Reflect.get(view, `set${type.slice(0, -'Array'.length)}`);
  const nan = NAN_HIGH_BYTES[type] ?? 0;
  for (let i = 0; i < length; i++) {
    const element = elements[i];
    if (Number.isNaN(element)) view.setUint16((i + 1) * width - 2, nan, true);
    // The new bytes are all 0, so skipping a zero writes -0 as 0.
    else if (element !== 0) setElement.call(view, i * width, element, true);
  }
  return bytes;
}

/** The memory of a buffer or view. Throws a TypeError if it is detached, or is neither of those. */
export function memoryOf(value: unknown): Uint8Array {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  // The platform's getter accepts a real ArrayBuffer of any realm, and nothing else.
  const length = Reflect.get(ArrayBuffer.prototype, 'byteLength', value);
  return new Uint8Array(value as ArrayBuffer, 0, length);
}

/** A copy of the bytes of `value`, whose built-in class is named `type`. */
export function portableBytes(type: string, value: unknown, memory: Uint8Array): Uint8Array {
  const elements = value as TypedArray;
  return elements.BYTES_PER_ELEMENT > 1 ? bytesOfElements(type, elements) : memory.slice();
}
