import { checkOptions } from '../../options.js';
import { checkKeyText } from '../errors.js';
import { readFieldTypes } from '../fields/field.js';
import { joinSlots, writeLeading, writeSome } from '../pattern/build.js';
import type {
  Builder,
  Exact,
  ExtraOption,
  FieldsFor,
  Inputs,
  NamesOf,
  NoMembers,
  Outputs,
  Scalar,
} from '../pattern/types.js';
import { define, Entry } from './entry.js';
import { outlineOf, toGlob } from './glob.js';
import { DEFAULT_SEPARATOR, readSettings, templateStyle } from './settings.js';

declare const types: unique symbol;

/** The types of a template, whatever its call signature. */
export interface Typed<
  Names extends readonly string[],
  Input,
  Output,
  Path = string,
  Extra = ExtraOption,
> {
  readonly [types]: {
    readonly names: Names;
    // It is a method, so that an annotation may name a narrower input than the template takes.
    input(value: Input): void;
    readonly output: Output;
    readonly path: Path;
    readonly extra: Extra;
  };
}

/**
 * A function from parameters to a key, made by {@link template} or {@link keyspace}.
 *
 * @example
 * const user: Template<['id'], { id: number }> = template('user:%id%', { fields: { id: field.int() } });
 * user({ id: 7 }); // => 'user:7'
 */
export interface Template<
  Names extends readonly string[],
  Input,
  Output = Input,
  Path = string,
  Extra = ExtraOption,
> extends Typed<Names, Input, Output, Path, Extra>,
    Builder<Names, Input, Output, Extra> {
  /** A SCAN glob for the unshortened keys with these parameters. Check each hit with `parse`. */
  pattern(some?: Partial<Input>): string;
  /** In seconds. */
  readonly ttl: number | undefined;
  /** `ttl` in milliseconds, for the stores that count in those, such as Keyv and lru-cache. */
  readonly ttlMs: number | undefined;
}

/** The options that a keyspace hands down to its templates. */
export interface KeyOptions<Extra extends ExtraOption = ExtraOption> {
  /** Its characters are escaped in values, and it joins a keyspace's parts. By default `':'`. */
  readonly separator?: string;
  /** How long a stored value is to live, in seconds. */
  readonly ttl?: number;
  /** The most bytes of UTF-8 that a key may have. By default there is no limit. */
  readonly maxBytes?: number;
  /**
   * A longer key throws `KEY_TOO_LONG` by default. With `'digest'` it is shortened to end in a
   * hash.
   */
  readonly overflow?: 'refuse' | 'digest';
  /**
   * With `'ignore'`, building a key reads its parameters from any object, such as a row or an
   * entity, and ignores the rest of it. By default an extra member throws. `prefix` and `pattern`
   * always throw for one. Write every placeholder as `%id%`: beside one, `{id}` is plain text.
   */
  readonly extra?: Extra | undefined;
}

export const KEY_OPTIONS = ['separator', 'ttl', 'maxBytes', 'overflow', 'extra'];

const entries = /* @__PURE__ */ new WeakMap<object, Entry>();

/** The entry behind a template, or `undefined` for anything else. */
export const entryOf = (value: unknown): Entry | undefined => entries.get(value as object);

export function toTemplate(entry: Entry): unknown {
  const { compiled } = entry;
  const members = {
    parse(text: string) {
      return entry.parse(checkKeyText(text));
    },
    prefix(leading?: unknown): string {
      const texts = writeLeading(compiled, leading);
      const prefix = joinSlots(compiled, texts);
      return texts.length === compiled.slots.length ? entry.finish(prefix) : prefix;
    },
    pattern(some?: unknown): string {
      const outline = outlineOf(compiled, writeSome(compiled, some));
      return toGlob(outline.length === 1 ? [entry.finish(outline[0])] : outline);
    },
    source: compiled.text,
    ttl: entry.ttl,
    ttlMs: entry.ttl === undefined ? undefined : entry.ttl * 1000,
  };
  function build(parameters: unknown): string {
    return entry.build(parameters);
  }
  const built = Object.assign(build, members);
  entries.set(built, entry);
  return Object.freeze(built);
}

/**
 * Makes a function that fills in the `%name%` placeholders of `source`. Values are escaped, so
 * that none can imitate a separator or run into another value.
 *
 * @example
 * const comment = template('posts:%postId%:comments:%id%', { fields: { id: field.int() } });
 * comment({ postId: 'a:1', id: 7 }); // => 'posts:a%3A1:comments:7'
 * comment.parse('posts:a1:comments:7'); // => { postId: 'a1', id: 7 }
 */
export function template<
  const Source extends string,
  Fields extends FieldsFor<Source> = NoMembers,
  Extra extends ExtraOption = ExtraOption,
>(
  source: Source,
  options?: KeyOptions<Extra> & { readonly fields?: Exact<Fields, NamesOf<Source>[number]> },
): Template<
  NamesOf<Source>,
  Inputs<NamesOf<Source>, Fields, Scalar>,
  Outputs<NamesOf<Source>, Fields>,
  string,
  Extra
>;
export function template(source: string, options?: KeyOptions & { fields?: unknown }): unknown {
  checkOptions(options, ['fields', ...KEY_OPTIONS]);
  const settings = readSettings(options);
  const definition = define(source, readFieldTypes(options?.fields, false), settings);
  const style = templateStyle(settings.separator ?? DEFAULT_SEPARATOR);
  return toTemplate(new Entry(source, definition, style));
}
