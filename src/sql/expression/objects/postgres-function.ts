// The function that writes the canonical text of a jsonb value. A generated column takes no
// subquery, so an expression alone cannot sort names.
//
// Users' databases keep it for years. A later release may change its body, but never its name, its
// parameters or a result. The text has no backslash, whose meaning depends on a setting, and nothing
// that a driver takes for a placeholder, so it has no `::`, `:=` or `%` either.
import { MAX_DEPTH } from '../../../canonical/limits.js';
import { utf16Order } from './utf16-order.js';

/** The bytes of "canonkey", as the id of an advisory lock. */
const LOCK = '7161126307368756601';

const LARGEST_DOUBLE = '1.7976931348623157e308';

/**
 * Sets `rounded` if `size` is not the shortest and closest spelling of a double. PostgreSQL's own
 * text of a double cannot tell: it depends on extra_float_digits, and is not always JavaScript's.
 *
 * `below` and `above` are the nearest numbers with fewer digits. `closer` is the neighbour with as
 * many digits, if it is nearer to the double's exact value, or as near and even. JavaScript would
 * write any of these three in place of `size`, if it reads back as the same double.
 */
const checkRounding = (): string => `DECLARE
          nearest float8 = CAST(size AS float8);
          bits bigint = CAST(CAST('x' || encode(float8send(nearest), 'hex') AS bit(64)) AS bigint);
          twos integer = greatest(bits >> 52, 1) - 1075;
          mantissa numeric = bits - (CAST(twos + 1074 AS bigint) << 52);
          exact numeric = CASE WHEN twos >= 0 THEN mantissa * power(2.0, twos)
            ELSE mantissa * power(5.0, -twos) * CAST('1e' || twos AS numeric) END;
          step numeric = CAST('1e' || (places - length(digits)) AS numeric);
          below numeric = trunc(size, length(digits) - places - 1);
          above numeric = below + 10 * step;
          excess numeric = 2 * abs(exact - size) - step;
          closer numeric = CASE WHEN excess > 0 OR excess = 0 AND mod(CAST(digits AS bigint), 2) = 1
            THEN size + sign(exact - size) * step END;
        BEGIN
          rounded = nearest IN (CAST(below AS float8), CAST(closer AS float8),
            CASE WHEN above <= ${LARGEST_DOUBLE} THEN CAST(above AS float8) END);
        END;`;

/** The number is ±0.`digits` × 10^`places`. A double keeps 15 digits, unless it is tiny. */
const writeNumber = (): string => `DECLARE
      size numeric = abs(CAST(item AS numeric));
      plain text = CAST(trim_scale(size) AS text);
      digits text = btrim(replace(plain, '.', ''), '0');
      places integer = CASE WHEN size >= 1 THEN length(split_part(plain, '.', 1))
        ELSE length(digits) + 2 - length(plain) END;
      rounded boolean = length(digits) > 17 OR size NOT BETWEEN 5e-324 AND ${LARGEST_DOUBLE};
    BEGIN
      IF size = 0 THEN
        RETURN '0';
      ELSIF NOT rounded AND (length(digits) > 15 OR size < 1e-307) THEN
        ${checkRounding()}
      END IF;
      IF rounded THEN
        RAISE numeric_value_out_of_range USING MESSAGE = 'canonkey: JavaScript would round the number '
          || left(CAST(item AS text), 40) || '. Store it as a string.';
      END IF;
      RETURN CASE WHEN CAST(item AS numeric) < 0 THEN '-' ELSE '' END
        || CASE WHEN places BETWEEN -5 AND 21 THEN plain
          ELSE rtrim(overlay(digits PLACING '.' FROM 2 FOR 0), '.')
            || CASE WHEN places > 0 THEN 'e+' ELSE 'e' END || (places - 1) END;
    END;`;

/** Numbers that jsonb writes as JavaScript does: up to 15 digits, up to 6 decimals, and no needless zero. */
const SHORT_NUMBER = '-*([0-9]{1,15}|[0-9]{1,9}[.][0-9]{0,5}[1-9])';

/**
 * Sets `members` for a short, flat object, such as labels. It sorts the pieces of jsonb's own text,
 * which takes less than half the time of a query over the pairs.
 *
 * In `{"a": "b", "c": 1}`, U+0001 replaces the `": ` after a name, and sorts before any character of
 * a name. U+0002 replaces the `, "` between pairs. The pattern then refuses an escape, a character
 * past U+FFFF, a string that was mistaken for a separator, and a value whose text may not be ours.
 * A tsvector sorts its words by their bytes with no query, and takes words of up to 2 kB.
 */
function sortFlatPairs(): string {
  return `marked = CAST(item AS text);
    IF octet_length(marked) < 2000 THEN
      marked = replace(replace(substr(left(marked, -1), 3), '": ', chr(1)), ', "', chr(2));
      IF marked || chr(2) ~ replace(
        '^(PLAIN' || chr(1) || '("PLAIN"|true|false|null|${SHORT_NUMBER})' || chr(2) || ')+$',
        'PLAIN', '[^"' || chr(1) || chr(2) || repeat(chr(92), 2) || chr(65536) || '-' || chr(1114111) || ']*'
      ) THEN
        pairs = tsvector_to_array(array_to_tsvector(string_to_array(marked, chr(2))));
        members = '"' || replace(array_to_string(pairs, ',"'), chr(1), '":');
        total = cardinality(pairs);
      END IF;
    END IF;`;
}

/** An item of at most this many bytes is too small for its copies to matter. */
const SMALL_BYTES = 8192;

/**
 * `depth` counts the levels of brackets around `item`.
 *
 * A call holds about four copies of its item while it calls itself for the children. For a long
 * string inside 120 objects, that would be 480 copies of the string. So an object or array that is
 * more than half of a large item gets no call. U+0001, which JSON text never holds, keeps its place
 * in `result`, and the next turn of the loop writes it. Small items have queries of their own,
 * because the search for such a child would slow them by a fifth.
 */
function body(self: string): string {
  // The text of a string in jsonb is already ours, which saves a call for each.
  const child = `CASE WHEN jsonb_typeof(value) = 'string' THEN CAST(value AS text)
          ELSE ${self}(value, depth + 1) END`;
  const isMost = "pg_column_size(value) > half AND jsonb_typeof(value) IN ('object', 'array')";
  const childOrMark = `CASE WHEN ${isMost} THEN chr(1) ELSE ${child} END`;
  // An empty path gives the item as it is in memory, and not as a table compressed it.
  const ifLarge = `IF pg_column_size(item) > ${SMALL_BYTES} THEN
      half = pg_column_size(jsonb_extract_path(item, VARIADIC '{}')) / 2;`;
  const pairs = (text: string): string => `string_agg(CAST(to_json(key) AS text) || ':' || ${text},
        ',' ORDER BY CASE WHEN octet_length(key) = length(key) THEN key
          ELSE ${utf16Order('key')} END COLLATE "C")`;
  const items = 'jsonb_array_elements(item) WITH ORDINALITY AS items (value, place)';
  return `DECLARE
  kind text = jsonb_typeof(item);
  marked text;
  pairs text[];
  members text;
  total bigint;
  half integer;
  most text;
  result text;
BEGIN LOOP
  IF kind = 'object' AND depth < ${MAX_DEPTH} THEN
    ${ifLarge}
      SELECT count(*), min(key) FILTER (WHERE ${isMost}), ${pairs(childOrMark)}
        INTO total, most, members FROM jsonb_each(item);
    ELSE
      ${sortFlatPairs()}
      IF members IS NULL THEN
        SELECT count(*), ${pairs(child)}
          INTO total, members FROM jsonb_each(item);
      END IF;
    END IF;
    IF total = 1 AND members ~ '^"[$]+:' THEN
      members = overlay(members PLACING '$' FROM 2 FOR 0);
    END IF;
    members = '{' || coalesce(members, '') || '}';
  ELSIF kind = 'number' THEN
    ${writeNumber()}
  ELSIF kind = 'array' AND depth < ${MAX_DEPTH} THEN
    ${ifLarge}
      SELECT min(place - 1) FILTER (WHERE ${isMost}), string_agg(${childOrMark}, ',' ORDER BY place)
        INTO most, members FROM ${items};
    ELSE
      SELECT string_agg(${child}, ',' ORDER BY place) INTO members FROM ${items};
    END IF;
    members = '[' || coalesce(members, '') || ']';
  ELSIF kind IN ('object', 'array') THEN
    RAISE program_limit_exceeded USING MESSAGE = 'canonkey: a key has at most ${MAX_DEPTH} levels of brackets';
  ELSE
    RETURN CAST(item AS text);
  END IF;
  IF most IS NULL THEN
    RETURN coalesce(replace(result, chr(1), members), members);
  END IF;
  result = coalesce(replace(result, chr(1), members), members);
  item = jsonb_extract_path(item, most);
  kind = jsonb_typeof(item);
  depth = depth + 1;
  members = NULL;
  most = NULL;
END LOOP; END`;
}

/**
 * `self` is the function's name with its schema. Two sessions that replace one function at the same
 * time would fail, as when several copies of an application start, so they take a lock first.
 */
export const createFunction = (self: string): string => `DO $create$ BEGIN
PERFORM pg_catalog.pg_advisory_xact_lock(${LOCK});
CREATE OR REPLACE FUNCTION ${self}(item pg_catalog.jsonb, depth integer) RETURNS pg_catalog.text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $body$
${body(self)}
$body$;
END $create$`;
