import { parseValue } from '../canonical/read/json.js';
import { numberToText } from '../codec/language.js';
import { KeyError, withPathPrefix } from '../errors.js';
import { canonicalize } from '../key/functions.js';
import { checkKeyText } from './errors.js';
import { textToNumber } from './fields/number.js';

const JOINT = '::';
const JSON_MARK = '@';
const NOTHING = 'unknown';

function readBare(text: string): string | number | boolean | null {
  if (text === NOTHING) return null;
  if (text === 'true' || text === 'false') return text === 'true';
  const number = textToNumber(text);
  return Number.isFinite(number) && numberToText(number) === text ? number : text;
}

// Splitting looks for "::" from the left, so a ":" is safe at a string's start, not at its end.
const readsBack = (text: string): boolean =>
  !text.startsWith(JSON_MARK) &&
  !text.endsWith(':') &&
  !text.includes(JOINT) &&
  readBare(text) === text;

function writePart(part: unknown, index: number): string {
  if (part === null || part === undefined) return NOTHING;
  if (typeof part === 'number' && Number.isFinite(part)) return numberToText(part);
  const isBare = typeof part === 'string' ? readsBack(part) : typeof part === 'boolean';
  return isBare ? `${part}` : JSON_MARK + withPathPrefix([index], () => canonicalize(part));
}

/**
 * Joins values into one readable key, for a React `key` or a test id.
 *
 * @example
 * joinKey('user', 42); // => 'user::42'
 * joinKey('post', { id: 1, by: 'ann' }, '42'); // => 'post::@{"by":"ann","id":1}::@"42"'
 */
export function joinKey(...parts: readonly unknown[]): string {
  if (parts.length === 0) {
    const message = 'joinKey needs one part or more, got none: "" is the key of the empty string.';
    throw new KeyError('INVALID_ARGUMENT', message);
  }
  return parts.map(writePart).join(JOINT);
}

/** The index of the first "::" that is not inside a JSON string, or -1. */
function endOfJson(key: string, start: number): number {
  let inString = false;
  for (let at = start; at < key.length; at++) {
    if (key[at] === '"') inString = !inString;
    else if (inString && key[at] === '\\') at++;
    else if (!inString && key.startsWith(JOINT, at)) return at;
  }
  return -1;
}

/**
 * Gives back the parts of a key from {@link joinKey}, with `null` for `unknown`. The members of an
 * `@` part may be in any order.
 *
 * @example
 * splitKey('post::@{"id":123,"category":"tech"}'); // => ['post', { id: 123, category: 'tech' }]
 */
export function splitKey(key: string): unknown[] {
  checkKeyText(key);
  const parts: unknown[] = [];
  for (let start = 0; start <= key.length; ) {
    const isJson = key.startsWith(JSON_MARK, start);
    const joint = isJson ? endOfJson(key, start) : key.indexOf(JOINT, start);
    const text = key.slice(start, joint === -1 ? key.length : joint);
    parts.push(
      isJson ? withPathPrefix([parts.length], () => parseValue(text.slice(1))) : readBare(text),
    );
    start += text.length + JOINT.length;
  }
  return parts;
}
