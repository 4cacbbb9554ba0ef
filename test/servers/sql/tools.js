// Query builders, ORMs and further drivers, each behind `{ query(sql, params), close() }`, with the
// `placeholders` that it takes. Each has the option that it needs to read a 64-bit integer.
import { createClient } from '@libsql/client';
import { MikroORM } from '@mikro-orm/postgresql';
import { sql as drizzleSql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import knex from 'knex';
import postgres from 'postgres';
import { QueryTypes, Sequelize } from 'sequelize';
import { DataSource } from 'typeorm';
import { familyOf } from '../../sql/suite/database.js';
import { EXACT_MYSQL } from './drivers.js';

export function connectKnex(dialect, url, options) {
  const [config, rowsOf] = {
    postgres: [{ client: 'pg', connection: url }, (result) => result.rows],
    mysql: [{ client: 'mysql2', connection: { uri: url, ...EXACT_MYSQL } }, (result) => result[0]],
    sqlite: [
      {
        client: 'better-sqlite3',
        connection: { filename: ':memory:', options: { safeIntegers: true } },
        useNullAsDefault: true,
      },
      (result) => result,
    ],
  }[familyOf({ dialect })];
  const db = knex({ ...config, ...options });
  const query = async (sql, params) => rowsOf(await db.raw(sql, params));
  return { placeholders: '?', query, close: () => db.destroy() };
}

export async function connectMikroOrm(_, url) {
  const discovery = { warnWhenNoEntities: false };
  const orm = await MikroORM.init({ clientUrl: url, entities: [], discovery });
  const query = (sql, params) => orm.em.execute(sql, params);
  return { placeholders: '?', query, close: () => orm.close() };
}

export function connectSequelize(dialect, url) {
  const dialectOptions = dialect === 'postgres' ? {} : EXACT_MYSQL;
  const db = new Sequelize(url, { logging: false, dialectOptions });
  const query = async (sql, bind) => (await db.query(sql, { bind, type: QueryTypes.RAW }))[0];
  return { placeholders: '$1', query, close: () => db.close() };
}

export async function connectTypeOrm(dialect, url) {
  const source = await new DataSource({ type: dialect, url }).initialize();
  return { query: (sql, params) => source.query(sql, params), close: () => source.destroy() };
}

export function connectDrizzle(_, url) {
  const db = drizzle(url);
  const query = async (text, params) => {
    const pieces = text.split('?').flatMap((piece, index) => {
      const raw = drizzleSql.raw(piece);
      return index === 0 ? [raw] : [drizzleSql.param(params[index - 1]), raw];
    });
    return (await db.execute(drizzleSql.join(pieces))).rows;
  };
  return { placeholders: '?', query, close: () => db.$client.end() };
}

export function connectPostgresJs(_, url) {
  const db = postgres(url, { onnotice() {} });
  return { query: (sql, params) => db.unsafe(sql, params), close: () => db.end() };
}

export function connectLibsql() {
  const db = createClient({ url: ':memory:', intMode: 'bigint' });
  const query = async (sql, args) => (await db.execute({ sql, args })).rows;
  return { query, close: () => db.close() };
}
