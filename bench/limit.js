// The least that a checked key must do: list the names of each object, look for members named by
// symbols, read each character of each value, and make a string of 16. It sorts nothing, writes no
// text and has no real hash, so its result is no key. Its time is the limit for ours.

function visit(value, sum) {
  if (typeof value === 'string') {
    // As in the library, the call through the prototype is the fastest way to read any string.
    for (let i = 0, { length } = value; i < length; i++) {
      sum = (sum + String.prototype.charCodeAt.call(value, i)) | 0;
    }
    return sum;
  }
  if (typeof value !== 'object' || value === null) return (sum + (value | 0)) | 0;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) sum = visit(value[i], sum);
    return sum;
  }
  sum += Object.getOwnPropertySymbols(value).length;
  const names = Object.keys(value);
  for (let i = 0; i < names.length; i++) sum = visit(value[names[i]], sum);
  return sum;
}

export function limit(value) {
  const sum = visit(value, 0);
  const a = 64 | (sum & 31);
  const b = 64 | ((sum >> 5) & 31);
  const c = 64 | ((sum >> 10) & 31);
  const d = 64 | ((sum >> 15) & 31);
  return String.fromCharCode(a, b, c, d, a, b, c, d, a, b, c, d, a, b, c, d);
}
