import { isLongerThan, numberToText } from '../../codec/language.js';
import { limitFault } from '../fault.js';
import { MAX_BYTES } from '../limits.js';
import { type Tag, type TagWriter, writeTag } from './tag.js';

const INTEGER_TEXT = /^(0|-?[1-9]\d*)$/;

export const bigintTag: Tag<bigint> = {
  name: '$:bigint',
  expected: 'digits, as in "-123"',
  matches: (value) => typeof value === 'bigint',
  read(content) {
    if (typeof content !== 'string' || !INTEGER_TEXT.test(content)) return undefined;
    if (content.length > MAX_BYTES) throw limitFault('TOO_LARGE');
    return BigInt(content);
  },
};

export const writeBigint: TagWriter<bigint> = (out, at, value, depth) => {
  if (isLongerThan(value, MAX_BYTES - at)) throw limitFault('TOO_LARGE');
  return writeTag(out, at, bigintTag, `"${numberToText(value)}"`, depth);
};
