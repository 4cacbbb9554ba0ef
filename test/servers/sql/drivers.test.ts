import { describeDatabase } from '../../sql/suite/index.js';
import { sqliteFunctions } from '../../sql/suite/recipes.suite.js';
import { describeServers } from '../start/each-build.js';
import { connectMysql, connectPg, connectSqlite } from './drivers.js';
import { newDatabase } from './servers.js';

describeServers(['postgres'], (server) => {
  describeDatabase('pg', { dialect: 'postgres', connect: () => connectPg(server.url) });
});

describeServers(['mysql', 'mariadb'], (server) => {
  // On MariaDB, one of the two runs has the dialect 'mysql', which works there too.
  for (const [method, dialect] of Object.entries({ query: 'mysql', execute: server.dialect })) {
    describeDatabase(`mysql2 ${method} as '${dialect}'`, {
      dialect,
      roundsBigints: true,
      connect: async () => connectMysql(await newDatabase(server), method),
    });
  }
});

describeDatabase('better-sqlite3', {
  dialect: 'sqlite',
  roundsBigints: true,
  connect: () => connectSqlite(':memory:', sqliteFunctions),
});
