import type { DeclaredType } from './declared-type.js';

const CANONICAL = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/;
const WRAPPED = /^(?:urn:uuid:(.*)|\{(.*)\})$/;
const DIGITS_ONLY = /^([\da-f]{8})([\da-f]{4})([\da-f]{4})([\da-f]{4})([\da-f]{12})$/;

export const uuidType: DeclaredType<string> = {
  expected: 'a UUID such as 123e4567-e89b-12d3-a456-426614174000',
  readText(text) {
    if (CANONICAL.test(text)) return text;
    const bare = text.trim().toLowerCase().replace(WRAPPED, '$1$2');
    const uuid = bare.replace(DIGITS_ONLY, '$1-$2-$3-$4-$5');
    return CANONICAL.test(uuid) ? uuid : undefined;
  },
  fixFor(given) {
    if (typeof given === 'string') return undefined;
    const why = ArrayBuffer.isView(given)
      ? 'Databases order the bytes of a UUID in several ways. '
      : '';
    return `${why}Pass the UUID as text.`;
  },
};
