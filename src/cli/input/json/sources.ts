// Finds the text in which a JSON record writes its numbers and objects. The parser keeps only values.
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from '../../../canonical/characters.js';
import { findStringEnd } from '../../../canonical/read/json.js';
import { RESERVED_NAME } from '../../../canonical/tags/tag.js';
import type { Path } from '../../../errors.js';

const NUMBER_CHARACTERS = /[\d.eE+-]+/y;

const startsNumber = (code: number) => code === MINUS || (code >= 0x30 && code <= 0x39);

/** Calls `visit` with the place of each number and object in `text`, which must be valid JSON. */
export function visitSources(
  text: string,
  visit: (path: Path, start: number, end: number) => void,
): void {
  const path: (string | number)[] = [];
  const openings: number[] = [];
  let expectsName = false;
  for (let at = 0; at < text.length; at++) {
    const start = at;
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      at = findStringEnd(text, at + 1);
      if (!expectsName) continue;
      const name = text.slice(start + 1, at);
      path[path.length - 1] = name.includes('\\') ? JSON.parse(`"${name}"`) : name;
      expectsName = false;
    } else if (code === COMMA) {
      const step = path[path.length - 1];
      if (typeof step === 'number') path[path.length - 1] = step + 1;
      expectsName = typeof step !== 'number';
    } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
      expectsName = code === OPEN_BRACE;
      path.push(expectsName ? '' : 0);
      openings.push(at);
    } else if (code === CLOSE_BRACE || code === CLOSE_BRACKET) {
      path.pop();
      const opening = openings.pop() as number;
      if (code === CLOSE_BRACE) visit(path, opening, at + 1);
    } else if (startsNumber(code)) {
      NUMBER_CHARACTERS.lastIndex = at;
      NUMBER_CHARACTERS.test(text);
      at = NUMBER_CHARACTERS.lastIndex - 1;
      visit(path, start, at + 1);
    }
  }
}

/** Whether the value at `path` in a record's text may be the value at `steps`, or be inside it. */
export function isWithin(path: Path, steps: readonly string[]): boolean {
  // In the text, a name that looks like a tag may have one more "$" than it has in the value.
  return steps.every(
    (step, i) => String(path[i]) === step || (RESERVED_NAME.test(step) && path[i] === `$${step}`),
  );
}

export function isAt(path: Path, steps: readonly string[]): boolean {
  return path.length === steps.length && isWithin(path, steps);
}

/**
 * Returns a function that finds the text of the number `value` in a member called `name`, by a search
 * that is much quicker than {@link sourcesAt}. The search does not follow the nesting, so it gives
 * `undefined` if two such members spell the number differently, or if the name may have escapes.
 */
export function numberSearch(name: string): (text: string, value: number) => string | undefined {
  if (!/^[a-z_]\w*$/i.test(name)) return () => undefined;
  const member = new RegExp(`"${name}"\\s*:\\s*(-?\\d[\\d.eE+-]*)`, 'g');
  return (text, value) => {
    if (text.includes('\\u')) return undefined;
    let found: string | undefined;
    member.lastIndex = 0;
    for (let match = member.exec(text); match; match = member.exec(text)) {
      const [, literal] = match;
      if (Number(literal) !== value) continue;
      if (found !== undefined && found !== literal) return undefined;
      found = literal;
    }
    return found;
  };
}

/** The text of the number or object at each of these places, where there is one. */
export function sourcesAt(
  text: string,
  places: readonly { readonly steps: readonly string[] }[],
): (string | undefined)[] {
  const sources: (string | undefined)[] = [];
  visitSources(text, (path, start, end) => {
    for (let i = 0; i < places.length; i++) {
      const { steps } = places[i];
      if (!isAt(path, steps)) continue;
      // Of two members "$:a" and "$$:a", neither is escaped, so the exact name is the right one.
      const isExact = steps.every((step, depth) => String(path[depth]) === step);
      if (isExact || sources[i] === undefined) sources[i] = text.slice(start, end);
    }
  });
  return sources;
}
