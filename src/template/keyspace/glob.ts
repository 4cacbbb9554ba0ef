// Patterns for Redis's SCAN. A `*` crosses separators, so each match must still be parsed.
import type { CompiledTemplate, SlotTexts } from '../pattern/compile.js';

/** The known stretches of a key. Any text may stand between each two. */
export type Outline = readonly string[];

export function outlineOf(compiled: CompiledTemplate, texts: SlotTexts): Outline {
  const outline = [compiled.head];
  for (const [index, { after }] of compiled.slots.entries()) {
    const text = texts[index];
    if (text === undefined) outline.push(after);
    else outline[outline.length - 1] += text + after;
  }
  return outline;
}

function commonStart(a: string, b: string): string {
  let end = 0;
  for (const character of a) {
    if (!b.startsWith(character, end)) break;
    end += character.length;
  }
  return a.slice(0, end);
}

/** An outline that fits every key that `a` or `b` fits. */
export function widen(a: Outline, b: Outline): Outline {
  const at = a.findIndex(
    (stretch, index) => stretch !== b[index] || index === a.length - 1 || index === b.length - 1,
  );
  return [...a.slice(0, at), commonStart(a[at], b[at]), ''];
}

export function toGlob(outline: Outline): string {
  return outline
    .filter((stretch, index) => stretch !== '' || index === 0 || index === outline.length - 1)
    .map((stretch) => stretch.replace(/[\\*?[\]]/g, '\\$&'))
    .join('*');
}
