// How a collection keys rows by some of their fields. It stores only the values, as tuple.ts writes them.

import { isPlainObject, type Members, newMembers, setMember } from '../canonical/members.js';
import { valueOfText } from '../canonical/read/value.js';
import { finalValue } from '../canonical/stand-ins.js';
import type { Writer } from '../canonical/write/output.js';
import { sameNames } from '../canonical/write/shapes.js';
import { writeValue } from '../canonical/write/value.js';
import { isDefinition, ROW_FIELDS } from '../declaration/definition-mark.js';
import { invalidArgument, KeyError, withPathPrefix } from '../errors.js';
import { checkIterable } from '../options.js';
import { planOfNames, planOfValues, RowPlan } from '../rows/plan.js';
import { keyCopies } from '../rows/read.js';
import { tupleWriter } from '../rows/write.js';
import type { KeySpelling } from './key-index.js';

const FOR_SCHEMA =
  'A definition by a schema may change a key each time it reads it. Make the keys with a function: (row) => Key.from(row).';

/** A plan with no field is not allowed, as it would give every row the same key. */
export function planOf(by: unknown, argument: string, otherWays = ''): RowPlan {
  if (Array.isArray(by) && by.length > 0) return planOfNames(by);
  if (!isDefinition(by)) {
    throw invalidArgument(
      argument,
      `${otherWays}a definition or an array of at least one name`,
      by,
    );
  }
  const shared = by[ROW_FIELDS];
  if (shared?.names.length) {
    // The writers of another copy of the package cannot write to the buffer of this one.
    return shared instanceof RowPlan
      ? shared
      : planOfValues(shared.names, shared.optional, shared.read);
  }
  const message = shared ? 'A definition must have at least one field.' : FOR_SCHEMA;
  throw new KeyError('INVALID_ARGUMENT', message);
}

/** Writes a row's tuple, and any other value as a plain KeyMap does. */
function lenientWriter(plan: RowPlan, sorted: readonly string[]): Writer<unknown> {
  function isKeyOfRow(value: unknown): boolean {
    if (!isPlainObject(value)) return false;
    const defined = Object.keys(value).filter((name) => value[name] !== undefined);
    return sameNames(defined.sort(), sorted);
  }
  const writeOther: Writer<unknown> = (out, at, other) => {
    // An object without the names may still stand for the key of a row, through its `toJSON`.
    const [final] = finalValue(other);
    return final !== other && isKeyOfRow(final)
      ? writeRow(out, at, final, 0)
      : writeValue(out, at, other, 0);
  };
  const writeRow = tupleWriter(plan, { writeOther });
  return writeRow;
}

/** `isList` is true for an array of names. Seeking what is not a row is then no error. */
export function rowSpelling(plan: RowPlan, isList: boolean): KeySpelling {
  const { names, optional } = plan;
  const sorted = [...names].sort();
  const places = sorted.map((name) => names.indexOf(name));
  const needsMembers = plan.fields.some((field) => field.optional === 'if-null');

  function read(text: string): Members | undefined {
    if (!text.endsWith(',')) return undefined;
    const values = valueOfText(`[${text.slice(0, -1)}]`) as unknown[];
    const key = newMembers();
    for (const i of places) {
      if (values[i] !== null || !optional[i]) setMember(key, names[i], values[i]);
    }
    if (needsMembers) keyCopies.add(key);
    return key;
  }

  const writeNew = tupleWriter(plan, { missingFirst: !isList });
  const write = isList ? lenientWriter(plan, sorted) : writeNew;
  return { identity: isList ? JSON.stringify(sorted) : plan, write, writeNew, read };
}

/** For `KeyMap.by` and `KeySet.by`. */
export function spellingBy(by: unknown): KeySpelling {
  return rowSpelling(planOf(by, 'by'), Array.isArray(by));
}

/** Adds the rows that `by` was given, and puts a row's index before the path of its error. */
export function addEach<Row>(
  name: string,
  rows: Iterable<Row> | null | undefined,
  add: (row: Row) => void,
): void {
  let index = 0;
  for (const row of checkIterable(name, rows ?? [])) withPathPrefix([index++], () => add(row));
}
