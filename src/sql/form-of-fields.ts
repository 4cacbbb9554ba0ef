import { hasToJson, isPlainObject } from '../canonical/members.js';
import { type BytesConsumer, formOf, formOfText } from '../canonical/write/scratch.js';
import { writeRecord } from '../canonical/write/value.js';
import { canonicalOfFields } from '../key/fields.js';

/** The `form` of a key, or of its fields, for which no key or text is made on the way. */
export function formOfFields<Result>(fields: unknown, form: BytesConsumer<Result>): Result {
  return isPlainObject(fields) && !hasToJson(fields)
    ? formOf(writeRecord, fields, form)
    : formOfText(canonicalOfFields(fields), form);
}
