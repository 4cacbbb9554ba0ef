// Which entries of a keyspace could make the same key, and which of them keeps it.
import { describe, KeyError } from '../../errors.js';
import type { DeclaredFieldType, FieldType } from '../fields/field-type.js';
import { type CompiledTemplate, isRaw, type Slot } from '../pattern/compile.js';
import { parseKey } from '../pattern/parse.js';
import { isLetterOrDigit } from '../spelling/escape.js';
import type { Entry, RivalCheck } from './entry.js';

/** One character of a literal, or one slot. */
type Step = string | Slot;

function mayHold(slot: Slot, character: string): boolean {
  if (isLetterOrDigit(character) || isRaw(slot)) return true;
  const { reserved } = slot.spelling;
  if (reserved !== undefined) return !reserved.includes(character);
  return slot.type.samples.some((sample) => sample.includes(character));
}

function stepsOf({ head, slots }: CompiledTemplate): readonly Step[] {
  return [...head, ...slots.flatMap((slot) => [slot, ...slot.after])];
}

/**
 * It may be `true` for two templates that share no key, but is never `false` for two that share
 * one. It walks both at once, and takes each slot to be any run of the characters that it may hold.
 */
function mayOverlap(a: readonly Step[], b: readonly Step[]): boolean {
  const seen = new Set<number>();
  const pending = [[0, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    let [i, j] = next;
    while (typeof a[i] === 'string' && a[i] === b[j]) {
      i++;
      j++;
    }
    if (i === a.length && j === b.length) return true;
    const state = i * (b.length + 1) + j;
    if (seen.has(state)) continue;
    seen.add(state);
    const [left, right] = [a[i], b[j]];
    if (typeof left === 'object') {
      pending.push([i + 1, j]);
      if (typeof right === 'string' && mayHold(left, right)) pending.push([i, j + 1]);
    }
    if (typeof right === 'object') {
      pending.push([i, j + 1]);
      if (typeof left === 'string' && mayHold(right, left)) pending.push([i + 1, j]);
    }
  }
  return false;
}

function tellsApart(a: DeclaredFieldType, b: DeclaredFieldType): boolean {
  // Both would make the key in which the value is absent.
  if (a.optional && b.optional) return false;
  // A field with few values, such as `oneOf`, keeps those keys, and the open field gets the rest.
  if ((a.texts === 'finite') !== (b.texts === 'finite')) return true;
  if (a.texts === 'unknown' || b.texts === 'unknown') return false;
  const readsSample = (type: FieldType, other: FieldType): boolean =>
    other.samples.some((sample) => type.read(sample) !== undefined);
  return !readsSample(a, b) && !readsSample(b, a);
}

/** Whether some field tells apart two templates that have the same literals. */
function fieldsDiffer(a: CompiledTemplate, b: CompiledTemplate): boolean {
  return a.slots.some((slot, index) => tellsApart(slot.type, b.slots[index].type));
}

/** Throws if two entries have the same name, or if nothing tells their keys apart. */
export function checkDistinct(entries: readonly Entry[]): void {
  const names = new Set<string>();
  const byLiterals = new Map<string, Entry[]>();
  for (const entry of entries) {
    if (names.has(entry.name)) {
      const message = `Two entries have the name ${describe(entry.name)}. Rename the one with a ".".`;
      throw new KeyError('DUPLICATE_NAME', message);
    }
    names.add(entry.name);
    const literals = entry.compiled.literals.join('%');
    const alike = byLiterals.get(literals) ?? [];
    const twin = alike.find((other) => !fieldsDiffer(other.compiled, entry.compiled));
    if (twin) {
      const problem = `The keys of ${twin.name} and ${entry.name} cannot be told apart.`;
      throw new KeyError('AMBIGUOUS_KEY', `${problem} Give one of them a literal of its own.`);
    }
    byLiterals.set(literals, [...alike, entry]);
  }
}

/**
 * Of two templates that share a key, the one with the greater precedence keeps it. The length of
 * the shortest key comes first. If all the keys of one template are among those of another, its
 * shortest key is at least as long, so the narrower template does not lose on this count. An
 * optional field counts as its inner field, so that making it optional gives no key a new owner.
 */
function precedenceOf({ literals, slots }: CompiledTemplate): readonly number[] {
  const shortest = slots.reduce((sum, slot) => sum + slot.type.minLength, literals.join('').length);
  const open = slots.filter((slot) => slot.type.texts !== 'finite').length;
  return [shortest, -open, -slots.length, ...literals.map((literal) => literal.length)];
}

/**
 * Sorts by precedence, literals and name, so that the order of definition changes no key's owner.
 */
function rankEntries(entries: readonly Entry[]): Entry[] {
  return entries
    .map((entry) => ({
      entry,
      precedence: precedenceOf(entry.compiled),
      label: [...entry.compiled.literals, entry.name].join('%'),
    }))
    .sort((a, b) => {
      const at = a.precedence.findIndex((value, index) => value !== b.precedence[index]);
      if (at !== -1) return b.precedence[at] - a.precedence[at];
      return a.label < b.label ? -1 : 1;
    })
    .map(({ entry }) => entry);
}

/** Makes a function that lists, for an entry, the entries that keep any key they share with it. */
export function rivalFinder(entries: readonly Entry[]): (entry: Entry) => Entry[] {
  const ranked = rankEntries(entries);
  const steps = ranked.map(({ compiled }) => stepsOf(compiled));
  return (entry) => {
    const place = ranked.indexOf(entry);
    return ranked.slice(0, place).filter((_, index) => mayOverlap(steps[index], steps[place]));
  };
}

export function rivalCheck(entry: Entry, rivals: readonly Entry[]): RivalCheck {
  return (key) => {
    for (const rival of rivals) {
      if (parseKey(rival.compiled, key) === undefined) continue;
      const problem = `${entry.name} cannot make ${describe(key)}: that is a key of ${rival.name}.`;
      return `${problem} Pass another value, or give the two entries different literals.`;
    }
    return undefined;
  };
}
