export const HELP = `Usage: canonkey COMMAND [VALUE...] [OPTIONS]

Makes and reads keys, and prints one result a line. A VALUE is JSON, or a token
for decode. With none, the records come from --file or standard input: JSON
Lines, JSON documents, one array of records, or CSV or TSV with a header.

Commands:
  encode      the token of each record
  decode      the canonical text in each token
  canonical   the canonical text of each record
  digest      the XXH64 of each record, as 16 hex digits
  sha256      the SHA-256 of each record, as 64 hex digits
  uuid        the UUID of each record, made from its SHA-256
  dedupe      the first record with each key, whole
  sql         the SQL expression that computes the key in a database

Options:
  -f, --file PATH       read this file, or - for standard input; may be repeated
      --fields A,B      make the key from these fields or columns; \\, is a
                        comma in a name
      --paths A.B,N=C.D make the key from nested fields; N= gives one a name
      --types A=T,B=T   read fields as string, int, number, bigint, boolean,
                        date, day or bytes; with int-or-null and so on, empty
                        is null
      --zone NAME       the zone of dates that name none: UTC, +01:00 or a
                        name such as Europe/Berlin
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
      --header-line N   line N is the header, and the lines above are a title
      --keep-empty      a row of empty cells is a record too
      --null TEXT       a cell with this text is null
      --delimiter CHAR  the character between cells, or tab; default: detected
      --quoting STYLE   double (default), backslash (mariadb, psql text) or none

For sql, beside --fields and --types:
      --paths N=COLUMN  read the field N from this column, or from TABLE.COLUMN
      --dialect NAME    postgres, mysql, mariadb, sqlite, duckdb, clickhouse or
                        spark
      --form NAME       json, token, sha256, uuid or digest

Examples:
  canonkey decode eyJpZCI6N30
  canonkey digest --int64 '{"id":7}'
  canonkey dedupe --fields email,day --file export.csv
  canonkey digest --fields id --types id=int --append key --file games.csv
  canonkey dedupe --paths user.id,event --keep-going --file app.log
  canonkey sql --dialect postgres --form uuid --fields org,id --types id=int

Exit code: 0 when done, 1 for a bad record or file, 2 for a wrong command line.
`;
