// MariaDB takes the SQL of MySQL, except for the types `string`, `date` and `instant`.
import type { Engine, Guarded, WriterOptions } from '../engine.js';
import { escapeFixes, replaceEach } from '../syntax.js';
import { dateOfUtc, EPOCH, instantOfUtc, literal, mysql, quotedString } from './mysql.js';

function string(column: string, options: WriterOptions): Guarded {
  const { fits, text } = quotedString(column, options, (quoted) => {
    const fixed = replaceEach(quoted, escapeFixes(), literal);
    return `if(locate(${literal('\\u')}, ${quoted}), ${fixed}, ${quoted})`;
  });
  const { trimmed } = options;
  // In ORACLE mode, trim gives NULL in place of empty text.
  return { fits, text: trimmed ? `if(${trimmed} <=> NULL, ${literal('""')}, ${text})` : text };
}

/** A TIMESTAMP is read in the session's zone, so its seconds since 1970 are used instead. */
function inUtc(column: string): string {
  // No function gives a column's type. But among the types of time, only a TIMESTAMP column gives an
  // unsigned result in arithmetic, and a dynamic column records whether its value is unsigned. A
  // computed TIMESTAMP, such as coalesce(a, b), is signed, and so is taken for a DATETIME.
  const packed = (zero: string): string => `column_create(1, ${zero})`;
  const isTimestamp = `${packed(`${column} DIV 1000000000000000`)} = ${packed('CAST(0 AS unsigned)')}`;
  const instant = `timestampadd(MICROSECOND, CAST(unix_timestamp(${column}) * 1000000 AS signed), ${EPOCH})`;
  return `if(${isTimestamp}, ${instant}, ${column})`;
}

export const mariadb: Engine = /* @__PURE__ */ (() => ({
  ...mysql,
  values: {
    ...mysql.values,
    string,
    date: (column) => dateOfUtc(column, inUtc(column)),
    instant: (column, { digits }) => instantOfUtc(column, inUtc(column), digits),
  },
}))();
