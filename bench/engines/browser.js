// What a peer uses in a browser to make a token or a SHA-256. node.js has the same exports.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';

const encoder = new TextEncoder();
const decoder = new TextDecoder();
const BASE64URL = { alphabet: 'base64url', omitPadding: true };

// Filling one buffer is much faster than `encoder.encode`, which makes a new one for each text.
const buffer = new Uint8Array(2 ** 16);
const bytesOf = (text) => buffer.subarray(0, encoder.encodeInto(text, buffer).written);

export const BASE64 = 'toBase64';
export const toToken = (text) => bytesOf(text).toBase64(BASE64URL);
export const fromToken = (token) => decoder.decode(Uint8Array.fromBase64(token, BASE64URL));

// The browser's own SHA-256 returns a promise, so it cannot make a key during a render.
export const SHA256 = 'noble';
export const toSha256 = (text) => bytesToHex(sha256(bytesOf(text)));

// The pipeline's package for base64url needs Buffer.
export { fromToken as pipelineFromToken, toToken as pipelineToToken };

/** A new string in one piece, as it would be after coming from a request or a row. */
export const flat = (text) => decoder.decode(bytesOf(text));
