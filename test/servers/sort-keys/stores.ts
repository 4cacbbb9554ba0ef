// Each store holds groups of keys: `put(group, keys)`, and `find(group, key, ...query)` in its order.
import { BatchWriteItemCommand, QueryCommand } from '@aws-sdk/client-dynamodb';
import Database from 'better-sqlite3';
import { sortKey } from 'canonkey/template';
import { Redis } from 'ioredis';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { startSql } from '../start/each-build.js';
import { startRedis } from '../start/redis.js';
import { startTable } from './dynamodb.js';

const TableName = 'keys';
const MOST_ITEMS_A_BATCH = 25;

/** Binds keys and bounds as strings, which is safe on a UTF-8 connection. */
const asStrings = (key, dialect) => ({
  type: key.columnType(dialect),
  toDriver: (text) => text,
  fromDriver: (stored) => stored.toString(),
  range: key.range,
});

async function sqlStore(dialect, query, columnOf = (key) => key.column(dialect)) {
  const { type, toDriver, fromDriver } = columnOf(sortKey('%x%'), dialect);
  await query(`CREATE TABLE t (g integer, k ${type} NOT NULL, PRIMARY KEY (g, k))`, []);
  return {
    put: (group, keys) =>
      query(
        `INSERT INTO t VALUES ${keys.map(() => '(?, ?)')}`,
        keys.flatMap((key) => [group, toDriver(key)]),
      ),
    async find(group, key, ...asked) {
      const { gte, lt } = columnOf(key, dialect).range(...asked);
      const sql = 'SELECT k FROM t WHERE g = ? AND k >= ? AND k < ? ORDER BY k';
      return (await query(sql, [group, gte, lt])).map(({ k }) => fromDriver(k));
    },
  };
}

const mysqlStore = (options, columnOf) => async (defer, build) => {
  const { url, stop } = await startSql(build);
  defer(stop);
  const connection = await mysql.createConnection({ uri: url, ...options });
  defer(() => connection.end());
  const query = async (sql, values) => (await connection.execute(sql, values))[0];
  return sqlStore(build.kind, query, columnOf);
};

async function dynamoStore(defer) {
  const { client } = await startTable(defer, TableName, 'group', 'key');
  const query = async (condition) => {
    const { Items } = await client.send(new QueryCommand({ TableName, ...condition }));
    return Items.map(({ key }) => key.S);
  };
  return {
    async put(group, keys) {
      const requests = keys.map((S) => ({
        PutRequest: { Item: { group: { S: `${group}` }, key: { S } } },
      }));
      while (requests.length > 0) {
        const RequestItems = { [TableName]: requests.splice(0, MOST_ITEMS_A_BATCH) };
        await client.send(new BatchWriteItemCommand({ RequestItems }));
      }
    },
    async find(group, key, ...asked) {
      const schema = { partition: { group: { S: `${group}` } }, sort: 'key' };
      const condition = key.keyCondition(schema, ...asked);
      const { ':pk': pk, ':low': low, ':high': high } = condition.ExpressionAttributeValues;
      if (low.S <= high.S) return query(condition);
      // dynalite stores keys in UTF-8 order, but checks the ends of BETWEEN in UTF-16 order. Where
      // the two differ, each end is asked alone.
      const side = (operator, end) =>
        query({
          ...condition,
          KeyConditionExpression: `#pk = :pk AND #sk ${operator} :end`,
          ExpressionAttributeValues: { ':pk': pk, ':end': end },
        });
      const [from, upTo] = await Promise.all([side('>=', low), side('<=', high)]);
      return from.filter((text) => upTo.includes(text));
    },
  };
}

/** Each opens a store, and gives `defer` what closes it. A server's is given the build to start. */
export const stores = {
  dynamodb: dynamoStore,

  async postgres(defer, build) {
    const { url, stop } = await startSql(build);
    defer(stop);
    const client = new pg.Client(url);
    await client.connect();
    defer(() => client.end());
    return sqlStore('postgres', async (sql, values) => {
      let count = 0;
      const numbered = sql.replaceAll('?', () => `$${++count}`);
      return (await client.query(numbered, values)).rows;
    });
  },

  mysqlWithStrings: mysqlStore({}, asStrings),

  mysqlOnLatin1: mysqlStore({ charset: 'latin1_swedish_ci' }),

  sqlite(defer) {
    const database = new Database(':memory:');
    defer(() => database.close());
    return sqlStore('sqlite', (sql, values) => {
      const statement = database.prepare(sql);
      return statement.reader ? statement.all(values) : statement.run(values);
    });
  },

  async redis(defer, build) {
    const { url, stop } = await startRedis({}, build);
    defer(stop);
    const redis = new Redis(url);
    defer(() => redis.quit());
    return {
      put: (group, keys) => redis.zadd(group, ...keys.flatMap((key) => [0, key])),
      find: (group, key, ...asked) => redis.zrange(group, ...key.byLex(...asked), 'BYLEX'),
    };
  },
};
