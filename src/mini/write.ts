// The canonical text of docs/format/keys.md, written plainly and in few bytes. For every value, this
// file must give the text that `canonical/write/` gives, or throw.
import { MAX_BYTES, MAX_DEPTH } from '../canonical/limits.js';
import type { Members } from '../canonical/members.js';
import type { KeyErrorCode } from '../errors.js';
import { toBase64url } from './bytes.js';
import { checkEngine } from './engine.js';
import { KeyError } from './errors.js';
import { isPlain } from './plain-object.js';

/** Gives the tagged value to write in place of `value`, or `undefined` to write `value` itself. */
export type StandIn = (value: unknown) => [type: string, content: unknown] | undefined;

/** An object that may be a URL, or a date or duration of a library. */
interface Convertible {
  toJSON?(): unknown;
  asMilliseconds?(): number;
}

/** The canonical text of `root`. Every value in it is first offered to `standIn`. */
export function textOf(root: unknown, standIn?: StandIn): string {
  const path: (string | number)[] = [];
  let depth = 0;
  /** The length of the parts that are finished. */
  let length = 0;
  /** The repeated members of Sets. They are not written, but they count toward the size. */
  let repeats = '';

  function refuse(code: KeyErrorCode = 'UNSUPPORTED_VALUE'): never {
    throw new KeyError(code, { path });
  }

  function checkSize(size: number): void {
    if (size > MAX_BYTES) refuse('TOO_LARGE');
  }

  /** One level of brackets around a list of texts. A cycle ends at this limit, or at that of size. */
  function level(open: string, close: string, writeParts: () => string[]): string {
    depth++;
    if (depth > MAX_DEPTH) refuse('TOO_DEEP');
    const parts = writeParts();
    depth--;
    return open + parts.join() + close;
  }

  /** A value that JSON has no syntax for is an object with one member, such as {"$:bigint":"5"}. */
  function tag(name: string, writeContent: () => string): string {
    return level('{', '}', () => [`"$:${name}":${writeContent()}`]);
  }

  function writeString(text: string): string {
    checkSize(text.length);
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what JSON escapes
    if (!/["\\\0-\u001f\ud800-\udfff]/u.test(text)) return `"${text}"`;
    // JSON.stringify has the format's escapes, but an old Hermes leaves a lone surrogate as it is.
    // The `u` flag would skip pairs here too, but Babel's form of it takes the character before.
    const surrogates = /[\ud800-\udbff][\udc00-\udfff]|[\ud800-\udfff]/g;
    return JSON.stringify(text).replace(surrogates, (units) =>
      units.length === 2 ? units : `\\u${(units.codePointAt(0) as number).toString(16)}`,
    );
  }

  function writeArray(items: unknown[]): string {
    return level('[', ']', () => {
      const texts: string[] = [];
      for (let i = 0; i < items.length; i++) texts.push(writeChild(i, items[i]));
      return texts;
    });
  }

  /** Members are sorted by name, and one whose value is `undefined` is left out. */
  function writeRecord(record: Members): string {
    for (const symbol of Object.getOwnPropertySymbols(record)) {
      if (Object.prototype.propertyIsEnumerable.call(record, symbol)) refuse();
    }
    return level('{', '}', () => {
      const texts: string[] = [];
      for (const name of Object.keys(record).sort()) {
        const value = record[name];
        if (value !== undefined) texts.push(`${writeString(name)}:${writeChild(name, value)}`);
      }
      // An only member whose name looks like a tag gets one more `$`.
      if (texts.length === 1 && /^"\$+:/.test(texts[0])) return [`"$${texts[0].slice(1)}`];
      return texts;
    });
  }

  /** Members are sorted by their texts, and equal texts are written once. */
  function writeSet(set: Set<unknown>): string {
    return level('[', ']', () => {
      const texts = new Set<string>();
      let index = 0;
      for (const member of set) {
        const text = writeChild(index, member);
        index++;
        if (texts.has(text)) repeats += text;
        texts.add(text);
      }
      return [...texts].sort();
    });
  }

  /** Entries are sorted by the texts of their keys, which must all differ. */
  function writeMap(map: Map<unknown, unknown>): string {
    return level('[', ']', () => {
      const texts: string[] = [];
      const keys = new Set<string>();
      let index = 0;
      for (const [key, value] of map) {
        const step = typeof key === 'string' ? key : index;
        index++;
        if (value === undefined) continue;
        const entry = level('[', ']', () => {
          const text = writeChild(step, key);
          if (keys.has(text)) {
            path.push(step);
            refuse('DUPLICATE_NAME');
          }
          keys.add(text);
          return [text, writeChild(step, value)];
        });
        texts.push(entry);
      }
      // Whole entries sort as their keys do. Only a number can be the start of another key, as 1 is
      // of 10, and the comma after it comes before every character that can continue a number.
      return texts.sort();
    });
  }

  function writeDate(date: Date): string {
    // A subclass may hold a finer time, which its key would lose.
    const pastMillisecond = /:\d\d[.,]\d{3}0*[1-9]/;
    if (pastMillisecond.test(date.toJSON())) refuse();
    // This throws for an invalid Date.
    return writeString(Date.prototype.toISOString.call(date));
  }

  function writeToJson(value: Convertible): string {
    const json = value.toJSON?.();
    // An invalid duration of Day.js or Moment has a text too.
    if (typeof json !== 'string' || Number.isNaN(value.asMilliseconds?.())) refuse();
    return writeString(json);
  }

  /** The order of these tests is that of `classify`. The name finds a value of another realm. */
  function writeObject(value: Convertible): string {
    const hasToJson = typeof value.toJSON === 'function';
    if (Array.isArray(value)) {
      return hasToJson ? writeToJson(value as Convertible) : writeArray(value);
    }
    if (isPlain(value)) return hasToJson ? writeToJson(value) : writeRecord(value);
    // The main entry's classes have these marks. It writes a CompositeKey as its fields, so the token
    // that its `toJSON` gives would be a wrong key.
    for (const mark of ['CompositeKey', 'Tagged', 'collection']) {
      if (Symbol.for(`canonkey.${mark}`) in value) refuse();
    }
    const name = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (value instanceof Date || name === 'Date') {
      return tag('date', () => writeDate(value as Date));
    }
    if (ArrayBuffer.isView(value) && name === 'Uint8Array') {
      checkSize((value as Uint8Array).length);
      return tag('bytes', () => writeString(toBase64url(value as Uint8Array)));
    }
    if (value instanceof Set || name === 'Set') {
      return tag('set', () => writeSet(value as Set<unknown>));
    }
    if (value instanceof Map || name === 'Map') {
      return tag('map', () => writeMap(value as Map<unknown, unknown>));
    }
    // The clone of a CompositeKey is marked by a boxed number, which is never taken for data.
    if (name === 'Number') refuse();
    return writeToJson(value);
  }

  function write(value: unknown): string {
    const tagged = standIn?.(value);
    if (tagged) return tag('tagged', () => writeArray(tagged));
    if (typeof value === 'string') return writeString(value);
    if (typeof value === 'boolean' || value === null || Number.isFinite(value)) {
      return JSON.stringify(value);
    }
    if (typeof value === 'bigint') {
      // Millions of decimal digits take seconds to work out, and hex digits do not.
      const DIGITS_PER_HEX_DIGIT = 1.2;
      checkSize(value.toString(16).length * DIGITS_PER_HEX_DIGIT);
      return tag('bigint', () => writeString(`${value}`));
    }
    return typeof value === 'object' ? writeObject(value) : refuse();
  }

  /** The size is checked after each child, so shared references cannot expand to gigabytes. */
  function writeChild(step: string | number, value: unknown): string {
    const start = length;
    path.push(step);
    const text = write(value);
    length = start + text.length;
    checkSize(length + repeats.length);
    path.pop();
    return text;
  }

  checkEngine();
  try {
    const text = write(root);
    // The limit is in bytes of UTF-8, and a code unit takes up to three.
    const all = text + repeats;
    if (3 * all.length > MAX_BYTES) checkSize(unescape(encodeURI(all)).length);
    return text;
  } catch (cause) {
    // The value's own code has thrown, or a method of an invalid Date or of a Proxy.
    throw cause instanceof KeyError ? cause : new KeyError('UNSUPPORTED_VALUE', { path, cause });
  }
}

/**
 * The canonical text of a value: JSON with sorted members and no white space.
 *
 * @example
 * canonicalize({ b: 2n, a: [1] }); // => '{"a":[1],"b":{"$:bigint":"2"}}'
 */
export function canonicalize(value: unknown): string {
  return textOf(value);
}
