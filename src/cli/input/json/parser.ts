// Parses a JSON record, keeps the texts that its typed fields need, and decides what happens to the
// numbers that a double would round.
import type { Members } from '../../../canonical/members.js';
import {
  exactNumber,
  FIX_WITH_TAG,
  type JsonTexts,
  parseJson,
  withTagsRead,
} from '../../../canonical/read/json.js';
import { RESERVED_NAME } from '../../../canonical/tags/tag.js';
import { tagged } from '../../../canonical/tags/tagged.js';
import {
  changesInteger,
  isRoundedByDouble,
  type Numeral,
  readNumeral,
} from '../../../codec/numeral.js';
import { describe, KeyError, type Path } from '../../../errors.js';
import type { Job } from '../../job.js';
import { isAt, isWithin, type Location, locationsOf } from './locations.js';

/** Inside a tag, a path in the text is not the path in the value. */
const isPlainPath = (path: Path) => !path.some((step) => RESERVED_NAME.test(String(step)));
const canHaveType = (path: Path) => typeof path[0] === 'string' && isPlainPath(path);
const takesObjectText = ({ field }: Location) => field.reader?.type.fromJson === 'object text';

/** The name by which `--types` can give the value at `path` a type, if it has one. */
function nameForTypes(path: Path, { fields }: Job): string | undefined {
  const own = fields?.find(({ steps }) => isAt(path, steps))?.name;
  return own ?? (path.length === 1 ? String(path[0]) : undefined);
}

function fixForInteger(path: Path, job: Job): string {
  if (!canHaveType(path)) return FIX_WITH_TAG;
  const name = nameForTypes(path, job);
  return name === undefined
    ? `${FIX_WITH_TAG} Or name it in --paths, and give it the type string or bigint with --types.`
    : `${FIX_WITH_TAG} Or pass --types ${name}=string or --types ${name}=bigint, whichever it is in your program.`;
}

function fixForFraction(path: Path, job: Job): string {
  if (!canHaveType(path)) return 'To keep every digit, write the decimal as a string.';
  const name = nameForTypes(path, job);
  return name === undefined
    ? 'To keep every digit, name it and each other value of the key in --paths, and give it the type decimal with --types.'
    : `To keep every digit, pass --types ${name}=decimal. To hide this warning, pass --types ${name}=number.`;
}

function isRoundedFraction(literal: string): boolean {
  // A double holds any 15 digits, so a fraction that it rounds is longer, or has a negative exponent.
  if (literal.length <= 16 && literal.lastIndexOf('-') <= 0) return false;
  return isRoundedByDouble(literal) && (readNumeral(literal) as Numeral).exponent < 0;
}

/** The same text for every spelling of a number, unless its exponent is too long to compute with. */
function oneSpelling(literal: string): string {
  const { sign, digits, exponent } = readNumeral(literal) as Numeral;
  return Math.abs(exponent) < 2 ** 52 ? `${sign}${digits}e${exponent}` : literal;
}

export class RecordParser implements JsonTexts {
  readonly locations: readonly Location[];
  /** For each location that has a type, the text of the number or object there in the last record. */
  texts: (string | undefined)[] = [];
  /** The first fraction in the last record's key that a double has rounded. */
  rounding: KeyError | undefined;
  watchesRounding = true;
  readonly #job: Job;
  /** The locations that are read from the text of their object, and that share no value with another. */
  readonly #separateObjects: readonly Location[];
  /** The name of the tag of a long integer. It is random, so that no record has it. */
  readonly #standIn = Math.random().toString(36);

  constructor(job: Job) {
    const locations = locationsOf(job);
    const overlap = (a: Location, b: Location) =>
      isWithin(a.steps, b.steps) || isWithin(b.steps, a.steps);
    this.#job = job;
    this.locations = locations;
    this.#separateObjects = locations.filter(
      (one) =>
        takesObjectText(one) && locations.every((other) => other === one || !overlap(other, one)),
    );
  }

  parse(text: string): unknown {
    if (this.texts.length > 0) this.texts = [];
    this.rounding = undefined;
    return withTagsRead(parseJson(text, this), text);
  }

  /**
   * An integer that a double would round is an error only in a part of the key that has no type.
   * `dedupe` prints no key, so even there it can compare such an integer, as a tagged text.
   */
  number(literal: string, path: Path): unknown {
    const value = Number(literal);
    this.#keepText(literal, path, false);
    if (!changesInteger(literal, value)) {
      if (this.watchesRounding && isRoundedFraction(literal)) this.#noteRounding(literal, path);
      return value;
    }
    if (!this.#isUntyped(path)) {
      const isNamed = this.locations.some(({ steps }) => isAt(path, steps));
      // The key uses only the text of this number, or nothing of it. The value stays one that a key can hold.
      if (!isNamed) return literal;
      if (isPlainPath(path)) return Number.isFinite(value) ? value : 0;
    } else if (this.#job.command === 'dedupe' && isPlainPath(path)) {
      return tagged(this.#standIn, oneSpelling(literal));
    }
    return exactNumber(literal, path, fixForInteger(path, this.#job));
  }

  /** An object that is read from its text is emptied, so that no name in it is taken for a tag. */
  object(members: Members, text: string, path: Path): unknown {
    this.#keepText(text, path, true);
    return this.#separateObjects.some(({ steps }) => isAt(path, steps)) ? {} : members;
  }

  #keepText(text: string, path: Path, isObject: boolean): void {
    for (let i = 0; i < this.locations.length; i++) {
      const location = this.locations[i];
      const isWanted = isObject ? takesObjectText(location) : location.field.reader !== undefined;
      if (!isWanted || !isAt(path, location.steps)) continue;
      // Of two members "$:a" and "$$:a", neither is escaped, so the exact name is the right one.
      if (
        this.texts[i] === undefined ||
        location.steps.every((step, depth) => String(path[depth]) === step)
      ) {
        this.texts[i] = text;
      }
    }
  }

  /** Whether the value at `path` goes into the key as the parser reads it, with no type. */
  #isUntyped(path: Path): boolean {
    const holders = this.locations.filter(({ steps }) => isWithin(path, steps));
    return holders.length > 0
      ? holders.some(({ field }) => !field.reader)
      : !this.#job.fields || path.length === 0;
  }

  #noteRounding(literal: string, path: Path): void {
    if (this.rounding || !this.#isUntyped(path)) return;
    const problem = `the number ${describe(literal)} has more digits than a double holds, and is read as ${Number(literal)}.`;
    const message = `${problem} ${fixForFraction(path, this.#job)}`;
    this.rounding = new KeyError('INVALID_FIELD', message, { path: [...path] });
  }
}
