import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromDotnet, toDotnet } from 'canonkey/compat';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import vectors from '../../vectors/compat.json' with { type: 'json' };
import { describeBuilds } from '../start/each-build.js';
import { run } from '../start/process.js';

const CULTURES =
  'en en-US en-GB sv-SE de-DE fr-FR fr-CA es-ES da-DK nb-NO fi-FI cs-CZ pl-PL hu-HU lt-LT tr-TR ru-RU el-GR ar-SA he-IL th-TH vi-VN ja-JP ko-KR zh-CN zh-TW'.split(
    ' ',
  );

// The order of rare characters can differ between the ICU of Node and that of .NET. These are old.
const nameParts = [
  ..."aAbBcChHiIyYzZvw019_-.' $åäöÅæøéèêñçčłßıİжЯωאعกあアｱ日本한",
  'ch',
  'aa',
  'cs',
  'id',
  'Id',
  'e\u0301',
];
const names = fc.string({ unit: fc.constantFrom(...nameParts), maxLength: 3 });
const anyText = fc.string({ unit: 'binary' });
const dictionaries = (name, count) =>
  fc.sample(fc.dictionary(name, fc.option(anyText), { maxKeys: 8, noNullPrototype: true }), count);

/** Our token, or null where .NET's dictionary must refuse a name too. */
function ourToken(fields, options) {
  try {
    return toDotnet(fields, { ...options, nulls: true });
  } catch (error) {
    if (error.code !== 'DUPLICATE_NAME') throw error;
    return null;
  }
}

describeBuilds(['dotnet'], (build) => {
  let folder = null;
  const settings = (more) => ({
    cwd: folder,
    env: {
      PATH: process.env.PATH,
      HOME: folder,
      TMPDIR: folder,
      DOTNET_CLI_TELEMETRY_OPTOUT: '1',
      DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: '1',
      DOTNET_GENERATE_ASPNET_CERTIFICATE: 'false',
      DOTNET_NOLOGO: '1',
      ...more,
    },
  });

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'canonkey-dotnet-'));
    cpSync(new URL('.', import.meta.url), folder, { recursive: true });
    const dotnet = (...args) => run(build.program(), args, settings());
    const major = Number.parseInt((await dotnet('--version')).stdout, 10);
    await dotnet('build', '--disable-build-servers', `-p:SdkMajor=${major}`, '-o', 'out').catch(
      (cause) => Promise.reject(new Error(cause.stdout, { cause })),
    );
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  function ask(requests, env) {
    const input = requests.map((request) => JSON.stringify(request)).join('\n');
    const options = { ...settings(env), input, encoding: 'utf8', maxBuffer: Infinity };
    const output = execFileSync(build.program(), ['out/Tokens.dll'], options);
    return output
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  }

  const written = (cases, env) =>
    ask(
      cases.map(({ fields, options }) => ({ pairs: Object.entries(fields), ...options })),
      env,
    );

  /** Both sides write the same token for each case, and we read the fields in it. */
  function expectSameTokens(cases, tokens = written(cases)) {
    for (const [index, { fields, options }] of cases.entries()) {
      const token = tokens[index];
      expect({ fields, options, token: ourToken(fields, options) }).toEqual({
        fields,
        options,
        token,
      });
      if (token) expect(fromDotnet(token, { ...options, nulls: true }).toObject()).toEqual(fields);
    }
  }

  const inBothLayouts = (all, options) =>
    all.flatMap((fields) =>
      [true, false].map((bare) => ({ fields, options: { ...options, bare } })),
    );

  test('.NET writes the pinned tokens', () => {
    const pinned = [...vectors.dotnet, ...vectors.dotnetNulls];
    expect(written(pinned)).toEqual(pinned.map(({ token }) => token));
  });

  test('every code point is escaped as .NET does it, and .NET reads it back', () => {
    const planes = Array.from({ length: 17 }, (_, plane) => {
      const points = Array.from({ length: 0x10000 }, (_, low) => plane * 0x10000 + low);
      const characters = points.filter((point) => point < 0xd800 || point > 0xdfff);
      return { text: characters.map((point) => String.fromCodePoint(point)).join('') };
    });
    const tokens = planes.map((fields) => toDotnet(fields));
    const theirs = written(planes.map((fields) => ({ fields })));
    const read = ask(tokens.map((token) => ({ token })));
    // A failure is not to print megabytes.
    const differs = ({ text }, plane) =>
      theirs[plane] !== tokens[plane] ||
      read[plane].text !== text ||
      fromDotnet(theirs[plane]).get('text') !== text;
    expect(planes.findIndex(differs)).toBe(-1);
  });

  test('the default order is that of the invariant culture', () => {
    expectSameTokens(inBothLayouts([{ é: '1', 'e\u0301': '2' }, ...dictionaries(names, 500)]));
  });

  test.each(CULTURES)('names are in the order of %s', (culture) => {
    expectSameTokens(inBothLayouts(dictionaries(names, 150), { culture }));
  });

  test('ordinal is the order of StringComparer.Ordinal, and of invariant globalization', () => {
    const cases = inBothLayouts([{ '\uffff': '', '😀': '' }, ...dictionaries(anyText, 300)], {
      ordinal: true,
    });
    expectSameTokens(cases);
    const byCulture = cases.map(({ fields, options: { bare } }) => ({ fields, options: { bare } }));
    expectSameTokens(cases, written(byCulture, { DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1' }));
  });

  test('.NET reads the fields in our tokens', () => {
    const cases = inBothLayouts(dictionaries(names, 300)).filter(({ fields }) => ourToken(fields));
    const requests = cases.map(({ fields, options }) => ({
      token: ourToken(fields, options),
      ...options,
    }));
    expect(ask(requests)).toEqual(cases.map(({ fields }) => fields));
  });

  test('the token that .NET writes for a null value is read only with nulls', () => {
    const [token] = written([{ fields: { a: null }, options: { bare: true } }]);
    expect(atob(token)).toBe('{"a":null}');
    expect(() => fromDotnet(token)).toThrow('pass { nulls: true }');
    expect(fromDotnet(token, { nulls: true }).toObject()).toEqual({ a: null });
  });
});
