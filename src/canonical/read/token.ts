// Reads a token. A token is valid exactly when writing its value gives the same token.
import {
  fromBase64url,
  textFromBase64url,
  toBase64url,
  undoTransport,
} from '../../codec/base64url.js';
import type { Block } from '../../codec/block.js';
import { utf8Decode } from '../../codec/utf8.js';
import { describe, invalidArgument, isInputError, KeyError } from '../../errors.js';
import { checkFlag, checkOptions } from '../../options.js';
import { MAX_BYTES, pastLimit } from '../limits.js';
import { asText, withWrittenValue } from '../write/scratch.js';
import { readExactJson } from './canonical-json.js';
import { mayHaveTags, readTags } from './value.js';

/**
 * The options of `decode`.
 *
 * @example
 * decode('e30=', { strict: false }); // => {}
 */
export interface DecodeOptions {
  /** Throw on `=` padding, the `+/` alphabet and white space around the token. */
  strict?: boolean | undefined;
}

export interface Reading {
  text: string;
  value: unknown;
}

const MAX_TOKEN_LENGTH = /* @__PURE__ */ (() => Math.ceil((MAX_BYTES * 4) / 3))();
const OPTIONS = ['strict'];
const ONE_WAY = 'which cannot be decoded. Store the token to get a key back.';

export function asToken(block: Block, length: number): string {
  return toBase64url(block.bytes, length);
}

export function isJsonText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function diagnose(token: string): string {
  if (token === '') return 'is empty. Check the column or variable that it came from.';
  if (/^[\da-f]{16}$|^-?\d{15,20}$/i.test(token)) return `looks like a digest, ${ONE_WAY}`;
  if (/^[\da-f]{64}$/i.test(token)) return `looks like a SHA-256, ${ONE_WAY}`;
  if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(token)) {
    return `looks like a UUID, ${ONE_WAY}`;
  }
  if (/^[{[]/.test(token)) return 'looks like JSON text. Read it with CompositeKey.parse.';
  if (token.startsWith('"')) return 'is in quotes. Was it passed through JSON.stringify?';
  const stray = token.search(/[^\w-]/);
  if (stray >= 0) {
    return `has ${describe(token[stray])} at index ${stray}, which base64url does not use.`;
  }
  const bytes = fromBase64url(token);
  const text = bytes && utf8Decode(bytes);
  if (text !== undefined && isJsonText(text)) {
    return 'holds JSON that is not canonical. If another tool wrote it, decode the base64 and use CompositeKey.parse, or fromDotnet.';
  }
  // How `{`, `[` and `"` start in base64.
  if (/^(e[w-z0-3]|W[w-z0-3]|I[g-z])/.test(token)) {
    return 'looks cut short or damaged. Check the width of the column that held it.';
  }
  return 'does not hold JSON. Pass what encode returned.';
}

/** The value of JSON that may hold tags, if writing it gives `text` back: a Set must be sorted. */
function readTagged(json: unknown, text: string): unknown {
  try {
    const value = readTags(json);
    return withWrittenValue(value, asText) === text ? value : undefined;
  } catch (error) {
    if (isInputError(error) && error.code !== 'INVALID_TAG') return undefined;
    throw error;
  }
}

function readExactly(token: string): Reading | undefined {
  const text = token.length > MAX_TOKEN_LENGTH ? undefined : textFromBase64url(token);
  if (text === undefined) return undefined;
  const json = readExactJson(text);
  const value = json !== undefined && mayHaveTags(text) ? readTagged(json, text) : json;
  return value === undefined ? undefined : { text, value };
}

export function readToken(token: string, options: DecodeOptions | undefined): Reading {
  if (typeof token !== 'string') throw invalidArgument('A token', 'a string', token);
  checkOptions(options, OPTIONS);
  const strict = checkFlag('strict', options?.strict);

  // Try the token unchanged first, as most need no clean-up.
  const untouched = readExactly(token);
  if (untouched) return untouched;
  const bare = undoTransport(token);
  if (bare.length > MAX_TOKEN_LENGTH) throw pastLimit('TOO_LARGE');
  const cleaned = bare === token ? undefined : readExactly(bare);
  if (cleaned && !strict) return cleaned;
  const problem = cleaned
    ? 'has padding, white space or the +/ alphabet. Leave out `strict` to accept that.'
    : diagnose(bare);
  throw new KeyError('INVALID_TOKEN', `The token ${describe(token)} ${problem}`);
}
