// Ports for throwaway servers. Test files run side by side, and a server binds its port some time
// after the port was chosen. The system could give that port to another file meanwhile, so these
// are below the ports that the system chooses from, and each of vitest's workers has its own.
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { availableParallelism } from 'node:os';

export const HOST = '127.0.0.1';

/** `fetch` refuses some ports, of which the last is 10080. Linux chooses from 32768 on. */
const [FIRST_PORT, LAST_PORT] = [11_000, 32_000];

/** How many files of the server suite run at once. They often wait, so there is one more than cores. */
export const WORKERS = availableParallelism() + 1;

const portsEach = Math.floor((LAST_PORT - FIRST_PORT) / WORKERS);
const firstOwn = FIRST_PORT + (Number(process.env.VITEST_POOL_ID ?? 0) % WORKERS) * portsEach;
// Two runs on one machine have workers of the same number, so each starts at another place.
let next = randomInt(portsEach);

async function isFree(port) {
  const server = createServer().listen(port, HOST);
  try {
    await once(server, 'listening');
  } catch (error) {
    if (error.code === 'EADDRINUSE') return false;
    throw error;
  }
  await once(server.close(), 'close');
  return true;
}

export async function freePort() {
  for (let tries = 0; tries < portsEach; tries++) {
    const port = firstOwn + (next++ % portsEach);
    if (await isFree(port)) return port;
  }
  throw new Error(`No port from ${firstOwn} to ${firstOwn + portsEach - 1} is free.`);
}
