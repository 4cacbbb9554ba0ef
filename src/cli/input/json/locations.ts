// The locations in a JSON record that the options name.
import { RESERVED_NAME } from '../../../canonical/tags/tag.js';
import type { Path } from '../../../errors.js';
import type { Job, KeyField } from '../../job.js';

export interface Location {
  readonly field: KeyField;
  /** The member names and array indexes that lead to it. */
  readonly steps: readonly string[];
}

/** One location for each field, or two for a field that has two names. */
export function locationsOf({ namedFields }: Job): Location[] {
  return namedFields.flatMap((field) => {
    const { steps, otherName } = field;
    return (otherName === undefined ? [steps] : [steps, [otherName]]).map((one) => ({
      field,
      steps: one,
    }));
  });
}

/** Whether the value at `path` in a record's text may be the value at `steps`, or be inside it. */
export function isWithin(path: Path, steps: readonly string[]): boolean {
  // In the text, a name that looks like a tag may have one more "$" than it has in the value.
  return steps.every(
    (step, i) =>
      String(path[i]) === step ||
      (step[0] === '$' && RESERVED_NAME.test(step) && path[i] === `$${step}`),
  );
}

export function isAt(path: Path, steps: readonly string[]): boolean {
  return path.length === steps.length && isWithin(path, steps);
}
