// From leading values and bounds on the next field to the stretch of keys that they select.
import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { checkOptions } from '../../options.js';
import { compareSortKeys, greatestBelow, leastFrom, pastAll, pastPrefix } from './byte-order.js';
import { fitsIn } from '../pattern/max-bytes.js';
import { isHashOrToken } from '../fields/whole-key.js';
import { join, type Layout, read, type Slot, type Values } from '../pattern/layout.js';
import { invalidField } from '../fields/field-type.js';
import { spellStart } from '../spelling/sorting.js';
import { writeLeading, writeSlot } from '../pattern/build.js';

export interface Range {
  gte: string;
  lt: string;
}

export const DYNAMODB_MAX_BYTES = 1024;

const BOUNDS = ['gt', 'gte', 'lt', 'lte', 'beginsWith'];
/** Below all that a value is written with, and below the `#` before a child's part of a key. */
const JUST_AFTER = '!';
/** No key holds a control character. */
const LEAST_KEY = ' ';
/** In a key, `%` always has two digits after it. */
const NO_KEY = '%';

function invalidRange({ name }: Slot, message: string): KeyError {
  return new KeyError('INVALID_RANGE', message, { path: [name] });
}

function checkOrdered(slot: Slot): void {
  const { rule, coding, after } = slot;
  if (isHashOrToken(rule.kind)) {
    throw invalidRange(slot, `A ${rule.kind} field has no order. Pass it as a leading value.`);
  }
  // A string sorts before a longer one only if what follows it is below all that it may hold.
  if (coding.end || after < '%') return;
  const problem = `The keys are not in the order of this field, as ${describe(after)} follows it.`;
  throw invalidRange(slot, `${problem} In the template, put "#" after the placeholder.`);
}

/** The texts that a value may start with, least first; `undefined` if no value does. */
function startsOf(slot: Slot, start: unknown): string[] | undefined {
  const { name, rule } = slot;
  if (!['string', 'oneOf', 'schema', 'day', 'uuid'].includes(rule.kind)) {
    throw invalidRange(slot, `The values of this ${rule.kind} field are not text. Use gte and lt.`);
  }
  if (typeof start !== 'string') throw invalidField(name, 'a string for beginsWith', start);
  if (rule.end) {
    const fits = start.length <= rule.end('', 0) && /^[0-9a-f-]*$/i.test(start);
    return fits ? [start.toLowerCase()] : undefined;
  }
  if (rule.kind !== 'string') return [start];
  const folded = rule.write(start, name);
  // Lower-cased, Σ is ς at the end of a word and the next code point, σ, inside one.
  const endsInSigma = start.endsWith('Σ') && folded.endsWith('ς');
  return endsInSigma ? [folded, `${folded.slice(0, -1)}σ`] : [folded];
}

function givenBounds(bounds: unknown = {}): [name: string, value: unknown][] {
  if (!isPlainObject(bounds)) throw invalidArgument('The bounds', 'a plain object', bounds);
  checkOptions(bounds, BOUNDS);
  return Object.entries(bounds as Values).filter(([, value]) => value !== undefined);
}

export function rangeOf(
  layout: Layout,
  maxBytes: number,
  leading: unknown,
  bounds: unknown,
): Range {
  const texts = writeLeading(layout, leading);
  const given = givenBounds(bounds);
  const prefix = join(layout, texts);
  const slot = layout.slots.at(texts.length);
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
      const starts = startsOf(slot, value)
        ?.map((start) => prefix + spellStart(slot.coding, start, slot.name))
        .sort(compareSortKeys);
      lows.push(starts?.[0] ?? prefix);
      highs.push(starts ? past(starts[starts.length - 1]) : prefix);
      continue;
    }
    const first = prefix + writeSlot(slot, value) + slot.after;
    const next = slot === layout.slots.at(-1) ? first + JUST_AFTER : past(first);
    const isLow = bound.startsWith('g') !== (slot.rule.descending === true);
    const isInclusive = bound.endsWith('e');
    (isLow ? lows : highs).push(isLow === isInclusive ? first : next);
  }
  const gte = lows.sort(compareSortKeys)[lows.length - 1];
  const [lt] = highs.sort(compareSortKeys);
  return { gte, lt: compareSortKeys(gte, lt) < 0 ? lt : gte };
}

/** The same stretch with both ends included, for the keys that DynamoDB can hold. */
export function toInclusive(
  layout: Layout,
  maxBytes: number,
  { gte, lt }: Range,
): [string, string] {
  const limit = Math.min(maxBytes, DYNAMODB_MAX_BYTES);
  const low = leastFrom(gte || LEAST_KEY, limit);
  if (low === undefined || compareSortKeys(low, lt) >= 0) return [NO_KEY, NO_KEY];
  // No value ends in these characters, so such an end can be included, and stays short.
  const isSpare = /[!$]$/.test(lt) && fitsIn(lt, limit) && read(layout, lt) === undefined;
  return [low, isSpare ? lt : greatestBelow(lt, limit)];
}
