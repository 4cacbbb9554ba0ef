import { asToken } from '../canonical/read/token.js';
import type { Writer } from '../canonical/write/output.js';
import { asText, type BytesConsumer, withWritten } from '../canonical/write/scratch.js';
import { writeValue } from '../canonical/write/value.js';
import { asSha256, asUuid } from '../codec/sha256.js';
import { xxh64Hex, xxh64Signed } from '../codec/xxh64.js';
import { ByteTable } from '../collections/byte-table.js';
import { planOfValues, type RowPlan } from '../rows/plan.js';
import { objectWriter, tupleWriter } from '../rows/write.js';
import type { InputRecord } from './input/format.js';
import { type Job, mayBeLeftOut } from './job.js';
import { keyAdder } from './memory.js';

/** Returns the line to print for a record, or `undefined` to print nothing. */
export type Command = (record: InputRecord) => string | undefined;

const FORMS = {
  encode: asToken,
  decode: asText,
  canonical: asText,
  digest: xxh64Hex,
  sha256: asSha256,
  uuid: asUuid,
};

/** Writes the key of a record. `writerOf` writes the records that have named fields. */
function recordWriter(
  { fields, isPairs }: Job,
  writerOf: (plan: RowPlan) => Writer<unknown>,
): Writer<InputRecord> {
  if (isPairs) return (out, at, { value }) => writeValue(out, at, (value as unknown[])[0], 0);
  let names: InputRecord['names'];
  let write: Writer<unknown> = writeValue;
  const optional = fields?.map(mayBeLeftOut) ?? [];
  return (out, at, record) => {
    if (record.names !== names) {
      names = record.names;
      write = names ? writerOf(planOfValues(names, optional, (values) => values)) : writeValue;
    }
    return write(out, at, record.value, 0);
  };
}

function firstOfEachKey(job: Job): Command {
  // All records have the same names, so their values alone tell them apart, and take less room.
  const write = recordWriter(job, tupleWriter);
  const add = keyAdder(new ByteTable());
  return (record) => (withWritten(write, record, add) ? record.echo() : undefined);
}

export function commandFor(job: Job): Command {
  const { command, int64, append } = job;
  if (command === 'dedupe') return firstOfEachKey(job);
  const write = recordWriter(job, objectWriter);
  const form: BytesConsumer<string | bigint> = int64 ? xxh64Signed : FORMS[command];
  const resultOf = (record: InputRecord) => String(withWritten(write, record, form));
  if (append === undefined) return resultOf;
  return (record) => record.echoWith(append, resultOf(record));
}
