// A SortedDictionary<string, string>, as System.Text.Json writes it, in padded base64.

import { isRecord } from '../canonical/classify.js';
import { isPlainObject, type Members } from '../canonical/members.js';
import { parseJson } from '../canonical/read/json.js';
import { fromBase64url, textToBase64, undoTransport } from '../codec/base64url.js';
import { checked } from '../codec/platform.js';
import { LONE_SURROGATE, utf8Decode } from '../codec/utf8.js';
import { describe, invalidArgument, KeyError } from '../errors.js';
import { CompositeKey } from '../key/composite-key.js';
import { checkFlag, checkOptions } from '../options.js';

/** How the C# program writes its tokens. */
export interface DotnetOptions {
  /** Write the dictionary alone, not inside `{"Items":…}`. */
  readonly bare?: boolean;
  /** Sort the names as `StringComparer.Ordinal` and invariant globalization do. */
  readonly ordinal?: boolean;
  /** The program's current culture, such as `'sv-SE'`. By default `'en'`, the invariant order. */
  readonly culture?: string;
  /** Allow `null` as a value, which .NET writes for a null string. */
  readonly nulls?: boolean;
}

const OPTIONS = ['bare', 'ordinal', 'culture', 'nulls'];
const WRAPPER = 'Items';
const FIX_NULL = 'If the dictionary may hold null, pass { nulls: true }.';
const FIX_OTHER_JSON = 'To read other JSON, decode the base64 as UTF-8 and call parse().';
const DEFAULT_CULTURE = 'en';
// Without the u flag, each half of a surrogate pair matches, and is escaped, by itself.
const ESCAPED = /[^ -~]|["&'+<>\\`]/g;
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
  '\\': '\\\\',
};

function notDotnet(token: string, problem: string, cause?: unknown): KeyError {
  const message =
    `Expected a .NET token, the base64 of a JSON object of strings, got ${describe(token)}, ` +
    `which ${problem}`;
  return new KeyError('INVALID_TOKEN', message, cause === undefined ? undefined : { cause });
}

function jsonIn(token: string): unknown {
  const bytes = fromBase64url(undoTransport(token));
  if (!bytes) throw notDotnet(token, 'is not base64. A URL may have turned its + into a space.');
  const text = utf8Decode(bytes);
  if (text === undefined) throw notDotnet(token, 'does not hold UTF-8. Check where it came from.');
  try {
    return parseJson(text);
  } catch (error) {
    if (!(error instanceof KeyError) || error.code !== 'INVALID_JSON') throw error;
    throw notDotnet(token, 'does not hold JSON. Check that it was not cut short.', error);
  }
}

/** `fromDotnet` may be a callback, so an argument is its options only if it has `nulls`. */
function readOptions(argument: unknown): { nulls: boolean; bare: boolean } {
  if (!isPlainObject(argument) || !('nulls' in argument)) return { nulls: false, bare: false };
  checkOptions(argument, OPTIONS);
  return { nulls: checkFlag('nulls', argument.nulls), bare: checkFlag('bare', argument.bare) };
}

/**
 * Reads the token of a dictionary whose values may be `null`.
 *
 * @example
 * fromDotnet('eyJhIjpudWxsfQ==', { nulls: true }).toObject(); // => { a: null }
 */
export function fromDotnet(
  token: string,
  options: DotnetOptions & { readonly nulls: boolean },
): CompositeKey<Record<string, string | null>>;
/**
 * Reads a token that a C# program made from a dictionary of strings: bare or wrapped in `Items`,
 * with its members in any order.
 *
 * @example
 * fromDotnet('eyJJdGVtcyI6eyJpZCI6IjcifX0=').toObject(); // => { id: '7' }
 */
export function fromDotnet(token: string): CompositeKey<Record<string, string>>;
export function fromDotnet(token: string): CompositeKey {
  const { nulls, bare } = readOptions(arguments[1]);
  if (typeof token !== 'string') throw invalidArgument('token', 'a string', token);
  const json = jsonIn(token);
  if (!isPlainObject(json)) throw notDotnet(token, `holds ${describe(json)}. ${FIX_OTHER_JSON}`);
  // A bare dictionary may have a name "Items" too, but its value is then no object.
  const inner = Object.keys(json).length === 1 ? json[WRAPPER] : undefined;
  if (inner === null && !bare) {
    const problem = `holds null as "${WRAPPER}": either a wrapper with no dictionary, which is no key, or a bare one.`;
    throw notDotnet(token, `${problem} For a bare one, pass { nulls: true, bare: true }.`);
  }
  const fields = isPlainObject(inner) ? inner : json;
  for (const [name, value] of Object.entries(fields)) {
    if (typeof value === 'string' || (nulls && value === null)) continue;
    const member = `${describe(value)} as ${describe(name)}`;
    throw notDotnet(token, `holds ${member}. ${value === null ? FIX_NULL : FIX_OTHER_JSON}`);
  }
  return CompositeKey.from(fields);
}

function escapeUnit(unit: string): string {
  const hex = unit.charCodeAt(0).toString(16).toUpperCase();
  return SHORT_ESCAPES[unit] ?? `\\u${hex.padStart(4, '0')}`;
}

function quote(text: unknown, name: string): string {
  if (typeof text === 'string' && !LONE_SURROGATE.test(text)) {
    return `"${text.replace(ESCAPED, escapeUnit)}"`;
  }
  const message =
    typeof text === 'string'
      ? `Expected well-formed text, got ${describe(text)}, whose lone surrogate .NET would lose. Remove it.`
      : `A .NET key holds only strings, got ${describe(text)}. ${text === null ? FIX_NULL : 'Convert it as the C# program does.'}`;
  throw new KeyError('UNSUPPORTED_VALUE', message, { path: [name] });
}

// Some engines have no `Intl`, and some have one that sorts by code unit.
const sortInvariant = /* @__PURE__ */ checked(
  'Intl.Collator',
  (names: string[]) =>
    Intl.Collator.supportedLocalesOf(DEFAULT_CULTURE).length > 0 &&
    names.sort((a, b) => a.localeCompare(b, DEFAULT_CULTURE)),
  [['userId', 'B', 'f', 'b', 'user_id', 'é', 'A', 'a']],
  'a,A,b,B,é,f,user_id,userId',
);

function checkCulture(culture: unknown): string {
  try {
    // For a culture that it does not know, Intl would fall back on the machine's own.
    if (typeof culture === 'string' && Intl.Collator.supportedLocalesOf(culture).length > 0) {
      return culture;
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw invalidArgument('culture', "a name that Intl.Collator knows, such as 'sv-SE'", culture);
}

function sortByCulture(members: [string, unknown][], culture: string): void {
  members.sort(([a], [b]) => a.localeCompare(b, culture));
  for (let index = 1; index < members.length; index++) {
    const [previous, name] = [members[index - 1][0], members[index][0]];
    if (previous.localeCompare(name, culture) !== 0) continue;
    const message =
      `${describe(previous)} and ${describe(name)} are one name to a dictionary sorted by ` +
      'culture. Rename one, or pass { ordinal: true } if the C# program sorts that way.';
    throw new KeyError('DUPLICATE_NAME', message, { path: [name] });
  }
}

/** Writes the token of a dictionary whose values may be `null`. */
export function toDotnet<
  Fields extends object & { [Name in keyof Fields]: string | null | undefined },
>(
  key: Fields | CompositeKey<Fields> | CompositeKey,
  options: DotnetOptions & { readonly nulls: true },
): string;
/**
 * Writes the token that such a C# program would: wrapped and in culture order, unless the options
 * say otherwise. Every value must be a string.
 *
 * @example
 * toDotnet({ id: '7' }); // => 'eyJJdGVtcyI6eyJpZCI6IjcifX0='
 * toDotnet({ id: '7' }, { bare: true }); // => 'eyJpZCI6IjcifQ=='
 */
export function toDotnet<Fields extends object & { [Name in keyof Fields]: string | undefined }>(
  key: Fields | CompositeKey<Fields> | CompositeKey,
  options?: DotnetOptions,
): string;
export function toDotnet(key: object, options?: DotnetOptions): string {
  checkOptions(options, OPTIONS);
  const nulls = checkFlag('nulls', options?.nulls);
  const bare = checkFlag('bare', options?.bare);
  const ordinal = checkFlag('ordinal', options?.ordinal);
  const culture = options?.culture;
  if (ordinal && culture !== undefined) {
    throw invalidArgument('culture', 'left out when ordinal is true', culture);
  }
  // A key's own order is the ordinal one.
  const members: [string, unknown][] = [...CompositeKey.from(key)];
  if (isRecord(key)) {
    // The key holds a URL or a Decimal as its toJSON text, which C# may spell otherwise.
    for (const member of members) member[1] = (key as Members)[member[0]];
  }
  if (!ordinal) {
    // This throws if the engine cannot sort by culture.
    sortInvariant([]);
    sortByCulture(members, culture === undefined ? DEFAULT_CULTURE : checkCulture(culture));
  }
  const written = members.map(
    ([name, value]) =>
      `${quote(name, name)}:${nulls && value === null ? 'null' : quote(value, name)}`,
  );
  const json = `{${written.join()}}`;
  return textToBase64(bare ? json : `{"${WRAPPER}":${json}}`);
}
