import { once } from 'node:events';
import { promisify } from 'node:util';
import dynalite from 'dynalite';
import { HOST } from './ports.js';

/** Starts a DynamoDB look-alike in this process. It keeps its tables in memory. */
export async function startDynalite() {
  const server = dynalite({ createTableMs: 0 });
  server.listen(0, HOST);
  await once(server, 'listening');
  const stop = async () => {
    const closed = promisify(server.close.bind(server))();
    server.closeAllConnections();
    await closed;
  };
  return { url: `http://${HOST}:${server.address().port}`, stop };
}
