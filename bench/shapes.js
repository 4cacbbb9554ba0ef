// The keys that the core benchmarks use: distinct, seeded, and with flat strings, as they would be
// after coming from a request or a row.
import { flat } from '#engine';
import { seeded } from './seeded.js';

const random = seeded(8785);
const below = (n) => Math.floor(random() * n);
const pick = (items) => items[below(items.length)];
const textFrom = (alphabet, length) => flat(Array.from({ length }, () => pick(alphabet)).join(''));

const DIGITS = [...'0123456789'];
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const CYRILLIC = [...'абвгдежзиклмнопрстуя'];
const JAPANESE = [...'東京都大阪府渋谷区さくらカタ'];
const ARABIC = [...'ابتجدرسعلمنهوي'];
const EMOJI = [...'🎉👋🍜🚀🌸'];

const id = () => textFrom(DIGITS, 8);
const word = () => textFrom(LETTERS, 4 + below(6));
const day = () => flat(new Date(Date.UTC(2026, 0, 1 + below(365))).toISOString().slice(0, 10));
const WIDE_NAMES = Array.from({ length: 200 }, (_, i) => word() + i);

const makers = {
  'pair of ids': (i) =>
    i % 2 ? { seasonId: id(), matchId: id() } : { matchId: id(), seasonId: id() },
  '8 mixed fields': () => ({
    tenant: word(),
    userId: below(1e7),
    active: random() < 0.5,
    price: below(1e5) / 100,
    region: pick(['eu-west-1', 'us-east-2', 'ap-south-1']),
    day: day(),
    parent: random() < 0.5 ? null : id(),
    updatedAt: 1.77e12 + below(1e9),
  }),
  'nested filter': () => ({
    resource: pick(['orders', 'invoices', 'users']),
    where: {
      status: [word(), word()],
      total: { gte: below(100), lt: 100 + below(900) },
      owner: id(),
    },
    sort: [{ field: word(), desc: random() < 0.5 }],
    page: below(50),
  }),
  'non-Latin, emoji': () => ({
    name: flat(`${textFrom(CYRILLIC, 8)} ${textFrom(CYRILLIC, 6)}`),
    city: textFrom(JAPANESE, 5),
    note: flat(`${textFrom(ARABIC, 7)} ${textFrom(EMOJI, 2)}`),
  }),
  '4 KB string': () => ({ text: textFrom([...LETTERS, ' ', ' ', ',', '.'], 4096) }),
  '200 fields': () =>
    Object.fromEntries(WIDE_NAMES.map((name, i) => [name, i % 2 ? word() : below(1e6)])),
  'new names': (i) => ({ [word() + i]: id(), [word() + i]: below(1e6), [word() + i]: word() }),
};

// There are far more new names than the shape cache holds, so that none is ever found in it.
const COUNTS = { '4 KB string': 2000, '200 fields': 2000, 'new names': 10_000 };

/** Name → keys. */
export const shapes = Object.fromEntries(
  Object.entries(makers).map(([name, make]) => [
    name,
    Array.from({ length: COUNTS[name] ?? 4000 }, (_, i) => make(i)),
  ]),
);

/** The shapes that a geometric mean is taken over. */
export const everyday = Object.keys(shapes).slice(0, 4);

/** An equal value that shares no object or string with `value`, with its members in reverse. */
export function mirrored(value) {
  if (Array.isArray(value)) return value.map(mirrored);
  if (typeof value === 'string') return flat(value);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([name, member]) => [name, mirrored(member)]);
  return Object.fromEntries(entries.reverse());
}
