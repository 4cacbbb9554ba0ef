import { fileURLToPath } from 'node:url';
import { QueryCommand } from '@aws-sdk/client-dynamodb';
import { expect, onTestFinished, test } from 'vitest';
import { pagesAbout, runExamples } from '../../support/examples.js';
import { describeServers } from '../start/each-build.js';
import { startTable } from './dynamodb.js';

describeServers(['mysql', 'mariadb'], (server) => {
  test.each(pagesAbout('sort-keys'))(
    'the examples of %s compile and give what they say',
    async (page) => {
      const { client, env } = await startTable(onTestFinished, 'shop', 'pk', 'sk');
      await runExamples(page, {
        folder: fileURLToPath(new URL('..', import.meta.url)),
        env: { ...env, MYSQL_URL: server.url },
      });
      // The rows that the example stored do not fit in one reply, so it has followed the pages.
      const { Count } = await client.send(
        new QueryCommand({
          TableName: 'shop',
          KeyConditionExpression: 'pk = :pk',
          ExpressionAttributeValues: { ':pk': { S: 'customer#c1' } },
        }),
      );
      expect(Count).toBeGreaterThan(0);
      expect(Count).toBeLessThan(150);
    },
  );
});
