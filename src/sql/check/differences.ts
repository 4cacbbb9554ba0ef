// Says how the program's key of a row differs from the database's.
import { isPlainObject, type Members } from '../../canonical/members.js';
import { unlessRejected } from '../../errors.js';
import { canonicalize, parse } from '../../key/functions.js';

/** One way in which a row is wrong. Rows with the same `subject` share a line of the report. */
export interface Difference {
  /** The start of the line, which the count of rows follows. */
  readonly subject: string;
  /** What this row shows. */
  readonly example: string;
}

const SHOWN_CHARACTERS = 60;

/** Two texts, cut to the part in which they start to differ. */
function showBoth(ours: string, theirs: string): string {
  let same = 0;
  while (same < ours.length && ours[same] === theirs[same]) same++;
  const start = same < SHOWN_CHARACTERS ? 0 : same - SHOWN_CHARACTERS / 2;
  const end = start + SHOWN_CHARACTERS + 20;
  const show = (text: string) =>
    `${start > 0 ? '…' : ''}${text.slice(start, end)}${text.length > end ? '…' : ''}`;
  return `the program has ${show(ours)}, and the database has ${show(theirs)}.`;
}

/** The two texts are known to differ. */
export function differencesOf(ours: string, theirs: string): Difference[] {
  const [program, database] = [ours, theirs].map((text) => unlessRejected(() => parse(text)));
  const whole = { subject: 'The text of the key differs', example: showBoth(ours, theirs) };
  if (!isPlainObject(program) || !isPlainObject(database)) return [whole];
  const textAt = (key: Members, name: string) =>
    Object.hasOwn(key, name) ? canonicalize(key[name]) : 'no such field';
  const fields = Object.keys({ ...program, ...database }).flatMap((name) => {
    const [left, right] = [textAt(program, name), textAt(database, name)];
    return left === right
      ? []
      : { subject: `The field ${JSON.stringify(name)} differs`, example: showBoth(left, right) };
  });
  return fields.length > 0 ? fields : [whole];
}
