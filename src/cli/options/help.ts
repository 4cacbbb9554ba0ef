import { TYPE_NAMES } from '../../declaration/type-names.js';
import { EXPRESSION_DIALECTS } from '../../sql/expression/key-expression.js';

const INDENT = 24;
const WIDTH = 80;

/** An option's description, in lines that fit beside the names of the options. */
function wrapped(text: string): string {
  const line = new RegExp(`(.{1,${WIDTH - INDENT}})(?: |$)`, 'g');
  return text.replace(line, `$1\n${' '.repeat(INDENT)}`).trimEnd();
}

const listed = (names: readonly string[]) => `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;

const TYPES = `read fields as ${listed(TYPE_NAMES)}; with a type such as int-or-null, an empty cell is null`;

export const HELP = `Usage: canonkey COMMAND [VALUE...] [OPTIONS]

Makes and reads keys, and prints one result a line. A VALUE is JSON, or a token
for decode. If there is no VALUE, the records come from --file or standard
input, as JSON Lines, JSON documents, one JSON array, CSV or TSV.

Commands:
  encode      the token of each record
  decode      the canonical text in each token
  canonical   the canonical text of each record
  digest      the XXH64 of each record, as 16 hex digits
  sha256      the SHA-256 of each record, as 64 hex digits
  uuid        the UUID of each record, made from its SHA-256
  dedupe      the first record with each key, as it was written
  sql         the SQL expression that computes the key in a database

The key, which is the whole record by default:
      --fields A,B      make the key from these fields or columns; write a comma
                        in a name as \\,
      --paths A.B,N=C.D make the key from nested fields; N= gives a field the
                        name N in the key
      --types A=T,B=T   ${wrapped(TYPES)}
      --key FILE        take the fields and their types from a JSON file, which
                        holds the declaration that defineKey takes; --paths can
                        say where a declared field is
      --pairs NAME      the key is the JSON object in this one field or column
      --zone NAME       the zone of times that have no offset: UTC, +01:00 or a
                        name such as Europe/Berlin

Options:
  -f, --file PATH       read this file, or - for standard input; may be repeated
      --append NAME     print each record, with the result added as NAME
      --keep-going      report each bad record, go on, and exit with 1
      --encoding NAME   the encoding of the input, such as windows-1252
      --int64           digest: print the signed 64-bit integer, for a BIGINT
      --dotnet          decode: read tokens that a .NET program wrote
  -h, --help            print this text
  -v, --version         print the version

For JSON:
      --lines           each line is one record, even if it is an array
      --array           the input is one array, and its elements are the records

For CSV and TSV:
      --csv             the input is CSV or TSV; not needed for .csv and .tsv
      --header-line N   line N is the header, and the lines above are a title;
                        with 0, the file has no header, and its columns are
                        called column1, column2 and so on
      --keep-empty      a row of empty cells is a record too
      --null TEXT       a cell with this text is null
      --delimiter CHAR  the character between cells, or tab; default: detected
      --quoting STYLE   double (the default), none, or backslash for the text
                        exports of psql, mysql and mariadb

For sql:
      --dialect NAME    ${wrapped(listed(EXPRESSION_DIALECTS))}
      --form NAME       json, token, sha256, uuid or digest; or function, to
                        print the statement that creates the function which
                        PostgreSQL needs for --pairs and the type object
      --schema NAME     the PostgreSQL schema of that function; default: public
      --dbt NAME        print a dbt macro of this name; --dialect may then list
                        several engines, as in postgres,duckdb
      --paths N=COLUMN  read the field N from this column, or from TABLE.COLUMN

Examples:
  canonkey decode eyJpZCI6N30
  canonkey digest --int64 '{"id":7}'
  canonkey dedupe --fields email,day --file export.csv
  canonkey digest --fields id --types id=int --append key --file games.csv
  canonkey uuid --key sale.json --append key --file sales.csv
  canonkey dedupe --paths user.id,event --keep-going --file app.log
  canonkey sql --dialect postgres --form uuid --fields org,id --types id=int

Exit code: 0 when done, 1 for a bad record or file, 2 for a wrong command line.
`;
