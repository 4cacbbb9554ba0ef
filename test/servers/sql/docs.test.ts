import { fileURLToPath } from 'node:url';
import { test } from 'vitest';
import { pagesAbout, runExamples } from '../../support/examples.js';
import { useServers } from './servers.js';

const servers = useServers();

test.each(pagesAbout('sql'))('the examples of %s compile and give what they say', (page) =>
  runExamples(page, {
    folder: fileURLToPath(new URL('..', import.meta.url)),
    env: { DATABASE_URL: servers.postgres.url, MYSQL_URL: servers.mysql.url },
  }),
);
