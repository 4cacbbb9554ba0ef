import type { DeclaredType } from './declared-type.js';

const WRAPPED = /^(?:urn:uuid:(.*)|\{(.*)\})$/;
const DIGITS_ONLY = /^([\da-f]{8})([\da-f]{4})([\da-f]{4})([\da-f]{4})([\da-f]{12})$/;

const DIGIT = 1;
const HYPHEN = 2;
const kindOf = (character: string) =>
  character === '-' ? HYPHEN : '0123456789abcdef'.includes(character) ? DIGIT : 0;
const KIND_BY_CODE = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) =>
  kindOf(String.fromCharCode(code)),
);
const KIND_BY_PLACE = /* @__PURE__ */ Uint8Array.from(
  '00000000-0000-0000-0000-000000000000',
  kindOf,
);

/** A pattern takes twice as long, because it branches on whether each digit is a letter. */
function isCanonical(text: string): boolean {
  const LENGTH = 36;
  if (text.length !== LENGTH) return false;
  for (let i = 0; i < LENGTH; i++) {
    if (KIND_BY_CODE[String.prototype.charCodeAt.call(text, i)] !== KIND_BY_PLACE[i]) return false;
  }
  return true;
}

export const uuidType: DeclaredType<string> = {
  expected: 'a UUID such as 123e4567-e89b-12d3-a456-426614174000',
  readText(text) {
    if (isCanonical(text)) return text;
    const bare = text.trim().toLowerCase().replace(WRAPPED, '$1$2');
    const uuid = bare.replace(DIGITS_ONLY, '$1-$2-$3-$4-$5');
    return isCanonical(uuid) ? uuid : undefined;
  },
  fixFor(given) {
    if (typeof given === 'string') return undefined;
    const why = ArrayBuffer.isView(given)
      ? 'Databases order the bytes of a UUID in several ways. '
      : '';
    return `${why}Pass the UUID as text.`;
  },
};
