// The fields that put a whole composite key into one placeholder.
import { sha256Hex } from '../../codec/sha256.js';
import { unlessRefused, within } from '../../errors.js';
import { canonicalize, decode, digest, encode } from '../../key/functions.js';
import { fixedWidth, invalidField, type Kind, type Rule } from './field-type.js';

const TOKEN_OF_NULL = 'bnVsbA';

export const isHashOrToken = (kind: Kind): boolean =>
  kind === 'token' || kind === 'digest' || kind === 'sha256';

export const tokenRule = (): Rule => ({
  kind: 'token',
  write(value, name) {
    const token = within([name], () => encode(value));
    // It would parse to `null`, which no parameter may be.
    if (token === TOKEN_OF_NULL) throw invalidField(name, 'a value whose JSON is not null', value);
    return token;
  },
  read: (text) => unlessRefused(() => decode(text, { strict: true })) ?? undefined,
  examples: ['MQ', 'e30'],
});

// Parsing can give back only the hash, so the hash must build the same key. Strings are therefore
// never hashed: one that looks like a hash would share the key of another value.
function hashRule(kind: Kind, width: number, hash: (value: object) => string): Rule {
  const shape = new RegExp(`^[0-9a-f]{${width}}$`);
  return {
    kind,
    write(value, name) {
      if (typeof value === 'object' && value !== null) return within([name], () => hash(value));
      if (typeof value === 'string' && shape.test(value)) return value;
      const wanted = `an object or array, or the ${width} hex digits that one hashes to`;
      throw invalidField(name, wanted, value, 'To hash a single value, pass it as { value }.');
    },
    read: (text) => (shape.test(text) ? text : undefined),
    examples: ['1'.repeat(width)],
    end: fixedWidth(width),
  };
}

export const digestRule = (): Rule => hashRule('digest', 16, digest);

export const sha256Rule = (): Rule =>
  hashRule('sha256', 64, (value) => sha256Hex(canonicalize(value)));
