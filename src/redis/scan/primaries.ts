// Finds the servers that a scan must visit, and what shows that their keys have moved.
import { KeyError } from '../../errors.js';
import type { ClusterNode } from '../client/adapters.js';
import type { Connection } from '../client/connection.js';
import { isDenied, isRejected } from '../client/failures.js';
import { replyText, type Send } from '../client/send.js';

export interface Primary {
  readonly send: Send;
  /** Changes when a SCAN cursor loses its meaning: at a restart, a failover or a move of keys. */
  readonly epoch: string;
  /** A slot whose keys are moving to or from this server. Keys move before the slot's owner does. */
  readonly movingSlot?: string | undefined;
}

/** One row of the reply to CLUSTER SLOTS. */
type SlotRange = [
  first: unknown,
  last: unknown,
  owner: [host: unknown, port: unknown, id: unknown],
];

/** What one node says about the cluster. What it says of other nodes' slots may be out of date. */
interface NodeReport {
  readonly id: string | undefined;
  /** The ids of all the nodes that have slots. */
  readonly owners: readonly (string | undefined)[];
  /** This is `undefined` if the node has no slots. */
  readonly primary: Primary | undefined;
}

// A line of CLUSTER NODES is: id, address, flags, primary, two times, config epoch, link, slots.
const OWN_LINE = /^(\S+) \S+ \S*myself\S* \S+ \S+ \S+ (.*)/m;
// Among those slots, "[7->-id]" is leaving the node and "[7-<-id]" is arriving.
const MOVING_SLOT = /\[(\d+)-[<>]-/;

/** Gives `''` if the account or the service does not allow the command. */
async function askIfAllowed(send: Send, ...head: [string, string]): Promise<string> {
  try {
    return replyText(await send(head)) ?? '';
  } catch (error) {
    if (isDenied(error)) return '';
    throw error;
  }
}

const runIdOf = (info: string): string => /^run_id:(\w+)/m.exec(info)?.[1] ?? '';

async function reportOf({ send, address }: ClusterNode): Promise<NodeReport> {
  const [ranges, nodes, server, commands] = await Promise.all([
    send(['cluster', 'slots']) as Promise<SlotRange[]>,
    askIfAllowed(send, 'cluster', 'nodes'),
    askIfAllowed(send, 'info', 'server'),
    askIfAllowed(send, 'info', 'commandstats'),
  ]);
  const owners = ranges.map(([, , owner]) => replyText(owner[2]));
  // The config epoch in `state` shows a slot that has left and come back.
  const [, listedId, state = ''] = OWN_LINE.exec(nodes) ?? [];
  // NODES and MYID may both be denied. Finding the node by its address is the last resort, because
  // a client behind NAT may know the node by another address than the cluster does.
  const id =
    listedId ||
    (await askIfAllowed(send, 'cluster', 'myid')) ||
    owners[ranges.findIndex(([, , [host, port]]) => `${replyText(host)}:${port}` === address)];
  const slots = ranges.flatMap(([first, last], at) =>
    owners[at] === id ? `${first}-${last}` : [],
  );
  // Each key that moves in is one RESTORE-ASKING, so the count shows a move that was rolled back.
  const arrivals = /^cmdstat_restore-asking:calls=(\d+)/m.exec(commands)?.[1];
  const epoch = [id, runIdOf(server), slots.sort(), state, arrivals].join(' ');
  const movingSlot = MOVING_SLOT.exec(state)?.[1];
  return { id, owners, primary: slots.length > 0 ? { send, epoch, movingSlot } : undefined };
}

/** Gives the primaries among these nodes, and the number of primaries that are not among them. */
async function surveyNodes(nodes: readonly ClusterNode[]) {
  const reports = await Promise.all(nodes.map(reportOf));
  const missing = new Set(reports.flatMap(({ owners }) => owners));
  // A node that the client knows by two addresses is scanned once.
  const primaries = reports.flatMap(({ id, primary }) =>
    missing.delete(id) && primary ? [primary] : [],
  );
  const isComplete = missing.size === 0 && primaries.length > 0;
  return { primaries, missing: missing.size, isComplete };
}

async function behindOneAddress(send: Send): Promise<Primary[]> {
  const info = await askIfAllowed(send, 'info', 'server');
  const isClusterMode = /^(redis|server)_mode:cluster/m.test(info);
  const alone = [{ send, epoch: runIdOf(info) }];
  if (info !== '' && !isClusterMode) return alone;
  try {
    const { primaries, isComplete } = await surveyNodes([{ send }]);
    if (isComplete) return primaries;
  } catch (error) {
    // A server that is no cluster answers CLUSTER with a plain ERR.
    if (!isDenied(error) && !isRejected(error)) throw error;
    if (!isClusterMode) return alone;
  }
  const problem = 'The client talks to one node of a cluster, so a scan would miss keys.';
  throw new KeyError('INVALID_ARGUMENT', `${problem} Bind a cluster client.`);
}

export async function primariesOf({ send, cluster }: Connection): Promise<Primary[]> {
  if (!cluster) return behindOneAddress(send);
  // A client that is still connecting knows no nodes until a first reply has come.
  await send(['ping']);
  let found = await surveyNodes(cluster.nodes());
  if (!found.isComplete) {
    // Left to itself, a client learns of a new primary only when a command is redirected there.
    await cluster.refresh();
    found = await surveyNodes(cluster.nodes());
  }
  if (found.isComplete) return found.primaries;
  const problem = `The client does not know ${found.missing || 'any'} of the cluster's primaries.`;
  throw new KeyError('STORE_FAILED', `${problem} Refresh its slots or reconnect, and call again.`);
}
