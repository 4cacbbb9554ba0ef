// Finds which stored keys belong to which entry, for `canonkey/redis` and `identify`. The argument
// `keys` is a keyspace, or a scope, plain object or entry taken from one.
import { isInputError, type KeyError, unlessRejected } from '../../errors.js';
import { checkParameters, joinSlots, writeSome } from '../pattern/build.js';
import type { ParameterValues, SlotTexts } from '../pattern/compile.js';
import { splitSlots } from '../pattern/parse.js';
import { type Shortened, splitShortened } from '../spelling/shortened.js';
import type { Entry } from './entry.js';
import { type Outline, outlineOf, toGlob, widen } from './glob.js';
import { entriesOf } from './keyspace.js';
import { makersOf, parseShortened } from './parse-shortened.js';
import { keptStart } from './shorten.js';

/** The result is `'unknown'` for a shortened key that has lost a parameter that was asked about. */
export type Membership = 'inside' | 'outside' | 'unknown';

export interface Selection {
  /** It matches every selected key, including shortened ones, and may match others. */
  readonly glob: string;
  /** The selected keys, if all parameters of all entries are given. No scan is needed then. */
  readonly keys: readonly string[] | undefined;
  test(text: string): Membership;
}

export interface Explanation {
  /** It is `undefined` for a shortened key that fits several entries that differ only in fields. */
  readonly entry: Entry | undefined;
  /** As `parse` gives them. For a shortened key, they are only those that it still shows. */
  readonly parameters: ParameterValues;
  readonly shortened: boolean;
}

/** A selected entry, with the texts that its keys must have. */
type Choice = readonly [entry: Entry, wanted: SlotTexts];

export function explain(keys: unknown, text: string): Explanation | undefined {
  const short = splitShortened(text);
  for (const entry of entriesOf(keys)) {
    const parameters = short ? parseShortened(entry, text, short)?.parameters : entry.parse(text);
    if (!parameters) continue;
    if (!short) return { entry, parameters, shortened: false };
    const isSole = makersOf(entry, text, short).length === 1;
    return {
      entry: isSole ? entry : undefined,
      parameters: isSole ? parameters : {},
      shortened: true,
    };
  }
  return undefined;
}

const agree = (wanted: SlotTexts, found: SlotTexts): boolean =>
  wanted.every((text, index) => text === undefined || (found[index] ?? text) === text);

const isComplete = (texts: SlotTexts): texts is readonly string[] => !texts.includes(undefined);

const storedKeyOf = (entry: Entry, texts: readonly string[]): string | undefined =>
  unlessRejected(() => entry.finish(joinSlots(entry.compiled, texts)));

/** `'if-its-own'` means inside if this entry made the key, and not another with its fingerprint. */
function judgeShortened(
  entry: Entry,
  wanted: SlotTexts,
  text: string,
  short: Shortened,
): Membership | 'if-its-own' {
  const shown = parseShortened(entry, text, short);
  if (!shown || !agree(wanted, shown.texts)) return 'outside';
  const known = wanted.map((given, index) => given ?? shown.texts[index]);
  if (isComplete(known)) return storedKeyOf(entry, known) === text ? 'inside' : 'outside';
  const { cutSlot, cutText } = shown;
  const cutWanted = wanted[cutSlot];
  if (cutWanted !== undefined) {
    if (!(cutWanted + entry.compiled.slots[cutSlot].after).startsWith(cutText)) return 'outside';
  }
  const isLost = (given: string | undefined, index: number): boolean =>
    given !== undefined && shown.texts[index] === undefined;
  return wanted.some(isLost) ? 'unknown' : 'if-its-own';
}

function testShortened(chosen: readonly Choice[], text: string, short: Shortened): Membership {
  const likely: Entry[] = [];
  let isPossible = false;
  for (const [entry, wanted] of chosen) {
    const membership = judgeShortened(entry, wanted, text, short);
    if (membership === 'inside') return membership;
    if (membership === 'if-its-own') likely.push(entry);
    isPossible ||= membership !== 'outside';
  }
  const isCertain =
    likely.length > 0 && makersOf(likely[0], text, short).every((maker) => likely.includes(maker));
  return isCertain ? 'inside' : isPossible ? 'unknown' : 'outside';
}

function holds([entry, wanted]: Choice, text: string): boolean {
  const found = splitSlots(entry.compiled, text);
  return found !== undefined && agree(wanted, found) && entry.parse(text) !== undefined;
}

function outlineFor(entry: Entry, wanted: SlotTexts): Outline {
  const outline = outlineOf(entry.compiled, wanted);
  return entry.shortens ? [keptStart(entry.compiled, outline[0], entry.maxBytes), ''] : outline;
}

/**
 * Selects the keys of `keys` that have these parameters. Only a parameter that all its entries have
 * may be given. It throws for a value that no entry takes: only an optional field takes `null`, or
 * `undefined` for "absent".
 */
export function select(keys: unknown, some?: unknown): Selection {
  const entries = entriesOf(keys);
  const shared = (entries[0]?.parameters ?? []).filter((name) =>
    entries.every((entry) => entry.parameters.includes(name)),
  );
  checkParameters(shared, some);

  const chosen: Choice[] = [];
  let firstError: KeyError | undefined;
  for (const entry of entries) {
    try {
      chosen.push([entry, writeSome(entry.compiled, some)]);
    } catch (error) {
      // What follows a placeholder differs between entries, so one may reject what another takes.
      if (!isInputError(error)) throw error;
      firstError ??= error;
    }
  }
  if (firstError && chosen.length === 0) throw firstError;

  const outlines = chosen.map(([entry, wanted]) => outlineFor(entry, wanted));
  return {
    glob: outlines.length === 0 ? '' : toGlob(outlines.reduce(widen)),
    keys: chosen.every(([, wanted]) => isComplete(wanted))
      ? chosen.flatMap(([entry, wanted]) => storedKeyOf(entry, wanted as string[]) ?? [])
      : undefined,
    test(text) {
      const short = splitShortened(text);
      if (short) return testShortened(chosen, text, short);
      return chosen.some((choice) => holds(choice, text)) ? 'inside' : 'outside';
    },
  };
}
