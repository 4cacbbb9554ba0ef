// Turns a client's error into a STORE_FAILED error whose advice fits the cause.
import { describe, KeyError } from '../../errors.js';

const MAX_REASON_CHARS = 120;

// Inside a script, Redis words a missing permission in two other ways. Hosted services answer
// "not allowed" or "unknown command" to a command that they block.
const DENIED =
  /NOPERM|ACL failure|executing the script can't|(is|ERR) not allowed|unknown (sub)?command/i;
const CROSS_SLOT = /\bCROSSSLOT /;
const REPEAT = 'It is safe to repeat the call.';

/** The first pattern that matches the client's message gives the advice. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/\bWRONGTYPE /, 'The key does not hold a string. Invalidate it, or read it with the client.'],
  [/\bREADONLY /, 'The server is a replica. Connect to the primary; after a failover, reconnect.'],
  [DENIED, 'Allow this command and these keys for the account, in its ACL or in the service.'],
  [/\b(NOAUTH|WRONGPASS) /, "Check the client's user name and password."],
  [/\bOOM /, 'The server is full. Raise maxmemory, or set a maxmemory-policy that evicts keys.'],
  [/^(MOVED|ASK) /, 'The server is one node of a cluster. Bind a cluster client.'],
  [CROSS_SLOT, 'Give the old and the new key one hash tag, which the server must hash them by.'],
  [/^(ERR|MISCONF|NOREPLICAS) /, 'The server rejected the command. Fix the cause that it names.'],
];

function clientMessageOf(cause: unknown): string {
  // Under Jest, an error from a Node socket is not an instance of this realm's Error.
  const { message, name } = Object(cause) as Partial<Error>;
  return typeof message === 'string' ? message || `${name}` : describe(cause);
}

export function commandFailed(command: string, cause: unknown): KeyError {
  const reason = clientMessageOf(cause);
  const problem = `${command.toUpperCase()} failed (${reason.slice(0, MAX_REASON_CHARS)}).`;
  const advice =
    ADVICE.find(([pattern]) => pattern.test(reason))?.[1] ??
    `Check the server and the connection. ${REPEAT}`;
  return new KeyError('STORE_FAILED', `${problem} ${advice}`, { cause });
}

export function commandTimedOut(command: string, timeoutMs: number): KeyError {
  const problem = `${command.toUpperCase()} timed out after ${timeoutMs} ms.`;
  const advice = `Check the server, or raise timeoutMs. ${REPEAT}`;
  return new KeyError('STORE_FAILED', `${problem} ${advice}`);
}

/** Whether a command failed because the account or the service does not allow it. */
export const isDenied = (error: unknown): boolean =>
  DENIED.test(clientMessageOf((error as KeyError).cause));

/** Whether a command failed because its keys are in more than one slot. */
export const isCrossSlot = (error: unknown): boolean =>
  CROSS_SLOT.test(clientMessageOf((error as KeyError).cause));

/** Whether the server answered a command with a plain `ERR`. */
export const isRejected = (error: unknown): boolean =>
  clientMessageOf((error as KeyError).cause).startsWith('ERR ');
