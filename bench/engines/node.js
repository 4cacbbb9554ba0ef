// What a peer uses in Node and Bun to make a token or a SHA-256. browser.js has the same exports.
import { hash } from 'node:crypto';
import base64url from 'base64url';

export const BASE64 = 'Buffer';
export const toToken = (text) => Buffer.from(text).toString('base64url');
export const fromToken = (token) => Buffer.from(token, 'base64url').toString();

export const SHA256 = 'crypto.hash';
export const toSha256 = (text) => hash('sha256', text);

export const pipelineToToken = (text) => base64url(text);
export const pipelineFromToken = (token) => base64url.decode(token);

/** A new string in one piece, as it would be after coming from a request or a row. */
export const flat = (text) => Buffer.from(text).toString();
