// Moves an old key to its new name, and deletes keys so that no move can bring them back.
//
// Within one server or slot, a move is one script. Across slots it takes several commands, and the
// key could be deleted between the read and the write. So the mover first sets a claim, which is a
// short-lived key in the new key's slot, and writes only if that claim is still there. Whoever
// deletes the old key deletes the claim next. The mover deletes the old key last, so that an
// interrupted move loses nothing.
import { findHashTag } from '../../template/internal.js';
import type { Binding } from '../binding.js';
import { type Connection, runScript, unlink } from '../client/connection.js';
import { isCrossSlot, isDenied } from '../client/failures.js';
import { replyText } from '../client/send.js';

export type MoveOutcome = 'moved' | 'superseded' | 'skipped' | 'gone';

const CLAIM_MS = 60_000;
const ATTEMPTS = 3;

const RENAME_SCRIPT = `
if redis.call('exists', KEYS[1]) == 0 then return 'gone' end
if redis.call('renamenx', KEYS[1], KEYS[2]) == 1 then return 'moved' end
redis.call('unlink', KEYS[1])
return 'superseded'`;

// Two jobs that move one key share its claim. If each replaced the other's claim, it could happen
// that neither ever writes.
const CLAIM_SCRIPT = `
redis.call('set', KEYS[1], ARGV[1], 'nx', 'px', ${CLAIM_MS})
return redis.call('get', KEYS[1])`;

const READ_SCRIPT = `return { redis.call('pttl', KEYS[1]), redis.call('dump', KEYS[1]) or '' }`;

const WRITE_SCRIPT = `
local outcome = 'superseded'
if redis.call('exists', KEYS[2]) == 0 then
  if redis.call('get', KEYS[1]) ~= ARGV[1] then return 'withdrawn' end
  redis.call('restore', KEYS[2], ARGV[2], ARGV[3])
  outcome = 'moved'
end
redis.call('unlink', KEYS[1])
return outcome`;

/** What PTTL answers for a key that has no TTL, and for one that does not exist. */
export const NO_TTL = -1;
const NO_KEY = -2;

function storedHashTag(stored: string): string | undefined {
  const place = findHashTag(stored);
  return place && stored.slice(place.start, place.end);
}

/** Names the claim for `key`, in the same slot. If its braces form no hash tag, there is none. */
function claimOf({ prefix }: Connection, key: string): string | undefined {
  const stored = prefix + key;
  if (storedHashTag(stored) !== undefined) return `${key}%!moving`;
  return /[{}]/.test(stored) ? undefined : `${key}%!moving{${stored}}`;
}

async function moveAcrossSlots(
  connection: Connection,
  from: string,
  to: string,
): Promise<MoveOutcome> {
  const { send } = connection;
  const claim = claimOf(connection, to);
  if (claim === undefined) return 'skipped';
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    // The token only has to differ from earlier tokens for this key. It is not a secret.
    const offered = `${Date.now()}:${Math.random()}`;
    const token = (await runScript(send, CLAIM_SCRIPT, [claim], [offered])) as Uint8Array;
    const [pttl, dump] = (await runScript(send, READ_SCRIPT, [from])) as [unknown, Uint8Array];
    const left = Number(pttl);
    if (left === NO_KEY || dump.length === 0) {
      await unlink(connection, [claim]);
      return 'gone';
    }
    // RESTORE takes a TTL of 0 to mean that the key never expires.
    const ttl = left === NO_TTL ? 0 : Math.max(left, 1);
    const outcome = replyText(
      await runScript(send, WRITE_SCRIPT, [claim, to], [token, `${ttl}`, dump]),
    );
    if (outcome === 'withdrawn') continue;
    await unlink(connection, [from]);
    return outcome as MoveOutcome;
  }
  return 'skipped';
}

export async function move(connection: Connection, from: string, to: string): Promise<MoveOutcome> {
  const { prefix, send, cluster } = connection;
  const [fromTag, toTag] = [from, to].map((key) => storedHashTag(prefix + key));
  if (!cluster || (fromTag !== undefined && fromTag === toTag)) {
    try {
      return replyText(await runScript(send, RENAME_SCRIPT, [from, to])) as MoveOutcome;
    } catch (error) {
      // Some services have slots behind a single address.
      if (!isCrossSlot(error)) throw error;
    }
  }
  return moveAcrossSlots(connection, from, to);
}

/**
 * Deletes the claims of these keys. It runs for a client that is no cluster client too, because a
 * service can have slots behind one address, and only a process that moves keys finds that out.
 */
async function withdrawClaims(connection: Connection, keys: readonly string[]): Promise<void> {
  const claims = keys.flatMap((key) => claimOf(connection, key) ?? []);
  try {
    await unlink(connection, claims);
  } catch (error) {
    // On a plain server there are no claims, and an account need not be allowed to name them.
    if (connection.cluster || !isDenied(error)) throw error;
  }
}

export async function deleteOld(binding: Binding, keys: readonly string[]): Promise<number> {
  const { connection, versions } = binding;
  const deleted = await unlink(connection, keys);
  const newKeys = keys.flatMap((key) => versions?.newKeyOf(key) ?? []);
  await withdrawClaims(connection, newKeys);
  return deleted;
}

/** Call this after {@link deleteOld}. In the other order, a key could move between the two calls. */
export async function deleteCurrent(binding: Binding, keys: readonly string[]): Promise<number> {
  const { connection, versions } = binding;
  if (versions) await withdrawClaims(connection, keys);
  return unlink(connection, keys);
}
