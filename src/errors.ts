/** Every `code` that a {@link KeyError} can have. A code never changes its meaning. */
export type KeyErrorCode =
  | 'INVALID_ARGUMENT'
  | 'UNSUPPORTED_VALUE'
  | 'CIRCULAR_REFERENCE'
  | 'TOO_DEEP'
  | 'TOO_LARGE'
  | 'DUPLICATE_NAME'
  | 'INVALID_TOKEN'
  | 'INVALID_JSON'
  | 'INVALID_TAG'
  | 'UNSAFE_INTEGER'
  | 'MISSING_FIELD'
  | 'UNEXPECTED_FIELD'
  | 'INVALID_FIELD'
  | 'INVALID_TEMPLATE'
  | 'AMBIGUOUS_KEY'
  | 'INVALID_RANGE'
  | 'KEY_TOO_LONG'
  | 'INVALID_STORED_VALUE'
  | 'KEY_MISMATCH'
  | 'STORE_FAILED'
  | 'UNSUPPORTED_ENGINE';

/** The member names and array indexes that lead from the top of a value to a place in it. */
export type Path = readonly (string | number)[];

const MAX_SHOWN_CHARS = 24;
const MAX_SPELLING_CHARS = 72;
const MAX_SHOWN_STEPS = 12;

/** Kept outside the errors, so that logs, comparisons and the declared type do not show it. */
const reasons = /* @__PURE__ */ new WeakMap<KeyError, string>();

/**
 * The one error that this package throws.
 *
 * @example
 * try { encode({ ids: [1, NaN] }); } catch (error) {
 *   error.code; // => 'UNSUPPORTED_VALUE'
 *   error.path; // => ['ids', 1]
 * }
 */
export class KeyError extends Error {
  override readonly name = 'KeyError';
  readonly code: KeyErrorCode;
  /** Where in the value the problem is, or `undefined` if it is not in a value. */
  readonly path: Path | undefined;

  constructor(code: KeyErrorCode, message: string, options?: { path?: Path; cause?: unknown }) {
    const path = options?.path;
    super(messageOf(message, path), options);
    this.code = code;
    this.path = path;
    reasons.set(this, message);
  }
}

/** The message of an error: its path, and then its reason. */
export function messageOf(reason: string, path: Path | undefined): string {
  if (path?.length) return `At ${showPath(path)}: ${reason}`;
  return path ? reason.charAt(0).toUpperCase() + reason.slice(1) : reason;
}

/** What an error says is wrong, without its path. */
export function reasonOf(error: KeyError): string {
  return reasons.get(error) ?? error.message;
}

function showPath(path: Path): string {
  const steps = path.slice(0, MAX_SHOWN_STEPS).map((step, index) => {
    if (typeof step === 'number') return `[${step}]`;
    if (!/^[A-Za-z_$][\w$]{0,39}$/.test(step)) return `[${describe(step)}]`;
    return index === 0 ? step : `.${step}`;
  });
  return steps.join('') + (path.length > MAX_SHOWN_STEPS ? '…' : '');
}

function shorten(text: string): string {
  return text.length > MAX_SHOWN_CHARS ? `${text.slice(0, MAX_SHOWN_CHARS)}…` : text;
}

/** Names a value for a message. It is cut short because keys can hold personal data. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  if (typeof value === 'bigint') {
    // Writing millions of digits would take seconds.
    return Number.isFinite(Number(value)) ? `${shorten(String(value))}n` : 'a huge bigint';
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return shorten(String(value));
  if (Array.isArray(value)) return 'an array';
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  const named = typeof name === 'string' && name !== '' && name !== 'Object';
  return named ? `an instance of ${shorten(name)}` : 'an object';
}

/**
 * Names a value whose spelling is wrong. The mistake may be in the last digit of a UUID or a time,
 * so such a text is shown whole, and a longer one keeps both of its ends.
 */
export function describeSpelling(value: unknown): string {
  if (typeof value !== 'string') return describe(value);
  const isLong = value.length > MAX_SPELLING_CHARS;
  const ends = `${shorten(value)}${value.slice(-MAX_SHOWN_CHARS)}`;
  return JSON.stringify(isLong ? ends : value);
}

/** The error for an argument or option that is not what its function takes. */
export function invalidArgument(name: string, expected: string, value: unknown): KeyError {
  return new KeyError('INVALID_ARGUMENT', `${name} must be ${expected}, got ${describe(value)}.`);
}

/** For a `catch`: a KeyError with `outer` before its path, or any other thrown value as it is. */
export function prefixPath(outer: Path, thrown: unknown): unknown {
  if (!(thrown instanceof KeyError)) return thrown;
  const path = [...outer, ...(thrown.path ?? [])];
  return new KeyError(thrown.code, reasonOf(thrown), { path, cause: thrown });
}

/** Runs `action`, and puts `outer` before the path of any KeyError that it throws. */
export function withPathPrefix<Result>(outer: Path, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    throw prefixPath(outer, thrown);
  }
}

/** Whether `error` blames the input. A broken engine is not the input's fault. */
export function isInputError(error: unknown): error is KeyError {
  return error instanceof KeyError && error.code !== 'UNSUPPORTED_ENGINE';
}

/** Runs `action`, and returns `undefined` if it rejects its input. */
export function unlessRejected<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}
