// Puts a spreadsheet's spelling of a text into the one that the field's type reads. Nothing is guessed
// from the data: a refusal names the option with which the text would be read.
import type { FieldReader } from '../../declaration/field-reader.js';
import { NOTATIONS } from '../../declaration/type-names.js';
import {
  describeSpelling,
  isInputError,
  KeyError,
  reasonOf,
  unlessRejected,
} from '../../errors.js';
import { DATE_ORDERS, type DateOrder, findDay, isRealDay, respellDay } from './days.js';
import { DECIMAL_MARKS, type DecimalMark, respellNumber } from './numbers.js';

/** What `--decimal` and `--date-order` say. */
export interface Notation {
  readonly decimal?: DecimalMark | undefined;
  readonly dateOrder?: DateOrder | undefined;
}

type Read = FieldReader['read'];

const MARK_NAMES = { ',': 'a comma', '.': 'a point' };
const ORDER_NAMES = { dmy: 'day', mdy: 'month' };
const YEAR_FIRST = /^\d{4}[/-]\d/;

const refusal = (message: string) => new KeyError('INVALID_FIELD', message);

/** Reads `respelt`. An error also shows `text`, which is what the file has, and adds `advise()`. */
function readAs(read: Read, text: string, respelt: string, advise: () => string): unknown {
  try {
    return read(respelt);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const origin =
      respelt === text.trim() || respelt === text
        ? ''
        : ` The input has ${describeSpelling(text)}.`;
    throw new KeyError(error.code, reasonOf(error) + origin + advise());
  }
}

function readNumber(read: Read, text: string, mark: DecimalMark | undefined): unknown {
  function advise(): string {
    const wouldRead = (other: DecimalMark) => {
      const respelt = other === mark ? undefined : respellNumber(text, other);
      return respelt !== undefined && unlessRejected(() => read(respelt)) !== undefined;
    };
    const fixes = DECIMAL_MARKS.filter(wouldRead);
    return fixes
      .map(
        (other) =>
          ` If the decimal mark is ${MARK_NAMES[other]}, pass --decimal ${other} to read it as ${respellNumber(text, other)?.slice(0, 40)}.`,
      )
      .join('');
  }
  const respelt = mark && /\d/.test(text) ? respellNumber(text, mark) : text;
  if (respelt !== undefined) return readAs(read, text, respelt, advise);
  const expected = `a number whose decimal mark is ${MARK_NAMES[mark as DecimalMark]}, and whose groups have three digits`;
  throw refusal(`expected ${expected}, got ${describeSpelling(text)}.${advise()}`);
}

function readTime(read: Read, text: string, order: DateOrder | undefined): unknown {
  function advise(): string {
    const wouldRead = (other: DateOrder) => {
      const day = other === order ? undefined : findDay(text, other);
      return day !== undefined && isRealDay(day);
    };
    // A day that is right as it is read was refused for its time.
    const fixes = day && isRealDay(day) ? [] : DATE_ORDERS.filter(wouldRead);
    return fixes
      .map((other) => ` If the ${ORDER_NAMES[other]} comes first, pass --date-order ${other}.`)
      .join('');
  }
  if (YEAR_FIRST.test(text)) return read(text);
  const day = findDay(text, order);
  if ((day ?? findDay(text, 'dmy'))?.year.length === 2) {
    throw refusal(
      `the year of ${describeSpelling(text)} has two digits, so its century is not known. Export it with four.`,
    );
  }
  return readAs(read, text, day ? respellDay(day) : text, advise);
}

/** The `read` of a field, for a cell or a JSON string. */
export function withNotation(
  { read, declared }: FieldReader,
  { decimal, dateOrder }: Notation,
): Read {
  const notation = NOTATIONS[declared.type];
  if (notation === undefined) return read;
  return (given) => {
    if (typeof given !== 'string') return read(given);
    return notation === 'number'
      ? readNumber(read, given, decimal)
      : readTime(read, given, dateOrder);
  };
}
