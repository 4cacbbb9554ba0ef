// Runs normalizer.json against a copy of the package. It needs nothing but the language, so that
// every runtime can run it.

const bytesOfHex = (hex) =>
  Uint8Array.from(hex.match(/../g) ?? [], (byte) => Number.parseInt(byte, 16));

/** A typed array with exactly these bits in its elements, whatever the machine's byte order. */
function typedArray(className, elements) {
  const littleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const bytes = elements.flatMap((hex) => {
    const bigEndian = [...bytesOfHex(hex)];
    return littleEndian ? bigEndian.reverse() : bigEndian;
  });
  return new globalThis[className](Uint8Array.from(bytes).buffer);
}

function withPairs(className, pairs) {
  const list = new globalThis[className]();
  for (const [name, value] of pairs) list.append(name, value);
  return list;
}

function build(notation, api) {
  if (!Array.isArray(notation)) return notation;
  const [kind, ...rest] = notation;
  const members = () => rest.map((member) => build(member, api));
  const pairs = () => rest.map((pair) => pair.map((part) => build(part, api)));
  const kinds = {
    array: members,
    set: () => new Set(members()),
    object: () => Object.fromEntries(pairs()),
    map: () => new Map(pairs()),
    tagged: () => api.tagged(...members()),
    double: () => new DataView(bytesOfHex(rest[0]).buffer).getFloat64(0),
    bigint: () => BigInt(rest[0]),
    undefined: () => undefined,
    holes: () => new Array(rest[0]),
    symbol: () => Symbol.for(rest[0]),
    'local-symbol': () => Symbol(rest[0]),
    function: () => () => {},
    regexp: () => new RegExp(rest[0], rest[1]),
    pairs: () => withPairs(rest[0], rest.slice(1)),
    buffer: () => bytesOfHex(rest[0]).buffer,
    view: () => new DataView(bytesOfHex(rest[0]).buffer, rest[1], rest[2]),
    typed: () => typedArray(rest[0], rest.slice(1)),
  };
  return kinds[kind]();
}

function textOrCode(action) {
  try {
    return action();
  } catch (error) {
    return error.code ?? String(error);
  }
}

/**
 * One `{ name, got, wanted }` for each check. `got` and `wanted` are strings. An entry is skipped
 * if it needs a class that the runtime does not have.
 */
export function runNormalizerVectors(api, vectors) {
  const results = [];
  for (const { name, needs, options, value, canonical, code } of vectors.entries) {
    if (needs !== undefined && globalThis[needs] === undefined) continue;
    const tidy = api.normalizer(options);
    const check = (what, make) => {
      const got = textOrCode(() => api.canonicalize(make()));
      results.push({ name: `${name}: ${what}`, got, wanted: canonical ?? code });
    };
    const normalized = () => tidy(build(value, api));
    check('normalized', normalized);
    if (code !== undefined) continue;
    check('normalized twice', () => tidy(normalized()));
    check('decoded', () => api.decode(api.encode(normalized())));
    check('parsed and normalized', () => tidy(api.parse(canonical)));
  }
  return results;
}
