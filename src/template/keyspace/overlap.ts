// Which entries of a keyspace could make the same key, and which of them keeps it.
import { isLetterOrDigit } from '../spelling/escape.js';
import type { Layout, Slot } from '../pattern/layout.js';
import type { Rule } from '../fields/field-type.js';

type Step = string | Slot;

const isClosed = ({ kind }: Rule): boolean => kind === 'oneOf' || kind === 'boolean';

function mayHold({ coding, rule }: Slot, character: string): boolean {
  if (isLetterOrDigit(character) || rule.kind === 'raw') return true;
  if (coding.reserved !== undefined) return !coding.reserved.includes(character);
  return rule.examples.some((example) => example.includes(character));
}

export function stepsOf({ head, slots }: Layout): readonly Step[] {
  return [...head, ...slots.flatMap((slot) => [slot, ...slot.after])];
}

/**
 * Never `false` for two layouts that share a key. It walks both at once, and takes each slot to be
 * any run of the characters that it may hold.
 */
export function mayOverlap(a: readonly Step[], b: readonly Step[]): boolean {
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
    const [left, right] = [a.at(i), b.at(j)];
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

function tellsApart(a: Rule, b: Rule): boolean {
  // A short list of values stands beside an open field as a literal does.
  if (isClosed(a) !== isClosed(b)) return true;
  if (a.kind === 'schema' || b.kind === 'schema') return false;
  const takesAny = (rule: Rule, other: Rule): boolean =>
    other.examples.some((example) => rule.read(example) !== undefined);
  return !takesAny(a, b) && !takesAny(b, a);
}

/** For two layouts with the same literals: whether some field sets them apart. */
export function fieldsDiffer(a: Layout, b: Layout): boolean {
  return a.slots.some((slot, index) => tellsApart(slot.rule, b.slots[index].rule));
}

/**
 * Of two layouts that share a key, the one with the greater precedence keeps it. First comes the
 * length of the shortest key: where one layout's keys are all among another's, it is never less.
 */
export function precedenceOf({ literals, slots }: Layout): readonly number[] {
  const shortest = slots.reduce(
    (length, slot) => length + slot.rule.examples[0].length,
    literals.join('').length,
  );
  const open = slots.filter((slot) => !isClosed(slot.rule)).length;
  return [shortest, -open, -slots.length, ...literals.map((literal) => literal.length)];
}
