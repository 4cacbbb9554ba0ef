// A slow and obvious implementation of the format. Tests compare the library's writer with it. Pass
// it only values that the format accepts.

export const isTagged = (value) => Symbol.for('canonkey.Tagged') in Object(value);

function member([name, value]) {
  return `${JSON.stringify(name)}:${obviousText(value)}`;
}

export function obviousText(value) {
  if (typeof value === 'bigint') return `{"$:bigint":"${value}"}`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (value instanceof Date) return `{"$:date":"${value.toISOString()}"}`;
  if (value instanceof Uint8Array) {
    return `{"$:bytes":"${Buffer.from(value).toString('base64url')}"}`;
  }
  if (isTagged(value)) {
    return `{"$:tagged":${obviousText([value.type, value.value])}}`;
  }
  if (value instanceof Set) {
    return `{"$:set":[${[...new Set([...value].map(obviousText))].sort()}]}`;
  }
  const present = (entries) => entries.filter((entry) => entry[1] !== undefined);
  const byFirst = ([a], [b]) => (a < b ? -1 : 1);
  if (value instanceof Map) {
    const entries = present([...value]).map((entry) => entry.map(obviousText));
    return `{"$:map":[${entries.sort(byFirst).map((entry) => `[${entry}]`)}]}`;
  }
  if (Array.isArray(value)) return `[${value.map(obviousText)}]`;
  const entries = present(Object.entries(value)).sort(byFirst);
  if (entries.length === 1 && /^\$+:/.test(entries[0][0])) entries[0][0] = `$${entries[0][0]}`;
  return `{${entries.map(member)}}`;
}
