import { afterAll, beforeAll } from 'vitest';
import { harness } from '../../sql/expression/harness.js';
import { run } from '../start/process.js';

/** The harness of one session, which `connect` opens before the tests, within `timeout` ms. */
export function useSession(dialect, connect, timeout) {
  const held = {};
  beforeAll(async () => {
    held.session = await connect();
  }, timeout);
  afterAll(() => held.session?.close());
  return { ...harness(dialect, (sql, params) => held.session.query(sql, params)), held };
}

/** Runs a program that reads `input`. */
export function pipeInto(program, args, input) {
  const running = run(program, args);
  running.child.stdin.end(input);
  return running;
}
