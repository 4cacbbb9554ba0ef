// Recognises the form of a key that a driver has returned.
import { isKey } from '../../canonical/classify.js';
import { isPlainObject } from '../../canonical/members.js';
import { fromBase64url, undoTransport } from '../../codec/base64url.js';
import { utf8Decode } from '../../codec/utf8.js';
import { describe, KeyError } from '../../errors.js';

export interface StoredKey {
  /** A token is given as the canonical text in it. */
  readonly form: 'canonical' | 'uuid' | 'sha256';
  readonly text: string;
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const SHA256 = /^[\da-f]{64}$/i;

/** MySQL returns text as bytes, and DuckDB's driver returns a UUID as an object that prints it. */
function textOf(stored: unknown): string | undefined {
  if (isKey(stored)) return stored.canonical;
  if (ArrayBuffer.isView(stored))
    return utf8Decode(new Uint8Array(stored.buffer, stored.byteOffset, stored.byteLength));
  if (stored instanceof ArrayBuffer) return utf8Decode(new Uint8Array(stored));
  return isPlainObject(stored) ? undefined : String(stored);
}

export function readStoredKey(stored: unknown): StoredKey {
  if (stored === undefined || stored === null) {
    const message = `this row has no stored key, got ${stored}. Select the key, and pass its name in the row as the third argument.`;
    throw new KeyError('INVALID_ARGUMENT', message);
  }
  const text = textOf(stored)?.trim() ?? '';
  if (UUID.test(text)) return { form: 'uuid', text: text.toLowerCase() };
  if (SHA256.test(text)) return { form: 'sha256', text: text.toLowerCase() };
  const bytes = text.startsWith('e') ? fromBase64url(undoTransport(text)) : undefined;
  const json = bytes ? utf8Decode(bytes) : text;
  if (json?.startsWith('{')) return { form: 'canonical', text: json };
  const message = `the stored key must be the text of the form 'json', 'token', 'uuid' or 'sha256', got ${describe(stored)}. Select the form 'json'.`;
  throw new KeyError('INVALID_ARGUMENT', message);
}
