// Reads the escapes of a cell, and writes the cells that the command adds.
import { describe, KeyError } from '../../../errors.js';
import type { Quoting } from '../../job.js';

/** The escapes that PostgreSQL's text format and the MySQL and MariaDB clients write. */
const BACKSLASH_ESCAPES: Readonly<Record<string, string>> = {
  '\\\\': '\\',
  '\\0': '\0',
  '\\b': '\b',
  '\\f': '\f',
  '\\n': '\n',
  '\\r': '\r',
  '\\t': '\t',
  '\\v': '\v',
};
const ESCAPED_NULL = '\\N';

/** A spreadsheet runs a cell that starts with one of these, also in their full-width forms. */
const FORMULA_START = /^[=+\-@＝＋－＠]/;

export function startsFormula(cell: string): boolean {
  return FORMULA_START.test(cell);
}

/** The content of a cell that is written with backslash escapes. */
export function unescapeCell(cell: string): string | null {
  if (cell === ESCAPED_NULL) return null;
  return cell.replace(/\\.?/gs, (written) => {
    if (Object.hasOwn(BACKSLASH_ESCAPES, written)) return BACKSLASH_ESCAPES[written];
    const fix = 'If backslashes are plain text in this file, pass --quoting none.';
    throw new KeyError('INVALID_FIELD', `${describe(written)} is not an escape. ${fix}`);
  });
}

/**
 * Writes a result, or the name of its column, as one cell. No result starts a formula: hex digits,
 * UUIDs and canonical text start with no such character, but for the minus sign of a plain number,
 * which is harmless. A token never starts with "-", as that would take a byte that UTF-8 lacks.
 */
export function writeCell(content: string, delimiter: string, quoting: Quoting): string {
  const breaksRow = content.includes(delimiter) || /[\r\n]/.test(content);
  if (quoting === 'double') {
    return breaksRow || content.includes('"') ? `"${content.replaceAll('"', '""')}"` : content;
  }
  // A spreadsheet would split this cell or take its quotes off, and might then find a formula.
  if (breaksRow || content.startsWith('"')) {
    const message = `${describe(content)} needs quotes to be one cell, and --quoting ${quoting} has none.`;
    throw new KeyError('INVALID_ARGUMENT', message);
  }
  return quoting === 'backslash' ? content.replaceAll('\\', '\\\\') : content;
}
