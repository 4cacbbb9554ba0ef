// The engine under templates and sort keys. A key is split from left to right with no going back,
// and building refuses any value that the split would not give back. So distinct values have
// distinct keys, a prefix holds exactly its own keys, and parsing takes linear time.
import { invalidArgument } from '../../errors.js';
import { type Coding, firstCharacter, indexOutsideEscapes } from '../spelling/escape.js';
import type { Rule } from '../fields/field-type.js';
import { invalidTemplate, type Source } from './source.js';

/** What differs between a template and a sort key. */
export interface Dialect {
  /** The rule of a placeholder with no declared field. */
  readonly fallback: Rule;
  readonly hasHashTags: boolean;
  coding(rule: Rule, following: string): Coding;
}

export interface Slot {
  readonly name: string;
  readonly rule: Rule;
  readonly coding: Coding;
  /** The literal that follows. */
  readonly after: string;
  /** What the written value ends at, unless the coding knows its end or the key ends it. */
  readonly stop: string | undefined;
  /** Whether `stop` is not escaped, so that a value could hold it. */
  readonly mayHoldStop: boolean;
  readonly inHashTag: boolean;
  /** Where a string of these characters can be written with no further check. */
  readonly kept: Uint8Array | undefined;
}

export interface Layout extends Source {
  readonly head: string;
  readonly slots: readonly Slot[];
}

/** The literals that hold the first `{` and the next `}`; the slots between are in the hash tag. */
export function hashTagOf(literals: readonly string[]): [first: number, last: number] | undefined {
  const first = literals.findIndex((literal) => literal.includes('{'));
  if (first === -1) return undefined;
  const last = literals.findIndex(
    (literal, index) =>
      index >= first && literal.includes('}', index === first ? literal.indexOf('{') : 0),
  );
  return last === -1 ? undefined : [first, last];
}

export function compile(
  source: Source,
  rules: ReadonlyMap<string, Rule>,
  dialect: Dialect,
): Layout {
  const { literals, names } = source;
  const tag = dialect.hasHashTags ? hashTagOf(literals) : undefined;
  const slots = names.map((name, index): Slot => {
    const rule = rules.get(name) ?? dialect.fallback;
    const after = literals[index + 1];
    const isLast = index === names.length - 1;
    const coding = dialect.coding(rule, after);
    if (rule.kind === 'raw' && !isLast) {
      const problem = `%${name}% is raw, so it must be the last placeholder.`;
      throw invalidTemplate(source.text, `${problem} Move it, or declare field.string().`);
    }
    if (after === '' && !isLast && !coding.end) {
      const problem = `nothing shows where %${name}% ends and %${names[index + 1]}% starts.`;
      const mend = 'Put a literal between them, or declare a field of fixed width for the first.';
      throw invalidTemplate(source.text, `${problem} ${mend}`);
    }
    const first = firstCharacter(after);
    const isDelimited = first !== '' && coding.reserved?.includes(first) === true;
    const mayHoldStop = !isDelimited && !isLast && !coding.end;
    const inHashTag = tag !== undefined && index >= tag[0] && index < tag[1];
    const stop = isDelimited ? first : mayHoldStop ? after : undefined;
    const kept = rule.takesStrings && !mayHoldStop ? coding.kept : undefined;
    return { name, rule, coding, after, stop, mayHoldStop, inHashTag, kept };
  });
  return { ...source, head: literals[0], slots };
}

/** Where the value that starts at `start` ends: -1 where only the end of the key can tell. */
export function endOf(slot: Slot, key: string, start: number): number {
  if (slot.coding.end) return slot.coding.end(key, start);
  return slot.stop === undefined ? -1 : indexOutsideEscapes(key, slot.stop, start);
}

/** The value, or `undefined` unless building writes exactly this text. */
function readSlot({ name, rule, coding, inHashTag }: Slot, written: string): unknown {
  const text = coding.decode(written);
  if (text === undefined || coding.encode(text, name) !== written) return undefined;
  return inHashTag && written === '' ? undefined : rule.read(text);
}

/** The written text of each slot, not yet checked. */
export function split({ head, slots }: Layout, key: string): string[] | undefined {
  const last = slots.at(-1);
  if (!key.endsWith(last?.after ?? head) || !key.startsWith(head)) return undefined;
  const texts: string[] = [];
  let start = head.length;
  for (const slot of slots) {
    const end = slot === last ? key.length - slot.after.length : endOf(slot, key, start);
    if (end < start || end > key.length || !key.startsWith(slot.after, end)) return undefined;
    texts.push(key.slice(start, end));
    start = end + slot.after.length;
  }
  return start === key.length ? texts : undefined;
}

export type Values = Record<string, unknown>;

/** The values of the slots whose text is known, unless one of those texts is wrong. */
export function readTexts(
  { slots }: Layout,
  texts: readonly (string | undefined)[],
): Values | undefined {
  const pairs: [string, unknown][] = [];
  for (const [index, text] of texts.entries()) {
    if (text === undefined) continue;
    const value = readSlot(slots[index], text);
    if (value === undefined) return undefined;
    pairs.push([slots[index].name, value]);
  }
  return Object.fromEntries(pairs);
}

export function read(layout: Layout, key: string): Values | undefined {
  const texts = split(layout, key);
  return texts && readTexts(layout, texts);
}

/** The key up to the slot after the last of `texts`. */
export function join({ head, slots }: Layout, texts: readonly string[]): string {
  let key = head;
  for (let index = 0; index < texts.length; index++) key = key + texts[index] + slots[index].after;
  return key;
}

export function checkKeyText(text: unknown): string {
  if (typeof text === 'string') return text;
  throw invalidArgument('The key', 'a string', text);
}
