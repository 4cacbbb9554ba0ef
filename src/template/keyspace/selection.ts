// Which stored keys belong to which entry; `canonkey/redis` and `identify` build on it. `keys` is a
// keyspace, or a scope, plain object or entry taken from one.
import { utf8Length } from '../../codec/utf8.js';
import { KeyError, unlessRefused } from '../../errors.js';
import type { Entry } from './entry.js';
import { type Outline, outlineOf, toGlob, widen } from './glob.js';
import { entriesOf } from './keyspace.js';
import { endOf, hashTagOf, join, type Layout, readTexts, split, type Values } from '../pattern/layout.js';
import { keptStart, type Shortened, splitShortened } from './shorten.js';
import { checkParameters, writeSome } from '../pattern/build.js';

/** `unknown`: a shortened key of a selected entry that has lost a parameter that was asked about. */
export type Verdict = 'inside' | 'outside' | 'unknown';

export interface Selection {
  /** Matches every selected key, shortened ones too, and may match others. */
  readonly glob: string;
  /** Where all parameters of all entries are given, the very keys: there is no need to scan. */
  readonly keys: readonly string[] | undefined;
  test(text: string): Verdict;
}

export interface Explanation {
  /** `undefined` for a shortened key that fits several entries, which only their fields set apart. */
  readonly entry: Entry | undefined;
  /** All of them, fit to build the key again; of a shortened key, those that it still shows. */
  readonly parameters: Values;
  readonly shortened: boolean;
}

type Texts = readonly (string | undefined)[];

type Choice = readonly [entry: Entry, wanted: Texts];

/** What a shortened key still shows. */
interface Remains {
  readonly texts: Texts;
  readonly parameters: Values;
  /** The slot that the cut fell in, and the text from its start. */
  readonly cutSlot: number;
  readonly cutText: string;
}

const MAX_BYTES_PER_CHARACTER = 4;
const UNDECIDED = { entry: undefined, parameters: Object.freeze({}) };

/** Reads the whole slots in a stretch of a key that starts with the literal before slot `first`. */
function readStretch(
  layout: Layout,
  stretch: string,
  first: number,
  texts: (string | undefined)[],
) {
  let start = 0;
  for (let index = first; ; index++) {
    const literal = layout.literals[index];
    if (!literal.startsWith(stretch.slice(start, start + literal.length))) return undefined;
    start += literal.length;
    const slot = layout.slots.at(index);
    if (!slot && start < stretch.length) return undefined;
    const end = slot && start < stretch.length ? endOf(slot, stretch, start) : -1;
    if (end < start || end > stretch.length) {
      return { cutSlot: index, cutText: stretch.slice(start) };
    }
    texts[index] = stretch.slice(start, end);
    start = end;
  }
}

function remainsOf(entry: Entry, text: string, short: Shortened): Remains | undefined {
  if (!entry.shortens || entry.shape !== short.shape) return undefined;
  const { layout } = entry;
  const spare = entry.maxBytes - utf8Length(text);
  if (spare < 0 || spare >= MAX_BYTES_PER_CHARACTER) return undefined;
  const texts: (string | undefined)[] = layout.slots.map(() => undefined);
  const cut = readStretch(layout, short.head, 0, texts);
  const first = hashTagOf(layout.literals)?.[0];
  if (short.tag !== '' && first !== undefined) {
    const beforeTag = layout.literals[first].split('{')[0];
    if (!readStretch(layout, beforeTag + short.tag, first, texts)) return undefined;
  }
  const parameters = cut && readTexts(layout, texts);
  return parameters && { ...cut, texts, parameters };
}

/** The entries of the whole keyspace that could have made this shortened key of `entry`. */
const makersOf = (entry: Entry, text: string, short: Shortened): Entry[] =>
  entry.alike.filter((other) => other === entry || remainsOf(other, text, short));

export function explain(keys: unknown, text: string): Explanation | undefined {
  const short = splitShortened(text);
  for (const entry of entriesOf(keys)) {
    const parameters = short ? remainsOf(entry, text, short)?.parameters : entry.parse(text);
    if (!parameters) continue;
    if (!short) return { entry, parameters, shortened: false };
    const isSole = makersOf(entry, text, short).length === 1;
    return { ...(isSole ? { entry, parameters } : UNDECIDED), shortened: true };
  }
  return undefined;
}

const agree = (wanted: Texts, found: Texts): boolean =>
  wanted.every((text, index) => text === undefined || (found[index] ?? text) === text);

const isComplete = (texts: Texts): texts is readonly string[] => !texts.includes(undefined);

const keyOf = (entry: Entry, texts: readonly string[]): string | undefined =>
  unlessRefused(() => entry.finish(join(entry.layout, texts)));

/** `if-its-own`: inside, provided that this entry made the key and not one alike. */
function judgeShortened(
  entry: Entry,
  wanted: Texts,
  text: string,
  short: Shortened,
): Verdict | 'if-its-own' {
  const remains = remainsOf(entry, text, short);
  if (!remains || !agree(wanted, remains.texts)) return 'outside';
  const known = wanted.map((given, index) => given ?? remains.texts[index]);
  if (isComplete(known)) return keyOf(entry, known) === text ? 'inside' : 'outside';
  const { cutSlot, cutText } = remains;
  const cutWanted = wanted.at(cutSlot);
  if (cutWanted !== undefined) {
    if (!(cutWanted + entry.layout.slots[cutSlot].after).startsWith(cutText)) return 'outside';
  }
  const isLost = (given: string | undefined, index: number): boolean =>
    given !== undefined && remains.texts[index] === undefined;
  return wanted.some(isLost) ? 'unknown' : 'if-its-own';
}

function testShortened(chosen: readonly Choice[], text: string, short: Shortened): Verdict {
  const likely: Entry[] = [];
  let isPossible = false;
  for (const [entry, wanted] of chosen) {
    const verdict = judgeShortened(entry, wanted, text, short);
    if (verdict === 'inside') return verdict;
    if (verdict === 'if-its-own') likely.push(entry);
    isPossible ||= verdict !== 'outside';
  }
  const isCertain =
    likely.length > 0 && makersOf(likely[0], text, short).every((maker) => likely.includes(maker));
  return isCertain ? 'inside' : isPossible ? 'unknown' : 'outside';
}

function holds([entry, wanted]: Choice, text: string): boolean {
  const found = split(entry.layout, text);
  return found !== undefined && agree(wanted, found) && entry.parse(text) !== undefined;
}

function outlineFor(entry: Entry, wanted: Texts): Outline {
  const outline = outlineOf(entry.layout, wanted);
  return entry.shortens ? [keptStart(entry.layout, outline[0], entry.maxBytes), ''] : outline;
}

/**
 * Selects the keys of `keys` that have these parameters. Only a parameter that all its entries have
 * may be given. A value that none of them takes is refused, as are `undefined` and `null`.
 */
export function select(keys: unknown, some?: unknown): Selection {
  const entries = entriesOf(keys);
  const shared = (entries.at(0)?.parameters ?? []).filter((name) =>
    entries.every((entry) => entry.parameters.includes(name)),
  );
  checkParameters(shared, some);

  const chosen: Choice[] = [];
  let refusal: KeyError | undefined;
  for (const entry of entries) {
    try {
      chosen.push([entry, writeSome(entry.layout, some)]);
    } catch (error) {
      // What follows a placeholder differs between entries, so one may refuse what another takes.
      if (!(error instanceof KeyError)) throw error;
      refusal ??= error;
    }
  }
  if (refusal && chosen.length === 0) throw refusal;

  const outlines = chosen.map(([entry, wanted]) => outlineFor(entry, wanted));
  return {
    glob: outlines.length === 0 ? '' : toGlob(outlines.reduce(widen)),
    keys: chosen.every(([, wanted]) => isComplete(wanted))
      ? chosen.flatMap(([entry, wanted]) => keyOf(entry, wanted as string[]) ?? [])
      : undefined,
    test(text) {
      const short = splitShortened(text);
      if (short) return testShortened(chosen, text, short);
      return chosen.some((choice) => holds(choice, text)) ? 'inside' : 'outside';
    },
  };
}
