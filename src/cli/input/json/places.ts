// The places in a JSON record that the options name.
import type { FieldType, Job, KeyField } from '../../job.js';

export interface Place {
  readonly field: KeyField;
  /** The member names and array indexes that lead to it. */
  readonly steps: readonly string[];
  readonly type: FieldType | undefined;
}

/** Without a list of fields, `--types` names members at the top level. */
export function namedFields({ fields, types }: Job): readonly KeyField[] {
  return fields ?? Array.from(types.keys(), (name) => ({ name, steps: [name] }));
}

/** One place for each field, or two for a field that has two names. */
export function placesOf(job: Job): Place[] {
  return namedFields(job).flatMap((field) => {
    const { name, steps, otherName } = field;
    const place = { field, steps, type: job.types.get(name) };
    return otherName === undefined ? [place] : [place, { ...place, steps: [otherName] }];
  });
}
