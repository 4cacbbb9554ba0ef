import { startMysql } from './mysql.js';
import { buildNamed } from './programs.js';

/** Starts a throwaway MariaDB with an empty database, `test`. `settings` are options by name. */
export const startMariadb = (settings) => startMysql(settings, buildNamed('mariadb'));
