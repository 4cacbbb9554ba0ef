// An ordinary table has one key for each row: in the database, through each client, and in an export.
import { MikroORM, EntitySchema as MikroSchema } from '@mikro-orm/postgresql';
import { Binary, ObjectId, UUID } from 'bson';
import { defineKey } from 'canonkey';
import { checkKeys, keyExpression } from 'canonkey/sql';
import { drizzle } from 'drizzle-orm/node-postgres';
import * as core from 'drizzle-orm/pg-core';
import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { DataTypes, Sequelize } from 'sequelize';
import { DataSource, EntitySchema } from 'typeorm';
import { afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { canonkey, printed, save, shell } from '../../cli/command.js';
import { connectMysql, connectPg } from '../sql/drivers.js';
import { connectKnex, connectPostgresJs } from '../sql/tools.js';
import { describeServers } from '../start/each-build.js';
import { buildNamed } from '../start/programs.js';

const ROWS = 2000;
const ZONES = ['UTC', 'America/Sao_Paulo', 'Asia/Kathmandu'];
const FIELDS = {
  id: 'bigint',
  total: 'decimal',
  at: { type: 'instant', digits: 3 },
  country: { type: 'string', trim: true },
  email: { type: 'string', ignoreCase: 'ascii', optional: 'if-null' },
};
const Order = defineKey(FIELDS, { extra: 'ignore' });

afterEach(() => void vi.unstubAllEnvs());

const COUNTRIES = ["'DE'", "'USA'", "'F'", "''"];
const EMAILS = ["'Ann@Example.COM'", 'NULL', "'ΟΔΟΣ.İ@x'", "''", 'NULL'];
/** A third of the rows get their time from the column's default. The others go back before 1970. */
const VALUES = Array.from({ length: ROWS }, (_, n) => {
  const time = `${new Date(1.8e12 - n * 1_234_567_891).toISOString().slice(0, -1)}${n % 1000}`;
  const at = n % 3 === 0 ? 'DEFAULT' : `'${time}'`;
  return `(${9007199254740000n + BigInt(n)}, ${(n / 20).toFixed(2)}, ${at}, ${COUNTRIES[n % 4]}, ${EMAILS[n % 5]})`;
});
const INSERT = `INSERT INTO orders (id, total, at, country, email) VALUES ${VALUES}`;
const SELECT = 'SELECT * FROM orders';

function rowsOf(db) {
  onTestFinished(db.close);
  return db.query(SELECT, []);
}

const nullable = true;
/** Each ORM reads the table through its own model. */
const CLIENTS = {
  pg: (url) => rowsOf(connectPg(url)),
  'postgres.js': (url) => rowsOf(connectPostgresJs('postgres', url)),
  Knex: (url) => rowsOf(connectKnex('postgres', url)),
  Kysely(url) {
    const db = new Kysely({
      dialect: new PostgresDialect({ pool: new pg.Pool({ connectionString: url }) }),
    });
    onTestFinished(() => db.destroy());
    return db.selectFrom('orders').selectAll().execute();
  },
  Drizzle(url) {
    const db = drizzle(url);
    onTestFinished(() => db.$client.end());
    const orders = core.pgTable('orders', {
      id: core.bigint({ mode: 'bigint' }),
      total: core.numeric(),
      at: core.timestamp({ withTimezone: true }),
      country: core.char({ length: 3 }),
      email: core.text(),
      k: core.uuid(),
    });
    return db.select().from(orders);
  },
  Sequelize(url) {
    const db = new Sequelize(url, { logging: false });
    onTestFinished(() => db.close());
    const { BIGINT, DECIMAL, DATE, CHAR, TEXT, UUID: k } = DataTypes;
    const id = { type: BIGINT, primaryKey: true };
    return db
      .define(
        'order',
        { id, total: DECIMAL, at: DATE, country: CHAR, email: TEXT, k },
        { timestamps: false },
      )
      .findAll();
  },
  async TypeORM(url) {
    const columns = {
      id: { type: 'bigint', primary: true },
      total: { type: 'numeric' },
      at: { type: 'timestamptz' },
      country: { type: 'char' },
      email: { type: 'text', nullable },
      k: { type: 'uuid' },
    };
    const entity = new EntitySchema({ name: 'orders', columns });
    const source = await new DataSource({ type: 'postgres', url, entities: [entity] }).initialize();
    onTestFinished(() => source.destroy());
    return source.getRepository(entity).find();
  },
  async MikroORM(url) {
    const properties = {
      id: { type: 'bigint', primary: true },
      total: { type: 'decimal' },
      at: { type: 'datetime' },
      country: { type: 'character' },
      email: { type: 'text', nullable },
      k: { type: 'uuid' },
    };
    const entity = new MikroSchema({ name: 'Orders', properties });
    const orm = await MikroORM.init({ clientUrl: url, entities: [entity] });
    onTestFinished(() => orm.close());
    return orm.em.fork().findAll(entity);
  },
};

describeServers(
  ['postgres'],
  (server) => {
    beforeAll(async () => {
      const db = connectPg(server.url);
      await db.query(`CREATE TABLE orders (id bigint PRIMARY KEY, total numeric(10, 2),
        at timestamptz DEFAULT now(), country char(3), email text,
        k uuid GENERATED ALWAYS AS (${keyExpression('postgres', 'uuid', Order)}) STORED UNIQUE); ${INSERT}`);
      await db.close();
    });

    test.each(Object.keys(CLIENTS).flatMap((name) => ZONES.map((zone) => [name, zone])))(
      'through %s in %s',
      async (name, zone) => {
        vi.stubEnv('TZ', zone);
        expect(checkKeys(Order, await CLIENTS[name](server.url), 'k')).toBe(ROWS);
      },
    );

    test.each(ZONES)('in a CSV export from %s, with milliseconds and with every digit', (zone) => {
      const psql = `PGTZ=${zone} PGCLIENTENCODING=utf8 ${buildNamed(server.name).program('psql')} -XqAt ${server.url}`;
      shell(`${psql} -c "\\copy (${SELECT} ORDER BY id) TO 'f.csv' CSV HEADER"`);
      for (const fields of [FIELDS, { ...FIELDS, at: 'instant' }]) {
        const query = `SELECT ${keyExpression('postgres', 'uuid', fields)} FROM orders ORDER BY id`;
        const keys = shell(`${psql} -f ${save('keys.sql', query)}`)
          .stdout.trim()
          .split('\n');
        expect(keys).toHaveLength(ROWS);
        const key = save('key.json', JSON.stringify(fields));
        expect(canonkey(['uuid', '--key', key, '--file', 'f.csv'])).toEqual(printed(...keys));
      }
    });
  },
  { postgres: { timezone: 'Europe/Berlin' } },
);

describeServers(['mysql', 'mariadb'], (server) => {
  const Exact = defineKey({ ...FIELDS, at: { type: 'instant', zone: 'UTC' } }, { extra: 'ignore' });

  beforeAll(async () => {
    const db = connectMysql(server.url, 'query');
    await db.query(`CREATE TABLE orders (id bigint PRIMARY KEY, total decimal(10, 2),
      at datetime(6) DEFAULT now(6), country char(3), email varchar(50),
      k char(36) AS (${keyExpression(server.dialect, 'uuid', Exact)}) STORED UNIQUE) CHARACTER SET utf8mb4`);
    await db.query(INSERT);
    await db.close();
  });

  test.each(['query', 'execute'].flatMap((method) => ZONES.map((zone) => [method, zone])))(
    "through mysql2's %s in %s",
    async (method, zone) => {
      vi.stubEnv('TZ', zone);
      const db = connectMysql(server.url, method, { dateStrings: true, supportBigNumbers: true });
      expect(checkKeys(Exact, await rowsOf(db), 'k')).toBe(ROWS);
    },
  );
});

test("bson's ids are read as their text, and its Binary is not taken for hex", () => {
  const [id, uuid] = ['507f1f77bcf86cd799439011', '123e4567-e89b-12d3-a456-426614174000'];
  const Key = defineKey({ a: 'string', b: 'bytes', c: 'uuid' });
  const row = { a: new ObjectId(id), b: new ObjectId(id), c: new UUID(uuid) };
  expect(Key.uuid(row)).toBe(Key.uuid({ a: id, b: id, c: uuid }));
  expect(() => Key.uuid({ ...row, b: Binary.createFromBase64('abcd') })).toThrow(
    'At b: expected bytes',
  );
});
