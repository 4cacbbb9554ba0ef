import type { Members } from '../canonical/members.js';
import { asToken } from '../canonical/read/token.js';
import { DECLINED, type ValueReader } from '../canonical/write/known-field.js';
import type { Output, Writer } from '../canonical/write/output.js';
import { asText, type BytesConsumer, withWritten } from '../canonical/write/scratch.js';
import { writeValue } from '../canonical/write/value.js';
import { asSha256, asUuid } from '../codec/sha256.js';
import { xxh64Hex, xxh64Signed } from '../codec/xxh64.js';
import { quote } from '../declaration/types/common.js';
import { RowField, RowPlan } from '../rows/plan.js';
import { objectWriter, tupleWriter } from '../rows/write.js';
import { FirstRecords, type Line } from './first-records.js';
import { foldCase } from './fold-case.js';
import type { InputRecord } from './input/format.js';
import type { Job } from './job.js';
import { Span } from './span.js';

export interface Command {
  /** Throws a KeyError if the record has no key. Its line, if it has one, may be printed later. */
  take(record: InputRecord): void;
  /** Prints the lines that are still waiting. Call it before anything else is printed. */
  finish(): void;
}

const FORMS = {
  encode: asToken,
  decode: asText,
  canonical: asText,
  digest: xxh64Hex,
  sha256: asSha256,
  uuid: asUuid,
};

/** Copies a span, which needs no escape, between quotes. */
function writeSpan(out: Output, at: number, given: unknown): number {
  if (!(given instanceof Span)) return DECLINED;
  out.reserve(at, given.end - given.start);
  out.ascii &&= given.source.isAscii;
  return quote(out, at, given.copyTo(out.block.view, at + 1));
}

/** A record's values have their types already. With `--ignore-case`, they are folded here. */
function planOfRecords(names: readonly string[], { ignoresCase }: Job): RowPlan {
  const reader: ValueReader = ignoresCase
    ? { read: foldCase, writeCommon: () => DECLINED }
    : { read: (given) => given, writeCommon: writeSpan };
  const fields = names.map((name, place) => new RowField(name, { reader, optional: true }, place));
  return new RowPlan(fields, (values) => values as Members);
}

/** Writes the key of a record. `writerOf` writes the records that have named fields. */
function recordWriter(job: Job, writerOf: (plan: RowPlan) => Writer<unknown>): Writer<InputRecord> {
  const writeWhole: Writer<unknown> = (out, at, value) =>
    writeValue(out, at, job.ignoresCase ? foldCase(value) : value, 0);
  if (job.isPairs) return (out, at, { value }) => writeWhole(out, at, (value as unknown[])[0], 0);
  let names: InputRecord['names'];
  let write = writeWhole;
  return (out, at, record) => {
    if (record.names !== names) {
      names = record.names;
      write = names ? writerOf(planOfRecords(names, job)) : writeWhole;
    }
    return write(out, at, record.value, 0);
  };
}

export function commandFor(job: Job, print: (line: Line) => void): Command {
  const { command, int64, append } = job;
  // All records have the same names, so their values alone tell them apart, and take less room.
  if (command === 'dedupe') return new FirstRecords(recordWriter(job, tupleWriter), print);
  const write = recordWriter(job, objectWriter);
  const form: BytesConsumer<string | bigint> = int64 ? xxh64Signed : FORMS[command];
  return {
    take(record) {
      const result = String(withWritten(write, record, form));
      print(append === undefined ? result : record.echoWith(append, result));
    },
    finish() {},
  };
}
