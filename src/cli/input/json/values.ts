// Reads the values in a JSON record that need more than the parser: integers that a number would
// round, and the fields that --types names.
import { parseValueInPart } from '../../../canonical/read/json.js';
import { RESERVED_NAME } from '../../../canonical/tags/tag.js';
import { tagged } from '../../../canonical/tags/tagged.js';
import { describe, KeyError, type Path, withPathPrefix } from '../../../errors.js';
import type { CellReader, Job, KeyField } from '../../job.js';

type Holder = Record<string | number, unknown>;

/** The digits of an integer, also if its JSON text has a fraction or an exponent. */
function digitsOf(literal: string): string {
  if (/^-?\d+$/.test(literal)) return literal;
  if (!Number.isFinite(Number(literal))) {
    throw new KeyError(
      'UNSAFE_INTEGER',
      `The number ${describe(literal)} is too large. Write it as a string.`,
    );
  }
  const [, sign, whole, fraction = '', exponent = 0] = /^(-?)(\d+)\.?(\d+)?e?(.+)?$/i.exec(
    literal,
  ) as string[];
  const length = whole.length + Number(exponent);
  return sign + (whole + fraction).padEnd(length, '0').slice(0, length).replace(/^0+/, '');
}

/** The fields that the options name. Without a list of them, `--types` names top-level members. */
export function namedFields({ fields, types }: Job): readonly KeyField[] {
  return fields ?? Array.from(types.keys(), (name) => ({ name, steps: [name] }));
}

/** Whether the value at `path` in a record's text may be, or be inside, the value of `field`. */
function isInField(path: Path, { steps }: KeyField): boolean {
  // In the text, a name that looks like a tag may have one more "$" than it has in the value.
  return steps.every((step, i) => String(path[i]) === step || path[i] === `$${step}`);
}

const isField = (path: Path, { steps }: KeyField) =>
  path.length === steps.length && steps.every((step, i) => String(path[i]) === step);

/** Inside a tag, a path in the text is not the path in the value. */
const isPlainPath = (path: Path) => !path.some((step) => RESERVED_NAME.test(String(step)));

function fixForInteger(path: Path, { fields }: Job): string {
  if (typeof path[0] !== 'string' || !isPlainPath(path)) return '';
  const own = fields?.find((field) => isField(path, field))?.name;
  const name = own ?? (path.length === 1 ? path[0] : undefined);
  if (name === undefined) {
    return ' Or name it in --paths, and give it the type string or bigint with --types.';
  }
  return ` Or pass --types ${name}=string or --types ${name}=bigint, whichever it is in your program.`;
}

/**
 * Returns the parser for a job's records. An integer that a number would round is an error, except
 * outside the key, in a field with a type, which gets its digits, and for `dedupe`.
 */
export function recordParser(job: Job): (text: string) => unknown {
  const { fields, types, command } = job;
  const typed = namedFields(job).filter(({ name }) => types.has(name));
  // dedupe prints no key, so any value can stand for such an integer, if no record can imitate it.
  const standIn = Math.random().toString(36);
  let exact: Path[] = [];

  function isAllowed(path: Path): boolean {
    if (fields && path.length > 0 && !fields.some((field) => isInField(path, field))) return true;
    const isExact = isPlainPath(path) && (command === 'dedupe' || hasType(path));
    if (isExact) exact.push([...path]);
    return isExact;
  }

  /** A value that is also a part of a field with no type has to be valid as it is. */
  function hasType(path: Path): boolean {
    const holders = fields?.filter((field) => isInField(path, field)) ?? [];
    return (
      typed.some((field) => isField(path, field)) && holders.every((one) => typed.includes(one))
    );
  }

  /** The parser has left the text of each integer in its place. */
  function withExactIntegers(record: unknown): unknown {
    const root: Holder = { record };
    for (const path of exact) {
      const steps = ['record', ...path];
      const last = steps.pop() as string | number;
      const holder = steps.reduce<Holder>((outer, step) => outer[step] as Holder, root);
      const digits = digitsOf(holder[last] as string);
      holder[last] = hasType(path) ? digits : tagged(standIn, digits);
    }
    return root.record;
  }

  return (text) => {
    if (exact.length > 0) exact = [];
    try {
      const record = parseValueInPart(text, isAllowed);
      return exact.length > 0 ? withExactIntegers(record) : record;
    } catch (error) {
      if (error instanceof KeyError && error.code === 'UNSAFE_INTEGER' && error.path) {
        error.message += fixForInteger(error.path, job);
      }
      throw error;
    }
  };
}

function textOf(value: unknown): string {
  if (typeof value === 'number') {
    return Number.isInteger(value) ? digitsOf(String(value)) : String(value);
  }
  if (typeof value !== 'object') return String(value);
  const message = `--types reads a string, number or boolean, got ${describe(value)}.`;
  throw new KeyError('INVALID_FIELD', message);
}

/** Reads a value as if its text were a cell of CSV. `null` stays `null`. */
export function typedValue(value: unknown, read: CellReader, { steps }: KeyField): unknown {
  return value === null ? null : withPathPrefix(steps, () => read(textOf(value)));
}
