// Reads --zone, and finds the instant at which the clocks of a zone show a time.
import type { Zone } from '../../declaration/types/declared-type.js';
import { describe, describeSpelling, KeyError } from '../../errors.js';
import { Failure, misuse } from '../failure.js';

const DAY_MS = 86_400_000;
const OFFSET = /^([+-])([01]\d|2[0-3])(?::?([0-5]\d)(?::([0-5]\d))?)?$/;
/** Abbreviations that IANA lacks are refused, because Intl would read BST as Bangladesh's time. */
const ABBREVIATION = /^(?!UTC|UCT|GMT|[CEMW]ET|[EHM]ST|PRC|RO[CK])[a-z]{3}$/i;

/** The milliseconds in an offset such as `+05:30`. */
function readOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  if (!sign) return undefined;
  return (
    (sign === '-' ? -1000 : 1000) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds))
  );
}

function formatFor(timeZone: string): Intl.DateTimeFormat | undefined {
  if (ABBREVIATION.test(timeZone)) return undefined;
  try {
    return new Intl.DateTimeFormat('en-US', {
      timeZone,
      timeZoneName: 'longOffset',
      day: 'numeric',
    });
  } catch {
    return undefined;
  }
}

/** The offset of a zone at an instant, in milliseconds. */
function offsetIn(format: Intl.DateTimeFormat, instant: number): number {
  // The text ends in "GMT+01:00", or in a bare "GMT".
  const text = format.format(instant);
  const offset = text.endsWith('GMT') ? 0 : readOffset(text.split('GMT')[1] ?? '');
  if (offset !== undefined) return offset;
  const fix = 'Give --zone an offset such as +01:00, or export the times in UTC.';
  throw new Failure(
    `Cannot read the zone's offset, which Node gives as ${JSON.stringify(text)}. ${fix}`,
  );
}

export function readZone(name: string): Zone {
  const fixed = /^(UTC|Z)$/i.test(name) ? 0 : readOffset(name);
  if (fixed !== undefined) return (local) => local - fixed;
  const format = formatFor(name);
  if (!format) {
    const expected = 'UTC, an offset such as +01:00, or a name such as Europe/Berlin';
    throw misuse(`--zone must be ${expected}, got ${describe(name)}.`);
  }
  const offsetAt = (instant: number) => offsetIn(format, instant);
  return (local, text) => {
    // No offset is as long as a day, and no zone changes its clocks twice within two days.
    const before = offsetAt(local - DAY_MS);
    const after = offsetAt(local + DAY_MS);
    if (before === after) return local - before;
    const instants = [local - before, local - after].filter((one) => one + offsetAt(one) === local);
    if (instants.length === 1) return instants[0];
    const problem = `${instants.length > 0 ? 'comes twice' : 'does not exist'} in ${name}, as the clocks were changed.`;
    const fix = 'Write it with its offset, or export it in UTC.';
    throw new KeyError('INVALID_FIELD', `the time ${describeSpelling(text)} ${problem} ${fix}`);
  };
}
