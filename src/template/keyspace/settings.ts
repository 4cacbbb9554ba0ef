// The options of templates, scopes and keyspaces, and the style of key that follows from them.
import { invalidArgument } from '../../errors.js';
import { checkInteger } from '../../options.js';
import { ignoresExtra } from '../../rows/field-of-row.js';
import { undeclaredInTemplate } from '../fields/string.js';
import type { KeyStyle } from '../pattern/compile.js';
import { checkLiteral } from '../pattern/source.js';
import { charactersUpTo, delimiterOf, escaping } from '../spelling/escape.js';
import { SHORTENED_OVERHEAD } from '../spelling/shortened.js';
import { type Spelling, verbatim } from '../spelling/spelling.js';

/** The options that a keyspace, a scope or a template has set, after checking. */
export interface Settings {
  readonly separator?: string;
  readonly ttl?: number;
  readonly maxBytes?: number;
  readonly overflow?: 'refuse' | 'digest';
  readonly extra?: 'refuse' | 'ignore';
}

export const DEFAULT_SEPARATOR = ':';

export function readSettings(options: Settings = {}): Settings {
  const { separator, ttl, maxBytes, overflow, extra } = options;
  if (overflow !== undefined && overflow !== 'refuse' && overflow !== 'digest') {
    throw invalidArgument('overflow', '"refuse" or "digest"', overflow);
  }
  ignoresExtra(extra);
  if (separator !== undefined) checkLiteral('separator', separator);
  if (ttl !== undefined) checkInteger('ttl, in seconds,', ttl, 1, Number.MAX_SAFE_INTEGER);
  if (maxBytes !== undefined) {
    const min = overflow === 'digest' ? SHORTENED_OVERHEAD : 1;
    checkInteger('maxBytes', maxBytes, min, Number.MAX_SAFE_INTEGER);
  }
  const set = Object.entries({ separator, ttl, maxBytes, overflow, extra });
  return Object.fromEntries(set.filter(([, value]) => value !== undefined));
}

export function templateStyle(separator: string): KeyStyle {
  const reserved = `${charactersUpTo(' ')}\x7F%{}${separator}`;
  // Making a spelling is slow, and most placeholders of a keyspace have the same delimiter.
  const byDelimiter = new Map<string, Spelling>();
  return {
    undeclared: undeclaredInTemplate(),
    hasHashTags: true,
    marksOf: ({ optional }) => optional?.inTemplate,
    spellingOf({ inTemplate }, following) {
      if (typeof inTemplate === 'object') return verbatim();
      if (inTemplate !== 'escaped') return verbatim(inTemplate);
      const delimiter = delimiterOf(following);
      const spelling = byDelimiter.get(delimiter) ?? escaping(reserved + delimiter);
      byDelimiter.set(delimiter, spelling);
      return spelling;
    },
  };
}
