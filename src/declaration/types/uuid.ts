import { DECLINED } from '../../canonical/write/known-field.js';
import { codeAt, quote } from './common.js';
import type { DeclaredType } from './declared-type.js';

const CANONICAL = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/;
const WRAPPED = /^(?:urn:uuid:(.*)|\{(.*)\})$/;
const DIGITS_ONLY = /^([\da-f]{8})([\da-f]{4})([\da-f]{4})([\da-f]{4})([\da-f]{12})$/;

const DIGIT = 1;
const HYPHEN = 2;
const kindOf = (character: string) =>
  character === '-' ? HYPHEN : '0123456789abcdef'.includes(character) ? DIGIT : 0;
const KIND_BY_CODE = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, code) =>
  kindOf(String.fromCharCode(code)),
);
const KIND_BY_PLACE = /* @__PURE__ */ Uint8Array.from(
  '00000000-0000-0000-0000-000000000000',
  kindOf,
);

export const uuidType: DeclaredType<string> = {
  expected: 'a UUID such as 123e4567-e89b-12d3-a456-426614174000',
  readText(text) {
    if (CANONICAL.test(text)) return text;
    const bare = text.trim().toLowerCase().replace(WRAPPED, '$1$2');
    const uuid = bare.replace(DIGITS_ONLY, '$1-$2-$3-$4-$5');
    return CANONICAL.test(uuid) ? uuid : undefined;
  },
  writeCommon(out, at, given) {
    const LENGTH = 36;
    if (typeof given !== 'string' || given.length !== LENGTH) return DECLINED;
    const { bytes } = out.block;
    let wrong = 0;
    for (let i = 0; i < LENGTH; i++) {
      const code = codeAt(given, i);
      bytes[at + 1 + i] = code;
      wrong |= (code >> 8) | (KIND_BY_CODE[code & 0xff] ^ KIND_BY_PLACE[i]);
    }
    return wrong === 0 ? quote(out, at, at + 1 + LENGTH) : DECLINED;
  },
  fixFor(given) {
    if (typeof given === 'string') return undefined;
    const why = ArrayBuffer.isView(given)
      ? 'Databases order the bytes of a UUID in several ways. '
      : '';
    return `${why}Pass the UUID as text.`;
  },
};
