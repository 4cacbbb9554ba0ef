import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listedReader } from '../../../src/cli/options/readers.js';
import { declareField } from '../../../src/declaration/declaration.js';

const cellReaderFor = (type) => listedReader(declareField('a', type)).read;

test.each([
  ['string', ' 007 ', ' 007 '],
  ['string', '', ''],
  ['string-or-null', '', null],
  ['string-or-null', 'NULL', 'NULL'],
  ['int', ' +007', 7],
  ['int', '-9007199254740991', -9007199254740991],
  ['int-or-null', '', null],
  ['int', '7.00', 7],
  ['int', null, null],
  ['uuid', '123E4567-E89B-12D3-A456-426614174000', '123e4567-e89b-12d3-a456-426614174000'],
  ['decimal', '019.90', '19.9'],
  ['object', '{"b": 1.0, "$:a": null}', { b: 1, '$:a': null }],
  ['number', '-.50', -0.5],
  ['number', '+007.25E+2', 725],
  ['number', '0', 0],
  ['bigint', '-009007199254740993', -9007199254740993n],
  ['boolean', 'TRUE', true],
  ['boolean', 'f', false],
  ['boolean', '1', true],
  ['date', '2024-02-29', new Date('2024-02-29T00:00:00Z')],
  ['date', '2026/03/04', new Date('2026-03-04T00:00:00Z')],
  ['date', '2026-03-20 10:30:00.120000+05:30', new Date('2026-03-20T05:00:00.120Z')],
  ['date', '2026-03-20 10:30:00.5-03', new Date('2026-03-20T13:30:00.500Z')],
  ['day', ' 2024/02/29', '2024-02-29'],
  ['bytes', '\\x01fF', Uint8Array.of(1, 255)],
  ['bytes', '0x01', Uint8Array.of(1)],
  ['bytes', '', Uint8Array.of()],
  ['date', '0099-03-20T10:30Z', new Date('0099-03-20T10:30:00Z')],
])('%s reads %j as %o', (type, cell, value) => {
  expect(cellReaderFor(type)(cell)).toEqual(value);
});

test.each([
  ['int', ['', ' ', '7.5', '1.001', '1,000', '1e3', '0x10', '9007199254740992', '1.23457E+15']],
  ['number', ['', '.', '1,5', '1,234.5', '1 000', '+-1', 'NaN', '1e999', '9007199254740993', '5%']],
  ['bigint', ['', '1.5', '0x10', '1n']],
  ['boolean', ['', '2', 'wahr']],
  ['date', ['', '01/02/2026', '20.03.2026', '26-03-20', '2026-02-30', '2026-13-01', '46101']],
  ['date', ['2026-03-20T10:30:00.1234Z', '2026-03-20T10:30+25:00', '2026-03-20 25:00']],
  ['day', ['', '2026-02-30', '2026-03-20T00:01Z', '20.03.2026']],
  ['bytes', ['0', 'AQI=', '0x0g']],
])('%s rejects each of %j', (type, cells) => {
  for (const cell of cells) {
    expect(() => cellReaderFor(type)(cell), cell).toThrow(`got "${cell.slice(0, 20)}`);
  }
});

test('the error for a cell that may be null names the option', () => {
  expect(() => cellReaderFor('int')('')).toThrow('use the type int-or-null');
  expect(() => cellReaderFor('int-or-null')('NULL')).toThrow("pass --null 'NULL'");
});

test('a number or date that JavaScript wrote is read back', () => {
  const numbers = fc.double({ noNaN: true, noDefaultInfinity: true });
  const range = { min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true };
  const property = fc.property(numbers, fc.date(range), (number, date) => {
    expect(cellReaderFor('number')(String(number))).toBe(number + 0);
    expect(cellReaderFor('date')(date.toISOString())).toEqual(date);
  });
  fc.assert(property);
});
