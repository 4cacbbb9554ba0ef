// The types of a keyspace. `canonkey/redis` also uses `AnyEntry` and those after it.
import type { Flat } from '../../key/types.js';
import type {
  ExtraOption,
  Inputs,
  NamesOf,
  NoMembers,
  Outputs,
  Scalar,
  WholeInput,
} from '../pattern/types.js';
import type { Template, Typed } from './template.js';

declare const types: unique symbol;

/**
 * A group of entries with a common start, made by {@link scope} for {@link keyspace} to bind.
 *
 * @example
 * const user = scope('user:%id%', { cart: 'cart' });
 * keyspace({ user }).user.cart({ id: 7 }); // => 'user:7:cart'
 */
export interface Scope<Names extends readonly string[], Input, Output, Members> {
  readonly [types]: {
    readonly names: Names;
    readonly input: Input;
    readonly output: Output;
    readonly members: Members;
  };
}

export interface Entries {
  readonly [name: string]:
    | string
    | AnyEntry
    | Scope<readonly string[], unknown, unknown, unknown>
    | Entries;
}

type Bound<
  Member,
  Names extends readonly string[],
  Input,
  Output,
  Path extends string,
  Extra,
> = Member extends string
  ? Template<
      [...Names, ...NamesOf<Member>],
      Flat<Input & Inputs<NamesOf<Member>, NoMembers, Scalar>>,
      Flat<Output & Outputs<NamesOf<Member>, NoMembers>>,
      Path,
      Extra
    >
  : Member extends Typed<infer OwnNames, infer OwnInput, infer OwnOutput, string, infer OwnExtra>
    ? Template<
        [...Names, ...OwnNames],
        Flat<Input & OwnInput>,
        Flat<Output & OwnOutput>,
        Path,
        ExtraOption extends OwnExtra ? Extra : OwnExtra
      >
    : Member extends Scope<infer OwnNames, infer OwnInput, infer OwnOutput, infer Members>
      ? Keyspace<
          Members,
          [...Names, ...OwnNames],
          Input & OwnInput,
          Output & OwnOutput,
          `${Path}.`,
          Extra
        >
      : Keyspace<Member, Names, Input, Output, `${Path}.`, Extra>;

/**
 * What {@link keyspace} returns: the same tree, with a template for each entry.
 *
 * @example
 * const keys: Keyspace<{ user: 'user:%id%' }> = keyspace({ user: 'user:%id%' });
 * keys.user({ id: 7 }); // => 'user:7'
 */
export type Keyspace<
  Members,
  Names extends readonly string[] = [],
  Input = NoMembers,
  Output = NoMembers,
  Path extends string = '',
  Extra = ExtraOption,
> = {
  readonly [Name in keyof Members]: Bound<
    Members[Name],
    Names,
    Input,
    Output,
    `${Path}${Name & (string | number)}`,
    Extra
  >;
};

/** Any template, in a keyspace or not. */
export type AnyEntry = Typed<readonly string[], unknown, unknown>;

/** A keyspace, or a scope, plain object or entry taken from one. */
export type AnyKeys = AnyEntry | { readonly [name: string]: AnyKeys };

/** What building takes: for a scope or keyspace, the union over its entries. */
export type ParametersOf<Keys> =
  Keys extends Typed<readonly string[], infer Input, unknown>
    ? Input
    : string extends keyof Keys
      ? Record<string, unknown>
      : { [Name in keyof Keys]: ParametersOf<Keys[Name]> }[keyof Keys];

/**
 * `Given` as the argument that builds a key of `Keys`. Only `extra: 'ignore'` allows other members.
 */
export type WholeParametersOf<Keys, Given> = WholeInput<
  Given,
  ParametersOf<Keys>,
  Keys extends Typed<readonly string[], unknown, unknown, string, infer Extra> ? Extra : ExtraOption
>;

/** Any of the parameters that all the entries in `Keys` have: what `select` takes. */
export type SomeParametersOf<Keys> = {
  readonly [Name in keyof ParametersOf<Keys> & string]?: ParametersOf<Keys>[Name];
};

/** The names of the members of `Input` that may be left out. */
export type OptionalNamesOf<Input> = Input extends unknown
  ? { [Name in keyof Input]-?: NoMembers extends Pick<Input, Name> ? Name : never }[keyof Input]
  : never;

/** For each entry in `Keys`, its dotted name and what parsing gives. */
export type Named<Keys> =
  Keys extends Typed<readonly string[], unknown, infer Output, infer Path>
    ? { name: Path; parameters: Output }
    : string extends keyof Keys
      ? { name: string; parameters: Record<string, unknown> }
      : { [Name in keyof Keys]: Named<Keys[Name]> }[keyof Keys];
