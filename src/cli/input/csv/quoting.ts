// Reads the escapes of a cell, and writes the cells that the command adds.
import { describe, KeyError } from '../../../errors.js';
import type { Quoting } from '../../job.js';

/**
 * What follows a backslash in the exports of PostgreSQL, MySQL and MariaDB, and what it stands for.
 * `SELECT … INTO OUTFILE` puts a real tab or line break there.
 */
const BACKSLASH_ESCAPES: Readonly<Record<string, string | undefined>> = {
  '\\': '\\',
  '\t': '\t',
  '\n': '\n',
  '\r': '\r',
  0: '\0',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const MAX_LOOSE_PARTS = 8192;
const ESCAPED_NULL = '\\N';

/** A spreadsheet runs a cell that starts with one of these, also in their full-width forms. */
const FORMULA_START = /^[=+\-@＝＋－＠]/;

export function startsFormula(cell: string): boolean {
  return FORMULA_START.test(cell);
}

export function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/**
 * Replaces each `mark` and the character after it. `String.replace` would hold an object for every
 * escape until the end, which takes many times the memory of the cell.
 */
function replaceEscapes(cell: string, mark: string, meaningOf: (next: string) => string): string {
  let at = cell.indexOf(mark);
  if (at < 0) return cell;
  let content = '';
  let parts: string[] = [];
  let start = 0;
  for (; at >= 0; at = cell.indexOf(mark, start)) {
    if (at > start) parts.push(cell.slice(start, at));
    parts.push(meaningOf(cell.charAt(at + 1)));
    start = at + 2;
    if (parts.length < MAX_LOOSE_PARTS) continue;
    content += parts.join('');
    parts = [];
  }
  return content + parts.join('') + cell.slice(start);
}

/** The content of a cell, from the text between its double quotes. */
export function unquoteCell(inside: string): string {
  return replaceEscapes(inside, '"', String);
}

function meaningAfterBackslash(next: string): string {
  const meaning = BACKSLASH_ESCAPES[next];
  if (meaning !== undefined) return meaning;
  const fix = 'If backslashes are plain text in this file, pass --quoting none.';
  throw new KeyError('INVALID_FIELD', `${describe(`\\${next}`)} is not an escape. ${fix}`);
}

/** The content of a cell that is written with backslash escapes. */
export function unescapeCell(cell: string): string | null {
  return cell === ESCAPED_NULL ? null : replaceEscapes(cell, '\\', meaningAfterBackslash);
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
