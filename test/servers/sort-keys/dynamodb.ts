import { CreateTableCommand, DynamoDBClient, waitUntilTableExists } from '@aws-sdk/client-dynamodb';
import { startDynalite } from '../start/dynalite.js';

/** Starts dynalite with one table. `defer` is given what closes it. `env` configures a client. */
export async function startTable(defer, TableName, partition, sort) {
  const { url, stop } = await startDynalite();
  defer(stop);
  const client = new DynamoDBClient({
    endpoint: url,
    region: 'local',
    defaultsMode: 'standard',
    credentials: { accessKeyId: 'local', secretAccessKey: 'local' },
  });
  defer(() => client.destroy());
  await client.send(
    new CreateTableCommand({
      TableName,
      BillingMode: 'PAY_PER_REQUEST',
      AttributeDefinitions: [partition, sort].map((AttributeName) => ({
        AttributeName,
        AttributeType: 'S',
      })),
      KeySchema: [
        { AttributeName: partition, KeyType: 'HASH' },
        { AttributeName: sort, KeyType: 'RANGE' },
      ],
    }),
  );
  await waitUntilTableExists({ client, minDelay: 1, maxWaitTime: 60 }, { TableName });
  // With these, a client looks nowhere else for its settings.
  const env = {
    DYNAMODB_URL: url,
    AWS_REGION: 'local',
    AWS_ACCESS_KEY_ID: 'local',
    AWS_SECRET_ACCESS_KEY: 'local',
    AWS_PROFILE: '',
    AWS_DEFAULTS_MODE: 'standard',
    AWS_EC2_METADATA_DISABLED: 'true',
  };
  return { client, env };
}
