import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listedReader } from '../../../src/cli/options/readers.js';
import { readZone } from '../../../src/cli/options/zone.js';
import { declareField } from '../../../src/declaration/declaration.js';
import { canonkey, printed } from '../command.js';

const read = (zone, cell) =>
  listedReader(declareField('a', 'date'), { zone: readZone(zone) })
    .read(cell)
    .toISOString();

test.each([
  ['UTC', '2026-03-20 10:30:00', '2026-03-20T10:30:00.000Z'],
  ['+05:30', '2026-03-20T10:30:00.25', '2026-03-20T05:00:00.250Z'],
  ['-0030', '2026-03-20 10:30', '2026-03-20T11:00:00.000Z'],
  ['Europe/Berlin', '2026-03-29 01:59:59', '2026-03-29T00:59:59.000Z'],
  ['Europe/Berlin', '2026-03-29 03:00:00', '2026-03-29T01:00:00.000Z'],
  ['Europe/Berlin', '2026-10-25 03:00:00', '2026-10-25T02:00:00.000Z'],
  ['Europe/Berlin', '2026-10-25 02:30:00+02', '2026-10-25T00:30:00.000Z'],
  ['Europe/Berlin', '2026-07-01 12:00:00Z', '2026-07-01T12:00:00.000Z'],
  ['Europe/Berlin', '2026-07-01', '2026-06-30T22:00:00.000Z'],
  ['Europe/London', '2026-01-01 12:00', '2026-01-01T12:00:00.000Z'],
  ['Africa/Monrovia', '1970-01-01 00:00', '1970-01-01T00:44:30.000Z'],
])('in %s, %s is %s', (zone, cell, instant) => {
  expect(read(zone, cell)).toBe(instant);
});

test.each([
  ['Europe/Berlin', '2026-03-29 02:30:00', 'does not exist'],
  ['Europe/Berlin', '2026-10-25 02:00:00', 'comes twice'],
  ['America/Los_Angeles', '2026-11-01 01:30:00', 'comes twice'],
  ['Australia/Lord_Howe', '2026-10-04 02:15:00', 'does not exist'],
  ['Pacific/Apia', '2011-12-30 12:00:00', 'does not exist'],
])('in %s, %s %s', (zone, cell, problem) => {
  expect(() => read(zone, cell)).toThrow(`${problem} in ${zone}`);
});

test('the time that a zone shows leads back to its instant', () => {
  const zones = fc.constantFrom(...Intl.supportedValuesOf('timeZone'));
  const property = fc.property(zones, fc.integer({ min: -2e9, max: 2e9 }), (timeZone, seconds) => {
    const shown = new Date(1000 * seconds).toLocaleString('sv', { timeZone });
    const isShownAgain = [-7200, -3600, -1800, 1800, 3600, 7200].some(
      (shift) => new Date(1000 * (seconds + shift)).toLocaleString('sv', { timeZone }) === shown,
    );
    const instant = () => readZone(timeZone)(Date.parse(`${shown}Z`), shown);
    if (isShownAgain) expect(instant).toThrow('comes twice');
    else expect(instant()).toBe(1000 * seconds);
  });
  fc.assert(property);
});

test.each(['', 'Mars/Olympus', '+25:00', '1', 'BST', 'ist'])('%j is no zone', (name) => {
  expect(() => readZone(name)).toThrow('--zone must be UTC, an offset');
});

test('an offset that cannot be read is not taken for UTC', () => {
  const format = vi.spyOn(Intl.DateTimeFormat.prototype, 'format', 'get');
  onTestFinished(() => format.mockRestore());
  for (const text of ['1, GMT\u221203:00', '1, UTC+01:00']) {
    format.mockReturnValue(() => text);
    expect(() => read('Europe/Berlin', '2026-03-20 10:30')).toThrow('Give --zone an offset');
  }
});

test('the error for a time without a zone names the option', () => {
  const run = (...flags) =>
    canonkey(['canonical', '--csv', '--types', 'at=date', ...flags], 'at\n2026-03-20 10:30:00\n');
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('with --zone') });
  expect(run('--zone', '-03:00')).toEqual(printed('{"at":{"$:date":"2026-03-20T13:30:00.000Z"}}'));
});
