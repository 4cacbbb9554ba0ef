import { KeyError, type Path } from '../errors.js';

// Both limits are counted on the canonical text, so every text that is written can be read.
export const MAX_DEPTH = 128;
export const MAX_BYTES = 16 * 1024 * 1024;
/**
 * A `toJSON` may return another object with a `toJSON`, without end. Such a chain writes no text,
 * so the two limits above would never stop it.
 */
export const MAX_TO_JSON_CHAIN = 8;

export const LIMIT_MESSAGES = {
  TOO_DEEP: 'a key may nest 128 levels deep, and this one goes deeper. Flatten it.',
  TOO_LARGE:
    'a key may have 16 MiB of canonical text, and this one has more. Put a hash of the large part in its place.',
};

export function pastLimit(code: keyof typeof LIMIT_MESSAGES, path: Path = []): KeyError {
  return new KeyError(code, LIMIT_MESSAGES[code], { path });
}

/** Call this before converting a text or a number, which takes seconds if it has millions of digits. */
export function checkDigits(count: number): void {
  if (count > MAX_BYTES) throw pastLimit('TOO_LARGE');
}
