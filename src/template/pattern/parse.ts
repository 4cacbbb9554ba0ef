// From a key back to the text and the value of each slot.
import { indexOutsideEscapes } from '../spelling/escape.js';
import type { CompiledTemplate, ParameterValues, Slot, SlotTexts } from './compile.js';

/** Where the value that starts at `start` ends. It is -1 if only the end of the key can tell. */
export function findSlotEnd(slot: Slot, key: string, start: number): number {
  if (slot.spelling.end) return slot.spelling.end(key, start);
  return slot.stop === undefined ? -1 : indexOutsideEscapes(key, slot.stop, start);
}

/** The value for which building writes exactly this text, or `undefined` if there is none. */
function readSlot({ name, type, spelling, inHashTag }: Slot, written: string): unknown {
  const text = spelling.decode(written);
  if (text === undefined || spelling.encode(text, name) !== written) return undefined;
  return inHashTag && written === '' ? undefined : type.read(text);
}

/** The written text of each slot. The texts are not checked yet. */
export function splitSlots({ head, slots }: CompiledTemplate, key: string): string[] | undefined {
  const last: Slot | undefined = slots[slots.length - 1];
  if (!key.endsWith(last?.after ?? head) || !key.startsWith(head)) return undefined;
  const texts: string[] = [];
  let start = head.length;
  for (const slot of slots) {
    const end = slot === last ? key.length - slot.after.length : findSlotEnd(slot, key, start);
    if (end < start || end > key.length || !key.startsWith(slot.after, end)) return undefined;
    texts.push(key.slice(start, end));
    start = end + slot.after.length;
  }
  return start === key.length ? texts : undefined;
}

/** The values of the slots whose text is known, or `undefined` if one of those texts is wrong. */
export function readTexts(
  { slots }: CompiledTemplate,
  texts: SlotTexts,
): ParameterValues | undefined {
  const pairs: [string, unknown][] = [];
  for (const [index, text] of texts.entries()) {
    if (text === undefined) continue;
    const value = readSlot(slots[index], text);
    if (value === undefined) return undefined;
    pairs.push([slots[index].name, value]);
  }
  return Object.fromEntries(pairs);
}

export function parseKey(compiled: CompiledTemplate, key: string): ParameterValues | undefined {
  const texts = splitSlots(compiled, key);
  return texts && readTexts(compiled, texts);
}
