import { hasToJson, isPlainObject } from '../canonical/members.js';
import { type BytesConsumer, withWritten, withWrittenText } from '../canonical/write/scratch.js';
import { writeRecord } from '../canonical/write/value.js';
import { canonicalOfFields } from '../key/fields.js';

/**
 * Writes the canonical bytes of a key, or of an object of fields, and calls `form` with them. The
 * bytes are valid only during that call. For a plain object, this makes no CompositeKey or string.
 */
export function withWrittenFields<Result>(fields: unknown, form: BytesConsumer<Result>): Result {
  return isPlainObject(fields) && !hasToJson(fields)
    ? withWritten(writeRecord, fields, form)
    : withWrittenText(canonicalOfFields(fields), form);
}
