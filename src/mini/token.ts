import { MAX_BYTES } from '../canonical/limits.js';
import type { Members } from '../canonical/members.js';
import { fromBase64url, toBase64url, toUtf8 } from './bytes.js';
import { checkEngine } from './engine.js';
import { KeyError } from './errors.js';
import { canonicalize } from './write.js';

/**
 * The token of a value: its canonical text in base64url, which {@link decode} reverses.
 *
 * @example
 * encode({ id: 7 }); // => 'eyJpZCI6N30'
 */
export function encode(value: unknown): string {
  return toBase64url(toUtf8(canonicalize(value)));
}

/** For `JSON.parse`: an object whose only member is named `$:kind` is a tag. */
function readTag(_: string, json: unknown): unknown {
  if (typeof json !== 'object' || json === null) return json;
  const [name, ...others] = Object.keys(json);
  if (others.length > 0 || !/^\$+:/.test(name)) return json;
  const content = (json as Members)[name];
  if (typeof content === 'string') {
    if (name === '$:bigint') return BigInt(content);
    if (name === '$:date') return new Date(content);
    if (name === '$:bytes') return new Uint8Array(fromBase64url(content));
  }
  if (Array.isArray(content)) {
    if (name === '$:set') return new Set(content);
    if (name === '$:map') return new Map(content);
  }
  // Data loses the `$` that the writer added. An unknown tag loses one too, so its token is refused.
  return { [name.slice(1)]: content };
}

/**
 * The value in a token. Throws `INVALID_TOKEN` unless {@link encode} gives exactly that token.
 *
 * @example
 * decode('eyJpZCI6N30'); // => { id: 7 }
 */
export function decode(token: string): unknown {
  checkEngine();
  try {
    // A token that is far too long is not read, because that could use up the memory.
    if (token.length / 2 < MAX_BYTES) {
      // `decodeURIComponent` reads UTF-8. No byte of a canonical text has just one hex digit.
      const escapes = fromBase64url(token).map((byte) => `%${byte.toString(16)}`);
      const value = JSON.parse(decodeURIComponent(escapes.join('')), readTag);
      if (encode(value) === token) return value;
    }
  } catch {
    // Whichever step failed, the token is to blame.
  }
  throw new KeyError('INVALID_TOKEN');
}
