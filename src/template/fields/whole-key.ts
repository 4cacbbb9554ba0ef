// The fields that put a whole composite key into one placeholder.
import { unlessRejected, withPathPrefix } from '../../errors.js';
import { decode, digest, encode, sha256 } from '../../key/functions.js';
import { invalidField } from '../errors.js';
import { ascendingString, unordered } from '../spelling/sorting.js';
import { fixedWidth, verbatim } from '../spelling/spelling.js';
import type { FieldType } from './field-type.js';

const TOKEN_OF_NULL = 'bnVsbA';

export const tokenField = (): FieldType => ({
  kind: 'token',
  write(value, name) {
    const token = withPathPrefix([name], () => encode(value));
    // This token would parse to `null`, and no parameter may be `null`.
    if (token === TOKEN_OF_NULL) throw invalidField(name, 'a value whose JSON is not null', value);
    return token;
  },
  read: (text) => unlessRejected(() => decode(text, { strict: true })) ?? undefined,
  inTemplate: 'escaped',
  inSortKey: unordered(ascendingString),
  textStarts: undefined,
  texts: 'open',
  samples: ['MQ', 'e30'],
  minLength: 2,
  takesAnyString: false,
  hash: undefined,
});

// Parsing can give back only the hash, so passing the hash must build the same key. That is why a
// string is never hashed: one that looks like a hash would share the key of another value.
function hashField(
  kind: string,
  hash: FieldType['hash'],
  width: number,
  toHex: (value: object) => string,
): FieldType {
  const digits = new RegExp(`^[0-9a-f]{${width}}$`);
  const end = fixedWidth(width);
  return {
    kind,
    write(value, name) {
      if (typeof value === 'object' && value !== null)
        return withPathPrefix([name], () => toHex(value));
      if (typeof value === 'string' && digits.test(value)) return value;
      const expected = `an object or array, or the ${width} hex digits that one hashes to`;
      throw invalidField(name, expected, value, 'To hash a single value, pass it as { value }.');
    },
    read: (text) => (digits.test(text) ? text : undefined),
    inTemplate: end,
    inSortKey: unordered(() => verbatim(end)),
    textStarts: undefined,
    texts: 'open',
    samples: ['1'.repeat(width)],
    minLength: width,
    takesAnyString: false,
    hash,
  };
}

export const digestField = (): FieldType => hashField('digest', 'xxh64', 16, digest);

export const sha256Field = (): FieldType => hashField('sha256', 'sha256', 64, sha256);
