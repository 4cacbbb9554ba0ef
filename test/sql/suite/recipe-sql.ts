// The statements of docs/guides/sql-recipes.md, by dialect.
const onConflict =
  'INSERT INTO views (k, n) VALUES (?, 1) ON CONFLICT (k) DO UPDATE SET n = views.n + 1';

export const recipeSql = {
  postgres: {
    upsert: onConflict,
    indexFields: 'CREATE INDEX matches_fields ON matches USING gin ((k::jsonb) jsonb_path_ops)',
    byFields: 'SELECT k FROM matches WHERE k::jsonb @> $1::text::jsonb',
    readToken: `SELECT convert_from(decode(
      rpad(translate(token, '-_', '+/'), (length(token) + 3) / 4 * 4, '='), 'base64'), 'UTF8')
      AS canonical FROM stored_keys`,
    hashes: `SELECT hex AS sha256, overlay(overlay(left(hex, 32) PLACING '8' FROM 13)
      PLACING substr('89ab89ab89ab89ab', strpos('0123456789abcdef', substr(hex, 17, 1)), 1) FROM 17
      )::uuid AS uuid
      FROM (SELECT encode(sha256(convert_to(canonical, 'UTF8')), 'hex') AS hex FROM stored_keys) AS h`,
  },
  mysql: {
    upsert: 'INSERT INTO views (k, n) VALUES (?, 1) ON DUPLICATE KEY UPDATE n = n + 1',
    indexFields: `ALTER TABLE matches
      ADD season varbinary(768) AS (JSON_EXTRACT(CONVERT(k USING utf8mb4), '$.seasonId')) STORED,
      ADD INDEX (season)`,
    byFields: 'SELECT k FROM matches WHERE season = ?',
    readToken: `SELECT FROM_BASE64(
      RPAD(REPLACE(REPLACE(token, '-', '+'), '_', '/'), (LENGTH(token) + 3) DIV 4 * 4, '='))
      AS canonical FROM stored_keys`,
    hashes: `SELECT hex AS sha256, CONCAT(SUBSTR(hex, 1, 8), '-', SUBSTR(hex, 9, 4), '-8', SUBSTR(hex, 14, 3), '-',
      SUBSTR('89ab89ab89ab89ab', INSTR('0123456789abcdef', SUBSTR(hex, 17, 1)), 1),
      SUBSTR(hex, 18, 3), '-', SUBSTR(hex, 21, 12)) AS uuid
      FROM (SELECT SHA2(canonical, 256) AS hex FROM stored_keys) AS h`,
  },
  sqlite: {
    upsert: onConflict,
    indexFields: "CREATE INDEX matches_season ON matches (k -> '$.seasonId')",
    byFields: "SELECT k FROM matches WHERE k -> '$.seasonId' = ?",
    readToken: 'SELECT key_text(token) AS canonical FROM stored_keys',
    hashes: 'SELECT key_sha256(canonical) AS sha256, key_uuid(canonical) AS uuid FROM stored_keys',
  },
};
