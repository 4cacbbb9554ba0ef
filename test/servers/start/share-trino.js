// Trino takes half a minute to start, so the files of a run share one. Vitest's main process starts
// it when the first file asks, and stops it when the run is over.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { freePort, HOST } from './ports.js';
import { startTrino } from './trino.js';

/** Vitest calls this before the run, and its result after the run. */
export async function setup() {
  let starting;
  const starter = createServer((request, response) => {
    starting ??= startTrino({ port: Number(request.url.slice(1)) });
    starting.then(
      ({ url }) => response.end(url),
      (error) => response.writeHead(500).end(error.message),
    );
  });
  await once(starter.listen(0, HOST), 'listening');
  process.env.CANONKEY_TRINO_STARTER = `http://${HOST}:${starter.address().port}`;
  return async () => {
    starter.close();
    // A file that asked has already failed with the reason why Trino did not start.
    const server = await starting?.catch(() => undefined);
    await server?.stop();
  };
}

/** For a test: the URL of the run's Trino. Pass it to `connectTrino`. */
export async function sharedTrino() {
  // Only a worker has ports of its own, so it offers one.
  const response = await fetch(`${process.env.CANONKEY_TRINO_STARTER}/${await freePort()}`);
  if (!response.ok) throw new Error(await response.text());
  return response.text();
}
