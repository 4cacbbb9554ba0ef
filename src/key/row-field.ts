// What `extra: 'ignore'` means, for defined keys and for templates.
import { isKey } from '../canonical/classify.js';
import type { Members } from '../canonical/members.js';
import { valueOfText } from '../canonical/read/value.js';
import { invalidArgument } from '../errors.js';

/** Checks the value of the option `extra`. */
export function ignoresExtra(extra: unknown): boolean {
  if (extra === undefined || extra === 'refuse' || extra === 'ignore') return extra === 'ignore';
  throw invalidArgument('extra', "'refuse' or 'ignore'", extra);
}

/** A field of any object or of a key. What every object inherits, such as `toString`, is no field. */
export function readField(row: object, name: string): unknown {
  const fields = (isKey(row) ? valueOfText(row.canonical) : row) as Members;
  return name in Object.prototype && !Object.hasOwn(fields, name) ? undefined : fields[name];
}
