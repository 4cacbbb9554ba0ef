// One command and its reply, in the same form for every client.
import { utf8Decode } from '../../codec/utf8.js';

export type Word = string | Uint8Array;

/** Sends the words of `head`, then `keys` under the client's prefix, then the words of `tail`. */
export type Send = (
  head: readonly [name: string, ...words: string[]],
  keys?: readonly string[],
  tail?: readonly Word[],
) => Promise<unknown>;

/** The text of a string reply. Other replies, and bytes that are not UTF-8, give `undefined`. */
export function replyText(reply: unknown): string | undefined {
  if (typeof reply === 'string') return reply;
  return ArrayBuffer.isView(reply) ? utf8Decode(reply as Uint8Array) : undefined;
}
