// Reads a number as a spreadsheet writes it, once `--decimal` has named its decimal mark.
export const DECIMAL_MARKS = [',', '.'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** Spaces of four widths, and two apostrophes. */
const SEPARATORS = " \u00a0\u2009\u202f'\u2019";
const MINUS_SIGN = '\u2212';

/** One number has one separator, and its first group does not start with a zero. */
function patternOf(mark: DecimalMark, other: DecimalMark): RegExp {
  const grouped = `[1-9]\\d{0,2}([${other}${SEPARATORS}])\\d{3}(?:\\3\\d{3})*`;
  return new RegExp(
    `^([+${MINUS_SIGN}-]?)(?=[${mark}]?\\d)(${grouped}|\\d*)(?:[${mark}](\\d+))?(e[+-]?\\d+)?$`,
    'i',
  );
}

const PATTERNS = { ',': patternOf(',', '.'), '.': patternOf('.', ',') };

/** The number with a decimal point and no groups, or `undefined` if it is not one with this mark. */
export function respellNumber(text: string, mark: DecimalMark): string | undefined {
  const match = PATTERNS[mark].exec(text.trim());
  if (!match) return undefined;
  const [, sign, whole, separator, fraction, exponent = ''] = match;
  const digits = separator ? whole.replaceAll(separator, '') : whole;
  return `${sign === MINUS_SIGN ? '-' : sign}${digits}${fraction ? `.${fraction}` : ''}${exponent}`;
}
