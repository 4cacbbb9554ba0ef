// The names that sort keys import, until they use sql/dialects/ directly.
import { type Dialect, dialectColumns } from './sql/dialects/index.js';

export type { Dialect };

export function checkDialect(dialect: unknown): Dialect {
  dialectColumns(dialect);
  return dialect as Dialect;
}

const typesOf = (dialect: Dialect) => ({
  text: (maxBytes: number) => dialectColumns(dialect).textType(maxBytes).declared,
  mostBytes: dialectColumns(dialect).mostBytes,
});

export const COLUMN_TYPES = {
  sqlite: /* @__PURE__ */ typesOf('sqlite'),
  postgres: /* @__PURE__ */ typesOf('postgres'),
  mysql: /* @__PURE__ */ typesOf('mysql'),
};
