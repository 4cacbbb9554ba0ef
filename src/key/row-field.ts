// What `extra: 'ignore'` means, for defined keys and for templates.
import { classify, isKey } from '../canonical/classify.js';
import { MARK_MEMBER, TEXT_MEMBER } from '../canonical/key-marks.js';
import type { Members } from '../canonical/members.js';
import { fieldsOfKey } from '../canonical/stand-ins.js';
import { invalidArgument } from '../errors.js';

/** Checks the value of the option `extra`. */
export function ignoresExtra(extra: unknown): boolean {
  if (extra === undefined || extra === 'refuse' || extra === 'ignore') return extra === 'ignore';
  throw invalidArgument('extra', "'refuse' or 'ignore'", extra);
}

/** The members of a CompositeKey. Asking the class would bring it, and its hashes, into a bundle. */
const KEY_MEMBER =
  /^(canonical|contains|digest(Bytes|Int64)?|encode|equals|get|has|hashCode|pick|sha256|shard|size|to(JSON|Object)|uuid|with(out)?)$/;

/**
 * Whether `row[name]` is either the field or `undefined`, for any row. That is not so for a name
 * that a key has as a member of its own or by inheritance, such as `size` or `constructor`.
 */
export function isDirectName(name: string): boolean {
  const isMark = name === TEXT_MEMBER || name === MARK_MEMBER;
  return !(isMark || name in Object.prototype || KEY_MEMBER.test(name));
}

/** A field of any object or of a key. What every object inherits, such as `toString`, is no field. */
export function fieldOfRow(row: object, name: string): unknown {
  const isKeyOrClone = isKey(row) || (TEXT_MEMBER in row && classify(row) === 'key');
  const fields = isKeyOrClone ? fieldsOfKey(row) : (row as Members);
  return name in Object.prototype && !Object.hasOwn(fields, name) ? undefined : fields[name];
}
