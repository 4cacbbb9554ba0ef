// An event loop with a clock of its own, and each kind of client on a network with given delays.
// The fake timers of a test runner cannot play a loop that is blocked.
import { vi } from 'vitest';

const PHASES = ['timers', 'sockets', 'immediates'];
const MAX_TURNS = 100_000;
const microtasksDone = () => new Promise((resolve) => process.nextTick(resolve));

/** Runs `start(loop)` and then all that it has scheduled. Blocking the loop is `loop.now += ms`. */
export async function simulate(start) {
  const tasks = new Set();
  const loop = {
    now: 0,
    at(time, run, phase = 'sockets') {
      const task = { time, run, phase };
      tasks.add(task);
      return task;
    },
    sleep: (ms) => new Promise((resolve) => loop.at(loop.now + ms, resolve)),
  };
  const setTimer = (run, ms = 1) => loop.at(loop.now + Math.max(ms, 1), run, 'timers');
  vi.stubGlobal('setTimeout', setTimer);
  vi.stubGlobal('setInterval', (run, every) => Object.assign(setTimer(run, every), { every }));
  for (const name of ['clearTimeout', 'clearInterval']) {
    vi.stubGlobal(name, (task) => tasks.delete(task));
  }
  try {
    start(loop);
    await microtasksDone();
    for (let turn = 0; tasks.size > 0; turn++) {
      if (turn === MAX_TURNS) throw new Error('A timer runs for ever');
      loop.now = Math.max(loop.now, Math.min(...[...tasks].map(({ time }) => time)));
      for (const phase of PHASES) {
        const due = [...tasks].filter((task) => task.phase === phase && task.time <= loop.now);
        for (const task of due.sort((a, b) => a.time - b.time)) {
          if (!tasks.has(task)) continue;
          // As in Node, an interval does not make up for the ticks that it has missed.
          if (task.every) task.time = loop.now + task.every;
          else tasks.delete(task);
          task.run();
          await microtasksDone();
        }
      }
    }
  } finally {
    vi.unstubAllGlobals();
  }
}

/** How each kind of client sends. A trip may pass others only where the kind allows it. */
export const KINDS = {
  'ioredis, which writes at once': {},
  'node-redis, which writes after the current task': { defers: true },
  'ioredis with automatic pipelining': { defers: true, oneBatch: true },
  'a pool': { defers: true, passes: () => true },
  'a cluster client that retries': { isCluster: true, passes: (trip) => trip.isRetried },
};

/**
 * Makes a client whose commands take the `trips` in turn, again and again. A trip has the
 * milliseconds `there` and `back`, and may have `lost: 'there'` or `lost: 'back'`.
 */
export function simulatedClient(loop, server, kind, trips) {
  const { defers, oneBatch, isCluster, passes } = KINDS[kind];
  const queue = [];
  const last = { there: 0, back: 0 };
  let [sent, inFlight] = [0, 0];

  function travel(trip, way, arrive) {
    let time = loop.now + trip[way];
    if (!passes?.(trip)) time = last[way] = Math.max(time, last[way]);
    loop.at(time, arrive);
  }

  function flush() {
    if (oneBatch && inFlight > 0) return;
    for (const { words, resolve, reject } of queue.splice(0)) {
      const trip = trips[sent++ % trips.length];
      inFlight++;
      travel(trip, 'there', () => {
        const reply = trip.lost === 'there' ? undefined : server.run(words);
        travel(trip, 'back', () => {
          if (trip.lost) reject(new Error('Connection lost'));
          else resolve(reply);
          if (--inFlight === 0 && oneBatch) flush();
        });
      });
    }
  }

  const send = (words) =>
    new Promise((resolve, reject) => {
      queue.push({ words, resolve, reject });
      if (defers) loop.at(loop.now, flush, 'immediates');
      else flush();
    });
  const client = { sendCommand: send, withTypeMapping() {} };
  if (isCluster)
    return { ...client, masters: [], sendCommand: (_key, _read, words) => send(words) };
  return passes ? client : { ...client, isPubSubActive: false };
}
