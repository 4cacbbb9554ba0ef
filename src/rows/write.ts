// The two writers of a plan's rows: the canonical object, and the tuple for tables.
import { Fault } from '../canonical/fault.js';
import { isObject, type Members } from '../canonical/members.js';
import { packedMembers, writeDeclared } from '../canonical/write/declared.js';
import { DECLINED } from '../canonical/write/known-field.js';
import type { Writer } from '../canonical/write/output.js';
import { writeTuple } from '../canonical/write/tuple.js';
import { missingField } from '../declaration/missing-field.js';
import type { RowPlan } from './plan.js';
import { checkComplete, openRow } from './read.js';

export interface WriteOptions {
  /** Whether a row that has a bad value and also lacks a field is refused for the missing field. */
  readonly missingFirst?: boolean;
  /** Writes a value that is no object, or that lacks a field. By default such a value throws. */
  readonly writeOther?: Writer<unknown>;
}

function refuseIncomplete(plan: RowPlan, row: Members): never {
  checkComplete(plan, row);
  // Only a getter can give a field now that was missing a moment ago.
  throw missingField([]);
}

export function objectWriter(plan: RowPlan): Writer<unknown> {
  const { fields } = plan;
  const members = packedMembers(fields);
  return (out, _at, given) => {
    const row = openRow(plan, given);
    const end = writeDeclared(out, members, fields, row, given as object);
    return end === DECLINED ? refuseIncomplete(plan, row) : end;
  };
}

export function tupleWriter(
  plan: RowPlan,
  { missingFirst, writeOther }: WriteOptions = {},
): Writer<unknown> {
  const { fields } = plan;
  return (out, at, given) => {
    if (writeOther && !isObject(given)) return writeOther(out, at, given, 0);
    const row = openRow(plan, given);
    try {
      const end = writeTuple(out, fields, row, given as object);
      if (end !== DECLINED) return end;
    } catch (thrown) {
      if (missingFirst && thrown instanceof Fault) checkComplete(plan, row);
      throw thrown;
    }
    return writeOther ? writeOther(out, at, given, 0) : refuseIncomplete(plan, row);
  };
}
