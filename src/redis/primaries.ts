// The servers that a scan must visit.
import { KeyError } from '../errors.js';
import { type Connection, replyText, type Send } from './client.js';

export interface Primary {
  readonly send: Send;
  /** Changes when a SCAN cursor loses its meaning: at a restart, a failover or a move of slots. */
  readonly epoch: string;
}

type SlotRange = [
  first: unknown,
  last: unknown,
  owner: [host: unknown, port: unknown, id: unknown],
];

/** `''` where the account or the service does not allow INFO. */
async function infoOf(send: Send): Promise<string> {
  try {
    return replyText(await send(['info', 'server'])) ?? '';
  } catch (error) {
    if (/NOPERM|unknown command/.test((error as KeyError).message)) return '';
    throw error;
  }
}

const runIdOf = (info: string): string => /^run_id:(\w+)/m.exec(info)?.[1] ?? '';

async function onlyPrimary(send: Send): Promise<Primary> {
  const info = await infoOf(send);
  if (!/^(redis|server)_mode:cluster/m.test(info)) return { send, epoch: runIdOf(info) };
  const problem = 'The client talks to one node of a cluster, so a scan would miss keys.';
  throw new KeyError('INVALID_ARGUMENT', `${problem} Bind a cluster client.`);
}

export async function primariesOf({ send, nodes }: Connection): Promise<Primary[]> {
  if (!nodes) return [await onlyPrimary(send)];
  // A client that is still connecting knows no nodes until a first reply has come.
  await send(['ping']);
  const slotsByOwner = new Map<string | undefined, string[]>();
  for (const [first, last, [, , id]] of (await send(['cluster', 'slots'])) as SlotRange[]) {
    const owner = replyText(id);
    slotsByOwner.set(owner, [...(slotsByOwner.get(owner) ?? []), `${first}-${last}`]);
  }
  const primaries: Primary[] = [];
  for (const node of nodes()) {
    const id = replyText(await node(['cluster', 'myid']));
    const slots = slotsByOwner.get(id);
    if (!slots) continue;
    slotsByOwner.delete(id);
    primaries.push({ send: node, epoch: `${id} ${runIdOf(await infoOf(node))} ${slots.sort()}` });
  }
  if (slotsByOwner.size === 0) return primaries;
  const problem = `The client does not know ${slotsByOwner.size} of the cluster's primaries.`;
  throw new KeyError('STORE_FAILED', `${problem} Refresh its slots or reconnect, and call again.`);
}
