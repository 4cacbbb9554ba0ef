// Runs SCAN over every primary, in bounded memory.
import { toHex } from '../../codec/hex.js';
import { sha256Hex } from '../../codec/sha256.js';
import { utf8Length } from '../../codec/utf8.js';
import { invalidArgument, KeyError } from '../../errors.js';
import { toGlob } from '../../template/internal.js';
import type { Connection } from '../client/connection.js';
import { replyText } from '../client/send.js';
import { type Primary, primariesOf } from './primaries.js';

export interface Page {
  /** The keys, without the client's prefix. A page may be empty long before the scan ends. */
  readonly keys: string[];
  /** The keys that are not UTF-8, which no entry makes, with `\xNN` for each byte past ASCII. */
  readonly binary: string[];
  /** The cursor that continues the scan after this page. */
  readonly cursor: string;
}

const START = '0';
const DONE = 'done';
const ID_DIGITS = 12;
// Our cursor lists each primary as its id, a colon, and the server's own cursor or DONE.
const CURSOR = /^[0-9a-f]{12}:(\d{1,20}|done)(,[0-9a-f]{12}:(\d{1,20}|done))*$/;
const REMEMBERED_KEYS = 10_000;

/**
 * Makes a function that says whether a key is new. SCAN repeats keys when the server's hash table
 * shrinks, but only keys of the buckets that it visited last. So it is enough to remember recent keys.
 */
function repeatFilter(): (key: string) => boolean {
  let newer = new Set<string>();
  let older = new Set<string>();
  return (key) => {
    if (newer.has(key) || older.has(key)) return false;
    if (newer.size === REMEMBERED_KEYS) [older, newer] = [newer, new Set()];
    newer.add(key);
    return true;
  };
}

function showBytes(bytes: Uint8Array): string {
  const show = (byte: number): string =>
    byte < 0x80 ? String.fromCharCode(byte) : `\\x${toHex(Uint8Array.of(byte))}`;
  return Array.from(bytes, show).join('');
}

function readCursor(cursor: unknown): Map<string, string> {
  if (cursor === undefined) return new Map();
  if (typeof cursor !== 'string' || !CURSOR.test(cursor)) {
    throw invalidArgument('cursor', 'one that rekey reported, or left out', cursor);
  }
  return new Map(cursor.split(',').map((place) => place.split(':') as [string, string]));
}

const epochsOf = (primaries: readonly Primary[]): string =>
  String(primaries.map(({ epoch }) => epoch).sort());

/** This check comes after the scan, so that an invalidation still deletes the keys that it finds. */
function checkNothingMoved(before: readonly Primary[], after: readonly Primary[]): void {
  const slot = after.find(({ movingSlot }) => movingSlot)?.movingSlot;
  if (slot !== undefined) {
    const problem = `Slot ${slot} is moving between primaries, so the scan may have missed keys.`;
    const fix =
      'Call again when resharding has ended. If it is stuck, run redis-cli --cluster fix.';
    throw new KeyError('STORE_FAILED', `${problem} ${fix}`);
  }
  if (epochsOf(after) !== epochsOf(before)) {
    const problem =
      'A server restarted or slots moved during the scan, so it may have missed keys.';
    throw new KeyError('STORE_FAILED', `${problem} Call again.`);
  }
}

export async function* pagesOf(
  connection: Connection,
  glob: string,
  batchSize: number,
  from?: unknown,
): AsyncGenerator<Page> {
  const saved = readCursor(from);
  const { prefix } = connection;
  const pattern = toGlob([prefix]) + glob;
  const prefixBytes = utf8Length(prefix);
  const primaries = await primariesOf(connection);
  // A cursor from another run of the server, or from another job, has other ids. The scan of such a
  // primary starts again.
  const ids = primaries.map(({ epoch }) => sha256Hex(`${epoch} ${pattern}`).slice(0, ID_DIGITS));
  const places = ids.map((id) => saved.get(id) ?? START);
  const isNew = repeatFilter();

  for (const [index, { send }] of primaries.entries()) {
    while (places[index] !== DONE) {
      const reply = await send(['scan', places[index], 'match', pattern, 'count', `${batchSize}`]);
      const [next, hits] = reply as [unknown, Uint8Array[]];
      const place = replyText(next) as string;
      places[index] = place === START ? DONE : place;
      const keys: string[] = [];
      const binary: string[] = [];
      for (const hit of hits) {
        const text = replyText(hit)?.slice(prefix.length);
        const key = text ?? showBytes(hit.subarray(prefixBytes));
        // Decoded text never holds a lone surrogate, so this mark keeps a binary key from being
        // taken for a repeat of a text key.
        if (isNew(text ?? `\uD800${key}`)) (text === undefined ? binary : keys).push(key);
      }
      yield { keys, binary, cursor: ids.map((id, at) => `${id}:${places[at]}`).join() };
    }
  }

  checkNothingMoved(primaries, await primariesOf(connection));
}
