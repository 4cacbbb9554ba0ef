import { fromBase64url, toBase64url } from '../../codec/base64url.js';
import { limitFault } from '../fault.js';
import { MAX_BYTES } from '../limits.js';
import { builtInName } from '../members.js';
import { type Tag, type TagWriter, writeTag } from './tag.js';

export const bytesTag: Tag<Uint8Array> = {
  name: '$:bytes',
  expected: 'unpadded base64url',
  matches: (value) => ArrayBuffer.isView(value) && builtInName(value) === 'Uint8Array',
  read: (content) => (typeof content === 'string' ? fromBase64url(content) : undefined),
};

export const writeBytes: TagWriter<Uint8Array> = (out, at, bytes, depth) => {
  if (at + bytes.length > MAX_BYTES) throw limitFault('TOO_LARGE');
  return writeTag(out, at, bytesTag, `"${toBase64url(bytes)}"`, depth);
};
