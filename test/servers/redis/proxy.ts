import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { freePort, HOST } from '../start/ports.js';

/**
 * Starts a TCP proxy in front of a test's server, to play a faulty network.
 *
 * - `hold(pattern)` stops delivering on the first connection that sends matching text. It resolves,
 *   when that happens, to a function that delivers all that was held.
 * - `delay(next)` holds each chunk, in either direction, for `next()` milliseconds. Chunks stay in order.
 * - `mute(way)` drops all `'commands'` or all `'replies'` from then on.
 * - `cut()` drops every connection and accepts no new one, until `restore()`.
 */
export async function startProxy(target) {
  const sockets = new Set();
  let trap = null;
  let nextDelay = null;
  let muted = null;
  const relay = (way, to) => {
    let delivered = Promise.resolve();
    return (chunk) => {
      if (muted === way) return;
      const due = nextDelay && sleep(nextDelay());
      delivered = delivered.then(() => due).then(() => to.write(chunk));
    };
  };
  const server = createServer((near) => {
    const far = connect(target.port, target.host);
    for (const socket of [near, far]) {
      sockets.add(socket.setNoDelay());
      socket.on('error', () => {});
      socket.on('close', () => [near, far].map((each) => each.destroy()));
    }
    far.on('data', relay('replies', near));
    near.on('data', (chunk) => {
      if (trap?.pattern.test(chunk.toString())) {
        far.cork();
        trap.caught(() => far.uncork());
        trap = null;
      }
    });
    near.on('data', relay('commands', far));
  });
  const port = await freePort();
  const listen = () => once(server.listen(port, HOST), 'listening');
  await listen();
  const cut = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(cut);
  return {
    host: HOST,
    port,
    url: `redis://${HOST}:${port}`,
    delay(next) {
      nextDelay = next;
    },
    mute(way) {
      muted = way;
    },
    cut,
    restore: listen,
    hold: (pattern) =>
      new Promise((caught) => {
        trap = { pattern, caught };
      }),
  };
}
