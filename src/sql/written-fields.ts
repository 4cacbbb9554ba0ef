import { hasToJson, isPlainObject } from '../canonical/members.js';
import { type BytesConsumer, withWritten, withWrittenText } from '../canonical/write/scratch.js';
import { writeRecord } from '../canonical/write/value.js';
import { canonicalOfFields } from '../key/fields.js';

/** Lends the bytes of a key, or of its fields, to `form`. No key or text is made on the way. */
export function withWrittenFields<Result>(fields: unknown, form: BytesConsumer<Result>): Result {
  return isPlainObject(fields) && !hasToJson(fields)
    ? withWritten(writeRecord, fields, form)
    : withWrittenText(canonicalOfFields(fields), form);
}
