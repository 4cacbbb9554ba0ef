// A field of --key that has a `column` is read under that name or under its own.
import { equals } from '../../canonical/equal.js';
import { KeyError } from '../../errors.js';
import { quoteName } from '../failure.js';
import type { KeyField } from '../job.js';

/** Throws unless the values that a record has under a field's two names are the same. */
export function checkSameValue({ name, steps }: KeyField, first: unknown, second: unknown): void {
  if (equals(first ?? null, second ?? null)) return;
  const message = `The record has different values in ${quoteName(steps[0])} and ${quoteName(name)}, which are one field of --key. Leave one of them out, or give the field another name.`;
  throw new KeyError('INVALID_FIELD', message);
}
