// What `extra: 'ignore'` means, for defined keys and for templates.
import { classify, isKey } from '../canonical/classify.js';
import { TEXT_MEMBER } from '../canonical/key-marks.js';
import type { Members } from '../canonical/members.js';
import { fieldsOfKey } from '../canonical/stand-ins.js';
import { invalidArgument } from '../errors.js';

/** Checks the value of the option `extra`. */
export function ignoresExtra(extra: unknown): boolean {
  if (extra === undefined || extra === 'refuse' || extra === 'ignore') return extra === 'ignore';
  throw invalidArgument('extra', "'refuse' or 'ignore'", extra);
}

/** A field of any object or of a key. What every object inherits, such as `toString`, is no field. */
export function readField(row: object, name: string): unknown {
  const isKeyOrClone = isKey(row) || (TEXT_MEMBER in row && classify(row) === 'key');
  const fields = isKeyOrClone ? fieldsOfKey(row) : (row as Members);
  return name in Object.prototype && !Object.hasOwn(fields, name) ? undefined : fields[name];
}
