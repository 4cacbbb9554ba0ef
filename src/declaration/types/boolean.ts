import { bytesTag } from '../../canonical/tags/bytes.js';
import { DECLINED } from '../../canonical/write/known-field.js';
import { writeWord } from '../../canonical/write/value.js';
import type { DeclaredType } from './declared-type.js';

const TRUE = /^(?:true|t|yes|1)$/i;
const FALSE = /^(?:false|f|no|0)$/i;

export const booleanType: DeclaredType<boolean> = {
  expected: 'a boolean: one of true, t, yes, 1, false, f, no, 0',
  readText(text) {
    if (TRUE.test(text.trim())) return true;
    return FALSE.test(text.trim()) ? false : undefined;
  },
  readValue(given) {
    if (typeof given === 'boolean') return given;
    // mysql2 returns a BIT(1) as one byte.
    const isBit = bytesTag.matches(given) && (given as Uint8Array).length === 1;
    const bit = isBit
      ? (given as Uint8Array)[0]
      : typeof given === 'bigint'
        ? Number(given)
        : given;
    return bit === 0 || bit === 1 ? bit === 1 : undefined;
  },
  writeCommon: (out, at, given) =>
    typeof given === 'boolean' ? writeWord(out, at, given) : DECLINED,
  fromJson: 'whole number',
};
