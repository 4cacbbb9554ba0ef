// From leading values and bounds on the next field to the stretch of keys that they select.
import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { checkOptions } from '../../options.js';
import { invalidField } from '../errors.js';
import { joinSlots, writeLeading, writeSlot } from '../pattern/build.js';
import type { CompiledTemplate, Slot } from '../pattern/compile.js';
import { fitsIn } from '../pattern/max-bytes.js';
import { parseKey } from '../pattern/parse.js';
import { sortingOf } from '../spelling/sorting.js';
import { compareSortKeys, greatestBelow, leastFrom, pastAll, pastPrefix } from './byte-order.js';

export interface KeyRange {
  gte: string;
  lt: string;
}

export const DYNAMODB_MAX_BYTES = 1024;

const BOUNDS = ['gt', 'gte', 'lt', 'lte', 'beginsWith'];
/** It is below every character of a written value, and below the `#` that starts a child's part. */
const JUST_AFTER = '!';
/** No key contains a control character, so no key with any text is below a space. */
const LEAST_KEY = ' ';
/** This is never a key, because two digits follow every `%` in a key. */
const NEVER_A_KEY = '%';

function invalidRange({ name }: Slot, message: string): KeyError {
  return new KeyError('INVALID_RANGE', message, { path: [name] });
}

function checkOrdered(slot: Slot): void {
  const { type, spelling, after } = slot;
  if (!sortingOf(type).descending) {
    throw invalidRange(slot, `A ${type.kind} field has no order. Pass it as a leading value.`);
  }
  // A string sorts before a longer one only if the literal after it is below all its characters.
  if (spelling.end || after < '%') return;
  const problem = `The keys are not in the order of this field, as ${describe(after)} follows it.`;
  throw invalidRange(slot, `${problem} In the template, put "#" after the placeholder.`);
}

/** Every way in which the written text of a value can start, if the value starts with `start`. */
function writtenStarts(slot: Slot, start: unknown): string[] {
  const { name, type, spelling, marks } = slot;
  if (!type.textStarts) {
    throw invalidRange(slot, `The values of this ${type.kind} field are not text. Use gte and lt.`);
  }
  if (typeof start !== 'string') throw invalidField(name, 'a string for beginsWith', start);
  return type.textStarts(start).map((text) => {
    const written = (marks?.value ?? '') + spelling.encode(text, name);
    return written.slice(0, written.length - (spelling.endMark ?? '').length);
  });
}

function givenBounds(bounds: unknown = {}): [name: string, value: unknown][] {
  if (!isPlainObject(bounds)) throw invalidArgument('The bounds', 'a plain object', bounds);
  checkOptions(bounds, BOUNDS);
  return Object.entries(bounds).filter(([, value]) => value !== undefined);
}

export function rangeOf(
  compiled: CompiledTemplate,
  maxBytes: number,
  leading: unknown,
  bounds: unknown,
): KeyRange {
  const texts = writeLeading(compiled, leading);
  const given = givenBounds(bounds);
  const prefix = joinSlots(compiled, texts);
  const slot: Slot | undefined = compiled.slots[texts.length];
  if (!slot) {
    if (given.length === 0) return { gte: prefix, lt: prefix + JUST_AFTER };
    const message = 'Every field is given, so none is left for the bounds. Leave out the last.';
    throw new KeyError('INVALID_RANGE', message);
  }
  if (given.length > 0) checkOrdered(slot);

  const past = (start: string): string => pastPrefix(start) ?? pastAll(maxBytes);
  const lows = [prefix];
  const highs = [past(prefix)];
  for (const [bound, value] of given) {
    if (bound === 'beginsWith') {
      const starts = writtenStarts(slot, value)
        .map((start) => prefix + start)
        .sort(compareSortKeys);
      lows.push(starts[0] ?? prefix);
      highs.push(starts.length > 0 ? past(starts[starts.length - 1]) : prefix);
      continue;
    }
    const first = prefix + writeSlot(slot, value) + slot.after;
    const next = texts.length === compiled.slots.length - 1 ? first + JUST_AFTER : past(first);
    const isLow = bound.startsWith('g') !== (slot.type.isDescending === true);
    const isInclusive = bound.endsWith('e');
    (isLow ? lows : highs).push(isLow === isInclusive ? first : next);
  }
  const gte = lows.sort(compareSortKeys)[lows.length - 1];
  const [lt] = highs.sort(compareSortKeys);
  return { gte, lt: compareSortKeys(gte, lt) < 0 ? lt : gte };
}

/** The same stretch with both ends included, for the keys that DynamoDB can hold. */
export function toInclusive(
  compiled: CompiledTemplate,
  maxBytes: number,
  { gte, lt }: KeyRange,
): [string, string] {
  const limit = Math.min(maxBytes, DYNAMODB_MAX_BYTES);
  const low = leastFrom(gte || LEAST_KEY, limit);
  if (low === undefined || compareSortKeys(low, lt) >= 0) return [NEVER_A_KEY, NEVER_A_KEY];
  // If `lt` itself can never be a key, including it changes nothing. No value ends in "!" or "$".
  const isSpare = /[!$]$/.test(lt) && fitsIn(lt, limit) && parseKey(compiled, lt) === undefined;
  return [low, isSpare ? lt : greatestBelow(lt, limit)];
}
