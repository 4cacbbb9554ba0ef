// The fields that put a whole composite key into one placeholder.

import { unlessRejected, withPathPrefix } from '../../errors.js';
import { decode, digest, encode, sha256 } from '../../key/functions.js';
import { checkFlag, checkOptions } from '../../options.js';
import { invalidField } from '../errors.js';
import { ascendingString, unordered } from '../spelling/sorting.js';
import { fixedWidth, verbatim } from '../spelling/spelling.js';
import { type FieldType, OwnHash } from './field-type.js';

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

/** The arguments of a callback, as in `names.map(field.sha256)`, are not options. */
function acceptsHash(given: readonly unknown[]): boolean {
  const options = given.length > 1 ? undefined : (given[0] as { acceptHash?: unknown } | undefined);
  checkOptions(options, ['acceptHash']);
  return options?.acceptHash === undefined || checkFlag('acceptHash', options.acceptHash);
}

// Parsing can give back only the hash, so by default passing the hash builds the same key. That is
// why a string is never hashed: one that looks like a hash would share the key of another value.
function hashField(
  kind: string,
  hash: FieldType['hash'],
  width: number,
  toHex: (value: object) => string,
  given: readonly unknown[],
): FieldType {
  const digits = new RegExp(`^[0-9a-f]{${width}}$`);
  const end = fixedWidth(width);
  const takesText = acceptsHash(given);
  const expected = `an object or array${takesText ? `, or the ${width} hex digits that one hashes to` : ''}`;
  return {
    kind,
    write(value, name) {
      if (value instanceof OwnHash) {
        if (digits.test(value.text)) return value.text;
      } else if (typeof value === 'object' && value !== null) {
        return withPathPrefix([name], () => toHex(value));
      }
      if (takesText && typeof value === 'string' && digits.test(value)) return value;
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

export const digestField = (given: readonly unknown[]): FieldType =>
  hashField('digest', 'xxh64', 16, digest, given);

export const sha256Field = (given: readonly unknown[]): FieldType =>
  hashField('sha256', 'sha256', 64, sha256, given);
