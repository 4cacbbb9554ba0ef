// Turns parsed JSON into values: an object whose only member is named `$:kind` is a tag.
import { fromBase64url } from '../../codec/base64url.js';
import { describe } from '../../errors.js';
import { Fault, limitFault } from '../fault.js';
import { MAX_DEPTH } from '../limits.js';
import type { Members } from '../members.js';

/** The names that a lone member cannot have as they are. */
export const RESERVED_NAME = /^\$+:/;

const BIGINT = /^(0|-?[1-9]\d*)$/;

export function equalMapKeys(): Fault {
  return new Fault('DUPLICATE_NAME', 'this Map has two keys of equal value. Keep one of them.');
}

function readDate(text: string): Date | undefined {
  const date = new Date(text);
  return date.toJSON() === text ? date : undefined;
}

function readMap(entries: unknown[]): Map<unknown, unknown> | undefined {
  if (!entries.every((entry) => Array.isArray(entry) && entry.length === 2)) return undefined;
  const map = new Map(entries as [unknown, unknown][]);
  if (map.size !== entries.length) throw equalMapKeys();
  return map;
}

function readTag(name: string, content: unknown, depth: number): unknown {
  const text = typeof content === 'string' ? content : undefined;
  const list = () => (Array.isArray(content) ? (walk(content, depth) as unknown[]) : undefined);
  const expect = (value: unknown, wanted: string) => {
    if (value !== undefined) return value;
    throw new Fault('INVALID_TAG', `${name} must hold ${wanted}, got ${describe(content)}.`);
  };
  switch (name) {
    case '$:bigint':
      return expect(text && BIGINT.test(text) ? BigInt(text) : undefined, 'digits, as in "-123"');
    case '$:date':
      return expect(text ? readDate(text) : undefined, 'a time such as "2026-03-20T00:00:00.000Z"');
    case '$:bytes':
      return expect(text === undefined ? text : fromBase64url(text), 'unpadded base64url');
    case '$:set':
      return new Set(expect(list(), 'an array') as unknown[]);
    case '$:map':
      return expect(readMap(list() ?? [undefined]), 'an array of [key, value] pairs');
  }
  const mend = 'Upgrade canonkey if a later release wrote it; if it is data, give it one more "$".';
  throw new Fault('INVALID_TAG', `there is no tag ${describe(name)}. ${mend}`);
}

function walk(json: unknown, depth: number): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (depth >= MAX_DEPTH) throw limitFault('TOO_DEEP');
  let holder = json as Members;
  let steps: (string | number)[] = Array.isArray(json) ? [...json.keys()] : Object.keys(json);
  const [name] = steps;
  if (steps.length === 1 && typeof name === 'string' && RESERVED_NAME.test(name)) {
    if (name.startsWith('$:')) return readTag(name, holder[name], depth + 1);
    steps = [name.slice(1)];
    holder = { [name.slice(1)]: holder[name] };
  }
  for (const step of steps) {
    try {
      if (typeof holder[step] === 'object') holder[step] = walk(holder[step], depth + 1);
    } catch (thrown) {
      throw Fault.within(thrown, holder, step);
    }
  }
  return holder;
}

/** Reads the tags in freshly parsed JSON, which it changes in place. */
export function readTags(json: unknown): unknown {
  try {
    return walk(json, 0);
  } catch (thrown) {
    throw thrown instanceof Fault ? thrown.toError() : thrown;
  }
}

export function mayHaveTags(canonical: string): boolean {
  return canonical.includes('{"$');
}

/** The value of a text that is known to be canonical. */
export function valueOfText(text: string): unknown {
  const json: unknown = JSON.parse(text);
  return mayHaveTags(text) ? readTags(json) : json;
}
