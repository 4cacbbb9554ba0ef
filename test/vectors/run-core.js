// Runs core.json against a copy of the package. It needs nothing but the language, so that every
// runtime can run it.

const fromHex = (hex) =>
  Uint8Array.from(hex.match(/../g) ?? [], (byte) => Number.parseInt(byte, 16));

export function build(notation, api) {
  if (!Array.isArray(notation)) return notation;
  const [kind, ...rest] = notation;
  const members = () => rest.map((member) => build(member, api));
  const pairs = () => rest.map((pair) => pair.map((part) => build(part, api)));
  const kinds = {
    array: members,
    set: () => new Set(members()),
    object: () => Object.fromEntries(pairs()),
    'bare-object': () => Object.setPrototypeOf(Object.fromEntries(pairs()), null),
    key: () => api.CompositeKey.fromEntries(pairs()),
    map: () => new Map(pairs()),
    double: () => new DataView(fromHex(rest[0]).buffer).getFloat64(0),
    utf16: () => String.fromCharCode(...rest),
    bigint: () => BigInt(rest[0]),
    date: () => new Date(rest[0] ?? Number.NaN),
    bytes: () => fromHex(rest[0]),
    tagged: () => api.tagged(...members()),
    toJSON: () => Object.create({ toJSON: () => members()[0] }),
    nested: () => Array.from({ length: rest[0] }).reduce((inner) => [inner], members()[1]),
    undefined: () => undefined,
  };
  return kinds[kind]();
}

function codeOf(action) {
  try {
    action();
    return 'no error';
  } catch (error) {
    return error.code ?? String(error);
  }
}

/** One `{ name, got, wanted }` for each check. `got` and `wanted` are strings. */
export function runCoreVectors(api, vectors) {
  const results = [];
  const check = (name, got, wanted) => results.push({ name, got: `${got}`, wanted: `${wanted}` });
  for (const { name, value: notation, ...forms } of vectors.keys) {
    const value = build(notation, api);
    check(`${name}: canonical`, api.canonicalize(value), forms.canonical);
    check(`${name}: token`, api.encode(value), forms.token);
    check(`${name}: digest`, api.digest(value), forms.digest);
    check(`${name}: int64`, api.digestInt64(value), forms.int64);
    check(`${name}: sha256`, api.sha256(value), forms.sha256);
    check(`${name}: uuid`, api.uuid(value), forms.uuid);
    check(`${name}: parsed`, api.encode(api.parse(forms.canonical)), forms.token);
    check(`${name}: decoded`, api.canonicalize(api.decode(forms.token)), forms.canonical);
    check(`${name}: in a KeySet`, api.encode([...new api.KeySet([value])][0]), forms.token);
    if (!String(notation?.[0]).endsWith('object')) continue;
    const key = api.CompositeKey.from(value);
    check(`${name}: key token`, key.encode(), forms.token);
    check(`${name}: key decoded`, api.CompositeKey.decode(forms.token).digest(), forms.digest);
    check(`${name}: key parsed`, api.CompositeKey.parse(forms.canonical).encode(), forms.token);
    check(`${name}: digest bytes`, key.digestBytes(), fromHex(forms.digest));
    check(`${name}: key sha256`, key.sha256(), forms.sha256);
    check(`${name}: key uuid`, key.uuid(), forms.uuid);
    const shards = vectors.shardCounts.map((count) => key.shard(count));
    check(`${name}: shards`, shards, forms.shards);
  }
  for (const { name, value, code } of vectors.refusedValues) {
    const got = codeOf(() => api.encode(build(value, api)));
    check(`rejected value: ${name}`, got, code);
  }
  for (const { name, token, code } of vectors.refusedTokens) {
    const got = codeOf(() => api.decode(token));
    check(`rejected token: ${name}`, got, code);
  }
  return results;
}
