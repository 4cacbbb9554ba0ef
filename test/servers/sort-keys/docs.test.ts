import { fileURLToPath } from 'node:url';
import { onTestFinished, test } from 'vitest';
import { pagesAbout, runExamples } from '../../support/examples.js';
import { startDynalite } from '../start/dynalite.js';
import { startMariadb } from '../start/mariadb.js';

test.each(pagesAbout('sort-keys'))(
  'the examples of %s compile and give what they say',
  async (page) => {
    const { url, stop } = await startDynalite();
    onTestFinished(stop);
    const mariadb = await startMariadb();
    onTestFinished(mariadb.stop);
    await runExamples(page, {
      folder: fileURLToPath(new URL('..', import.meta.url)),
      env: { DYNAMODB_URL: url, MYSQL_URL: mariadb.url },
    });
  },
);
