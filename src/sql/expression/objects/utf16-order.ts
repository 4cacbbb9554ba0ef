/**
 * For PostgreSQL and DuckDB: text whose UTF-8 sorts as the UTF-16 of `name` does, which has U+E000 to
 * U+FFFF last. Each of those gets U+10FFFF before it. A real U+10FFFF gets U+0001 after it, and so
 * stays ahead of them.
 */
export function utf16Order(name: string): string {
  const last = 'chr(1114111)';
  const marked = `replace(${name}, ${last}, ${last} || chr(1))`;
  const late = "'([' || chr(57344) || '-' || chr(65535) || '])'";
  return `regexp_replace(${marked}, ${late}, ${last} || chr(92) || '1', 'g')`;
}
