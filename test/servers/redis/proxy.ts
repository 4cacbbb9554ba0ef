import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { HOST } from '../start/process.js';

/**
 * Starts a TCP proxy in front of a test's server, to play a faulty network.
 *
 * - `hold(pattern)` stops delivering on the first connection that sends matching text. It resolves,
 *   when that happens, to a function that delivers all that was held.
 * - `cut()` drops every connection and accepts no new one, until `restore()`.
 */
export async function startProxy(target) {
  const sockets = new Set();
  let trap = null;
  const server = createServer((near) => {
    const far = connect(target.port, target.host);
    for (const socket of [near, far]) {
      sockets.add(socket);
      socket.on('error', () => {});
      socket.on('close', () => [near, far].map((each) => each.destroy()));
    }
    far.pipe(near);
    near.on('data', (chunk) => {
      if (trap?.pattern.test(chunk.toString())) {
        far.cork();
        trap.caught(() => far.uncork());
        trap = null;
      }
      far.write(chunk);
    });
  });
  await once(server.listen(0, HOST), 'listening');
  const { port } = server.address();
  const cut = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(cut);
  return {
    host: HOST,
    port,
    cut,
    restore: () => once(server.listen(port, HOST), 'listening'),
    hold: (pattern) =>
      new Promise((caught) => {
        trap = { pattern, caught };
      }),
  };
}
