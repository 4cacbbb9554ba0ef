import type { KEY_BRAND } from '../canonical/classify.js';
import type { COLLECTION_BRAND } from '../canonical/tags/collection.js';
import type { Tagged } from '../canonical/tags/tagged.js';

/** The fields of a key whose type is not known. */
export type AnyFields = Record<string, unknown>;

/** Makes an editor show an object type's members, and not how it was put together. */
export type Flat<T> = { [Name in keyof T]: T[Name] } & {};

type AnyMap<Key, Value> =
  ReadonlyMap<Key, Value> | ({ readonly [COLLECTION_BRAND]: 'Map' } & Iterable<[Key, Value]>);

type AnySet<Member> =
  ReadonlySet<Member> | ({ readonly [COLLECTION_BRAND]: 'Set' } & Iterable<Member>);

/** Bytes with a buffer of their own. From TypeScript 5.7 on, that is `Uint8Array<ArrayBuffer>`. */
type OwnBytes = ReturnType<Uint8Array['slice']>;

/**
 * What a value of type `T` comes back as: a nested key as its fields, a URL as its text, a Buffer as
 * a Uint8Array. A type of bytes stays as it is if `Bytes` fits it. The methods of a key give a plain
 * `Uint8Array`, so that a caller may put any bytes in the copy.
 */
export type Decoded<T, Bytes = OwnBytes> = T extends
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  ? T
  : T extends Date
    ? Date
    : T extends Uint8Array
      ? Bytes extends T
        ? T
        : Uint8Array
      : T extends { readonly [KEY_BRAND]: infer Fields }
        ? Copy<Fields, Bytes>
        : T extends Tagged<infer Type, infer Value>
          ? Tagged<Type, Decoded<Value, Bytes>>
          : T extends AnyMap<infer Key, infer Value>
            ? Map<Decoded<Key, Bytes>, Decoded<Value, Bytes>>
            : T extends AnySet<infer Member>
              ? Set<Decoded<Member, Bytes>>
              : T extends { toJSON(): infer Json }
                ? Decoded<Json, Bytes>
                : T extends readonly (infer Item)[]
                  ? Item[] extends T
                    ? Decoded<Item, Bytes>[]
                    : { -readonly [Index in keyof T]: Decoded<T[Index], Bytes> }
                  : T extends object
                    ? { -readonly [Name in keyof T]: Decoded<T[Name], Bytes> }
                    : T;

/** The fields of a key as they come back. Where their names are not known, any name may be asked. */
export type Copy<Fields, Bytes = Uint8Array> = keyof Fields extends never
  ? AnyFields
  : { -readonly [Name in keyof Fields]: Decoded<Fields[Name], Bytes> };

export type NameOf<Fields> = keyof Fields extends never ? string : keyof Fields & string;

export type ValueOf<Fields, Name> = Name extends keyof Fields
  ? Decoded<Fields[Name], Uint8Array>
  : unknown;

type FieldsOf<Source> = Source extends { readonly [KEY_BRAND]: infer Fields } ? Fields : Source;

/** `Fields` with those of `More`, a plain object or a key, laid over them. */
export type Merged<Fields, More> = Flat<
  (keyof Fields extends never ? AnyFields : Omit<Fields, keyof FieldsOf<More>>) & FieldsOf<More>
>;
