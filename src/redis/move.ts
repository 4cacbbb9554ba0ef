// Moves an old key to its new name, and deletes keys so that no move can bring them back.
//
// Within one server or slot a move is one script. Across slots it takes steps, and a deletion could
// fall between the read and the write. So the mover first sets a claim in the new key's slot, and
// writes only if that claim still stands; whoever deletes the old key then deletes the claim. The
// old key goes last, so that a move that is cut off loses nothing.
import { findHashTag } from '../template/internal.js';
import { type Connection, textOf, unlink } from './client.js';
import type { Context } from './context.js';

export type Outcome = 'moved' | 'superseded' | 'skipped' | 'gone';

const CLAIM_MS = 60_000;
const ATTEMPTS = 3;

const RENAME = `
if redis.call('exists', KEYS[1]) == 0 then return 'gone' end
if redis.call('renamenx', KEYS[1], KEYS[2]) == 1 then return 'moved' end
redis.call('unlink', KEYS[1])
return 'superseded'`;

// Two jobs share a claim: if each replaced the other's, neither might ever write.
const CLAIM = `
redis.call('set', KEYS[1], ARGV[1], 'nx', 'px', ${CLAIM_MS})
return redis.call('get', KEYS[1])`;

const READ = `return { redis.call('pttl', KEYS[1]), redis.call('dump', KEYS[1]) or '' }`;

const WRITE = `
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

function hashTagOf(stored: string): string | undefined {
  const place = findHashTag(stored);
  return place && stored.slice(place.start, place.end);
}

/** A key in the slot of `key`. Stray braces leave no way to name one. */
function claimOf({ prefix }: Connection, key: string): string | undefined {
  const stored = prefix + key;
  if (hashTagOf(stored) !== undefined) return `${key}%!moving`;
  return /[{}]/.test(stored) ? undefined : `${key}%!moving{${stored}}`;
}

const run = (
  { send }: Connection,
  script: string,
  keys: readonly string[],
  words?: readonly (string | Uint8Array)[],
): Promise<unknown> => send(['eval', script, `${keys.length}`], keys, words);

async function moveAcrossSlots(connection: Connection, from: string, to: string): Promise<Outcome> {
  const claim = claimOf(connection, to);
  if (claim === undefined) return 'skipped';
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    // The token only has to differ from earlier tokens for this key. It is not a secret.
    const offered = `${Date.now()}:${Math.random()}`;
    const token = (await run(connection, CLAIM, [claim], [offered])) as Uint8Array;
    const [pttl, dump] = (await run(connection, READ, [from])) as [unknown, Uint8Array];
    const left = Number(pttl);
    if (left === NO_KEY || dump.length === 0) {
      await unlink(connection, [claim]);
      return 'gone';
    }
    // To RESTORE, 0 means for ever.
    const ttl = left === NO_TTL ? 0 : Math.max(left, 1);
    const outcome = textOf(await run(connection, WRITE, [claim, to], [token, `${ttl}`, dump]));
    if (outcome === 'withdrawn') continue;
    await unlink(connection, [from]);
    return outcome as Outcome;
  }
  return 'skipped';
}

export async function move(connection: Connection, from: string, to: string): Promise<Outcome> {
  const [fromTag, toTag] = [from, to].map((key) => hashTagOf(connection.prefix + key));
  const isOneSlot = !connection.nodes || (fromTag !== undefined && fromTag === toTag);
  if (!isOneSlot) return moveAcrossSlots(connection, from, to);
  return textOf(await run(connection, RENAME, [from, to])) as Outcome;
}

async function withdrawClaims(connection: Connection, keys: readonly string[]): Promise<void> {
  const claims = keys.flatMap((key) => claimOf(connection, key) ?? []);
  await unlink(connection, claims);
}

export async function deleteOld(context: Context, keys: readonly string[]): Promise<number> {
  const { connection, versions } = context;
  const deleted = await unlink(connection, keys);
  if (connection.nodes) {
    const newKeys = keys.flatMap((key) => versions?.newKeyOf(key) ?? []);
    await withdrawClaims(connection, newKeys);
  }
  return deleted;
}

/** For after {@link deleteOld}: in the other order, a move could slip between the two. */
export async function deleteCurrent(context: Context, keys: readonly string[]): Promise<number> {
  const { connection, versions } = context;
  if (connection.nodes && versions) await withdrawClaims(connection, keys);
  return unlink(connection, keys);
}
