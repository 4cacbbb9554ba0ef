// Writing the characters that have a meaning in a key as %XX.
import { isSurrogate, utf8Encode, utf8Length } from '../../codec/utf8.js';
import { inPieces, type Spelling } from './spelling.js';

const ASCII_SIZE = 0x80;

export const isLetterOrDigit = (character: string): boolean => /^[A-Za-z0-9]$/.test(character);

export const firstCharacter = (text: string): string => [...text.slice(0, 2)][0] ?? '';

/** Every character from U+0000 to `last`. */
export const charactersUpTo = (last: string): string =>
  String.fromCharCode(...Array(last.charCodeAt(0) + 1).keys());

/** The character to escape in a value so that `literal` shows its end, or `''` if there is none. */
export function delimiterOf(literal: string): string {
  const first = firstCharacter(literal);
  return isLetterOrDigit(first) ? '' : first;
}

/** Whether a quick look shows that `text` has nothing to escape. */
export function staysAsItIs(text: string, kept: Uint8Array): boolean {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < ASCII_SIZE ? kept[code] === 0 : isSurrogate(code)) return false;
  }
  return true;
}

const upperHex = (value: number): string => value.toString(16).toUpperCase().padStart(2, '0');

function unescapeText(written: string): string | undefined {
  if (!written.includes('%')) return written;
  const toSurrogate = (_: string, hex: string): string =>
    String.fromCharCode(Number.parseInt(hex, 16));
  try {
    return decodeURIComponent(written.replace(/%u(D[89A-F][0-9A-F]{2})/g, toSurrogate));
  } catch {
    return undefined;
  }
}

/**
 * Writes each of `reserved`, which must include `%`, as `%XX`, and a lone surrogate as `%uXXXX`.
 */
export function escaping(reserved: string): Spelling {
  const isAscii = utf8Length(reserved) === reserved.length;
  const kept = isAscii ? new Uint8Array(ASCII_SIZE).fill(1) : undefined;
  const escapes = new Map<number, string>();
  for (const character of reserved) {
    const code = character.codePointAt(0) as number;
    if (kept) kept[code] = 0;
    escapes.set(code, [...utf8Encode(character)].map((byte) => `%${upperHex(byte)}`).join(''));
  }

  function escapeText(text: string): string {
    let written = '';
    let from = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.codePointAt(at) as number;
      if (kept && (code < ASCII_SIZE ? kept[code] === 1 : code < 0xd800)) continue;
      const escaped = escapes.get(code) ?? (isSurrogate(code) ? `%u${upperHex(code)}` : undefined);
      if (escaped !== undefined) written += text.slice(from, at) + escaped;
      if (code > 0xffff) at++;
      if (escaped !== undefined) from = at + 1;
    }
    return written + text.slice(from);
  }

  const encode = (text: string): string =>
    kept && staysAsItIs(text, kept) ? text : inPieces(text, escapeText);
  return { encode, decode: unescapeText, reserved, kept };
}

function isInsideEscape(key: string, at: number): boolean {
  if (key[at - 1] === '%' || key[at - 2] === '%') return true;
  return [3, 4, 5].some((back) => key[at - back] === '%' && key[at - back + 1] === 'u');
}

/** Like `indexOf`, but it skips a match that starts in the letters and digits of an escape. */
export function indexOutsideEscapes(key: string, literal: string, start: number): number {
  let at = key.indexOf(literal, start);
  while (at !== -1 && isInsideEscape(key, at)) at = key.indexOf(literal, at + 1);
  return at;
}
