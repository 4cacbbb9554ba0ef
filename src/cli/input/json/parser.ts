// Parses a JSON record, and decides what happens to the numbers that a double would round.
import { MAYBE_TAGGED, parseValueInPart } from '../../../canonical/read/json.js';
import { isJsonText } from '../../../canonical/read/token.js';
import { RESERVED_NAME } from '../../../canonical/tags/tag.js';
import { tagged } from '../../../canonical/tags/tagged.js';
import {
  isRoundedByDouble,
  type Numeral,
  readNumeral,
} from '../../../declaration/types/numeral.js';
import { describe, KeyError, type Path, reasonOf } from '../../../errors.js';
import type { Job } from '../../job.js';
import type { InputRecord } from '../format.js';
import { type Place, placesOf } from './places.js';
import { isAt, isWithin, visitSources } from './sources.js';

type Holder = Record<string | number, unknown>;

/** A double holds any 15 digits, so a fraction that it rounds is longer, or has a negative exponent. */
const LONG_FRACTION =
  /(?:^|[:,[])\s*(-?(?:(?=[\d.]{17})\d+\.\d+(?:[eE][+-]?\d+)?|\d[\d.]*[eE]-\d+))/g;

/** Inside a tag, a path in the text is not the path in the value. */
const isPlainPath = (path: Path) => !path.some((step) => RESERVED_NAME.test(String(step)));

/** Whether the value at `path` goes into the key as the parser reads it, with no type. */
function isUntyped(path: Path, places: readonly Place[], { fields }: Job): boolean {
  const holders = places.filter(({ steps }) => isWithin(path, steps));
  return holders.length > 0 ? holders.some(({ type }) => !type) : !fields || path.length === 0;
}

/** The name by which `--types` can give the value at `path` a type, if it has one. */
function nameForTypes(path: Path, { fields }: Job): string | undefined {
  const own = fields?.find(({ steps }) => isAt(path, steps))?.name;
  return own ?? (path.length === 1 ? String(path[0]) : undefined);
}

const canHaveType = (path: Path) => typeof path[0] === 'string' && isPlainPath(path);

function fixForInteger(path: Path, job: Job): string {
  const name = nameForTypes(path, job);
  return name === undefined
    ? 'Or name it in --paths, and give it the type string or bigint with --types.'
    : `Or pass --types ${name}=string or --types ${name}=bigint, whichever it is in your program.`;
}

function fixForFraction(path: Path, job: Job): string {
  if (!canHaveType(path)) return 'To keep every digit, write the decimal as a string.';
  const name = nameForTypes(path, job);
  return name === undefined
    ? 'To keep every digit, name it and each other value of the key in --paths, and give it the type decimal with --types.'
    : `To keep every digit, pass --types ${name}=decimal. To hide this warning, pass --types ${name}=number.`;
}

function isRoundedFraction(literal: string): boolean {
  if (literal === String(Number(literal)) || !isRoundedByDouble(literal)) return false;
  return (readNumeral(literal)?.exponent ?? 0) < 0;
}

/** A quick test, which also looks inside strings and outside the key. */
function mayHaveRoundedFraction(text: string): boolean {
  LONG_FRACTION.lastIndex = 0;
  for (let match = LONG_FRACTION.exec(text); match; match = LONG_FRACTION.exec(text)) {
    if (isRoundedFraction(match[1])) return true;
  }
  return false;
}

/** Returns a function that finds the first fraction in a record's key that a double has rounded. */
export function roundingFinder(
  job: Job,
): (record: InputRecord, text: string) => KeyError | undefined {
  if (job.command === 'decode') return () => undefined;
  const places = placesOf(job);
  const untyped = job.fields?.flatMap(({ name }, index) => (job.types.has(name) ? [] : [index]));
  return ({ value }, text) => {
    const hasNoNumber = untyped?.every((index) => typeof (value as unknown[])[index] === 'string');
    if (hasNoNumber || !mayHaveRoundedFraction(text)) return undefined;
    let found: KeyError | undefined;
    visitSources(text, (path, start, end) => {
      if (found || text[start] === '{' || !isUntyped(path, places, job)) return;
      const literal = text.slice(start, end);
      if (!isRoundedFraction(literal)) return;
      const problem = `the number ${describe(literal)} has more digits than a double holds, and is read as ${Number(literal)}.`;
      const message = `${problem} ${fixForFraction(path, job)}`;
      found = new KeyError('INVALID_FIELD', message, { path: [...path] });
    });
    return found;
  };
}

/**
 * A field of the type `object` is plain JSON, and is read from its own text. This empties each such
 * object, so that the parser does not take a name in it for a tag. Everything else keeps its index.
 */
function withoutObjects(text: string, objects: readonly Place[]): string {
  if (objects.length === 0 || !MAYBE_TAGGED.test(text) || !isJsonText(text)) return text;
  let emptied = '';
  visitSources(text, (path, start, end) => {
    if (text[start] !== '{' || !objects.some(({ steps }) => isAt(path, steps))) return;
    emptied += text.slice(emptied.length, start) + '{}'.padEnd(end - start);
  });
  return emptied + text.slice(emptied.length);
}

/** The places of the type `object` that share no value with another place. */
function separateObjects(places: readonly Place[]): Place[] {
  const overlap = (a: Place, b: Place) => isWithin(a.steps, b.steps) || isWithin(b.steps, a.steps);
  return places.filter(
    (place) =>
      place.type?.name === 'object' && places.every((one) => one === place || !overlap(one, place)),
  );
}

/** The same text for every spelling of a number, unless its exponent is too long to compute with. */
function oneSpelling(literal: string): string {
  const { sign, digits, exponent } = readNumeral(literal) as Numeral;
  return Math.abs(exponent) < 2 ** 52 ? `${sign}${digits}e${exponent}` : literal;
}

/**
 * Returns the parser for a job's records. An integer that a double would round is an error only in a
 * part of the key that has no type. Even there, `dedupe` compares it exactly.
 */
export function recordParser(job: Job): (text: string) => unknown {
  const places = placesOf(job);
  const objects = separateObjects(places);
  // dedupe prints no key, so it can compare a long integer as a tagged text. The tag's name is random,
  // so that no record has it.
  const standIn = Math.random().toString(36);
  let longIntegers: Path[] = [];

  function isAllowed(path: Path): boolean {
    const needsValue = isUntyped(path, places, job);
    if (!needsValue && !places.some(({ steps }) => isAt(path, steps))) return true;
    const isExact = isPlainPath(path) && (job.command === 'dedupe' || !needsValue);
    if (isExact) longIntegers.push([...path]);
    return isExact;
  }

  /** The parser has left the text of each long integer in its place, where it would pass for a string. */
  function withLongIntegers(record: unknown): unknown {
    const root: Holder = { record };
    for (const path of longIntegers) {
      const steps = ['record', ...path];
      const last = steps.pop() as string | number;
      const holder = steps.reduce<Holder>((outer, step) => outer[step] as Holder, root);
      const literal = holder[last] as string;
      const needsValue = isUntyped(path, places, job);
      holder[last] = needsValue ? tagged(standIn, oneSpelling(literal)) : Number(literal);
    }
    return root.record;
  }

  return (text) => {
    if (longIntegers.length > 0) longIntegers = [];
    try {
      const record = parseValueInPart(withoutObjects(text, objects), isAllowed);
      return longIntegers.length > 0 ? withLongIntegers(record) : record;
    } catch (error) {
      if (!(error instanceof KeyError) || error.code !== 'UNSAFE_INTEGER') throw error;
      const { code, path = [] } = error;
      if (!canHaveType(path)) throw error;
      throw new KeyError(code, `${reasonOf(error)} ${fixForInteger(path, job)}`, { path });
    }
  };
}
