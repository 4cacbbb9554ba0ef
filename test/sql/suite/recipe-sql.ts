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
      AS canonical FROM events`,
  },
  mysql: {
    upsert: 'INSERT INTO views (k, n) VALUES (?, 1) ON DUPLICATE KEY UPDATE n = n + 1',
    indexFields: `ALTER TABLE matches
      ADD season varbinary(768) AS (JSON_EXTRACT(CONVERT(k USING utf8mb4), '$.seasonId')) STORED,
      ADD INDEX (season)`,
    byFields: `SELECT k FROM matches
      WHERE season = CAST(JSON_EXTRACT(CONVERT(? USING utf8mb4), '$.seasonId') AS binary)`,
    readToken: `SELECT FROM_BASE64(
      RPAD(REPLACE(REPLACE(token, '-', '+'), '_', '/'), (LENGTH(token) + 3) DIV 4 * 4, '='))
      AS canonical FROM events`,
  },
  sqlite: {
    upsert: onConflict,
    indexFields: "CREATE INDEX matches_season ON matches (k -> '$.seasonId')",
    byFields: "SELECT k FROM matches WHERE k -> '$.seasonId' = ? -> '$.seasonId'",
    readToken: 'SELECT key_text(token) AS canonical FROM events',
  },
};
