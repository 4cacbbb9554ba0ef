// With `autoResendUnfulfilledCommands` off, iovalkey and ioredis 5 forget the commands that were on a
// connection when it was lost. They neither send nor reject them, so a call would wait for ever.
import type { Send } from './send.js';

export interface Reconnecting {
  on(event: 'ready', listener: () => void): unknown;
  ping(): Promise<unknown>;
}

type Reject = (error: Error) => void;

/** The commands that await a reply, by client. A client has one listener, however often it is bound. */
const unansweredBy = /* @__PURE__ */ new WeakMap<Reconnecting, Set<Reject>>();

function watch(client: Reconnecting): Set<Reject> {
  const unanswered = new Set<Reject>();
  unansweredBy.set(client, unanswered);
  client.on('ready', async () => {
    const earlier = [...unanswered];
    // Replies come in order, so an earlier command that has none by then will never have one.
    await client.ping().catch(() => {});
    // The timer lets a command that did get its reply resolve first. Rejecting it then does nothing.
    setTimeout(() => {
      for (const reject of earlier) reject(new Error('The connection was lost'));
    });
  });
  return unanswered;
}

export function rejectingForgotten(client: Reconnecting, send: Send): Send {
  const unanswered = unansweredBy.get(client) ?? watch(client);
  return (head, keys, tail) => {
    let fail: Reject;
    return new Promise((resolve, reject) => {
      fail = reject;
      unanswered.add(fail);
      send(head, keys, tail).then(resolve, reject);
    }).finally(() => unanswered.delete(fail));
  };
}
