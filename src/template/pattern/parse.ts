// From a key back to the text and the value of each slot.
import { indexOutsideEscapes } from '../spelling/escape.js';
import type { CompiledTemplate, ParameterValues, Slot, SlotTexts } from './compile.js';

/** Where the value that starts at `start` ends. It is -1 if only the end of the key can tell. */
export function findSlotEnd({ spelling, stop, marks }: Slot, key: string, start: number): number {
  if (!spelling.end && stop === undefined) return -1;
  if (marks) {
    for (const mark of [marks.absent, marks.null]) {
      // The head of a shortened key may end inside the mark.
      if (mark.startsWith(key.slice(start, start + mark.length))) return start + mark.length;
    }
  }
  const from = start + (marks?.value.length ?? 0);
  return spelling.end ? spelling.end(key, from) : indexOutsideEscapes(key, stop as string, from);
}

/** The value for which building writes exactly this text, or `undefined` if there is none. */
function readSlot({ name, type, spelling, marks, inHashTag }: Slot, written: string): unknown {
  if (written === marks?.null) return null;
  const mark = marks?.value ?? '';
  const text = spelling.decode(written.slice(mark.length));
  if (text === undefined || mark + spelling.encode(text, name) !== written) return undefined;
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

/**
 * The values of the slots whose text is known, or `undefined` if one of those texts is wrong. A
 * value that is absent is left out.
 */
export function readTexts(
  { slots }: CompiledTemplate,
  texts: SlotTexts,
): ParameterValues | undefined {
  const pairs: [string, unknown][] = [];
  for (const [index, text] of texts.entries()) {
    if (text === undefined || text === slots[index].marks?.absent) continue;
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
