// Reads what a shortened key still shows of its parameters.
import { utf8Length } from '../../codec/utf8.js';
import {
  type CompiledTemplate,
  hashTagLiterals,
  isRaw,
  type ParameterValues,
  type Slot,
  type SlotTexts,
} from '../pattern/compile.js';
import { MAX_BYTES_PER_CODE_POINT } from '../pattern/max-bytes.js';
import { findSlotEnd, readTexts } from '../pattern/parse.js';
import type { Shortened } from '../spelling/shortened.js';
import type { Entry } from './entry.js';

interface Cut {
  /** The index of the slot in which the key was cut. */
  readonly cutSlot: number;
  /** What is left of that slot's text. */
  readonly cutText: string;
}

interface PartlyParsedKey extends Cut {
  readonly texts: SlotTexts;
  readonly parameters: ParameterValues;
}

/**
 * Reads a stretch of a key that starts with the literal before the slot `first`, and puts the text
 * of each whole slot into `texts`. It gives `undefined` if the template cannot make this stretch.
 */
function readStretch(
  compiled: CompiledTemplate,
  stretch: string,
  first: number,
  texts: (string | undefined)[],
): Cut | undefined {
  let start = 0;
  for (let index = first; ; index++) {
    const literal = compiled.literals[index];
    if (!literal.startsWith(stretch.slice(start, start + literal.length))) return undefined;
    start += literal.length;
    const slot: Slot | undefined = compiled.slots[index];
    if (!slot && start < stretch.length) return undefined;
    const end = slot && start < stretch.length ? findSlotEnd(slot, stretch, start) : -1;
    if (end < start || end > stretch.length) {
      return { cutSlot: index, cutText: stretch.slice(start) };
    }
    texts[index] = stretch.slice(start, end);
    start = end;
  }
}

/** What the shortened key `text` still shows, or `undefined` if `entry` cannot have made it. */
export function parseShortened(
  entry: Entry,
  text: string,
  short: Shortened,
): PartlyParsedKey | undefined {
  if (!entry.shortens || entry.fingerprint !== short.fingerprint) return undefined;
  const { compiled } = entry;
  // Shortening keeps as much as fits, so a real shortened key is within a character of maxBytes.
  const spare = entry.maxBytes - utf8Length(text);
  if (spare < 0 || spare >= MAX_BYTES_PER_CODE_POINT) return undefined;
  const texts: (string | undefined)[] = compiled.slots.map(() => undefined);
  const cut = readStretch(compiled, short.head, 0, texts);
  const first = hashTagLiterals(compiled.literals)?.[0];
  // A raw value before the template's own `{` may have started the tag, which then shows no slot.
  if (short.tag !== '' && first !== undefined && !isRaw(compiled.slots[first - 1])) {
    const beforeTag = compiled.literals[first].split('{')[0];
    if (!readStretch(compiled, beforeTag + short.tag, first, texts)) return undefined;
  }
  const parameters = cut && readTexts(compiled, texts);
  return parameters && { ...cut, texts, parameters };
}

/** The entries of the whole keyspace that could have made this shortened key of `entry`. */
export const makersOf = (entry: Entry, text: string, short: Shortened): Entry[] =>
  (entry.keyspace?.alikeOf(entry) ?? [entry]).filter(
    (other) => other === entry || parseShortened(other, text, short),
  );
