// Copies an object that stands for its own members.
import { Fault, symbolFault } from '../canonical/fault.js';
import { SPREAD_MEMBER } from '../canonical/key-marks.js';
import { type Members, newMembers, setMember } from '../canonical/members.js';
import { copyBuiltIn, reserved } from './built-ins.js';
import type { ChildCopier } from './child-copier.js';
import type { PathNode } from './paths.js';

/** The quotes of a name, its colon, and the comma or brace after its value. */
const MEMBER_BYTES = '"":,'.length;

/** The copy of a member's value, or `undefined` if it is left out. `label` is its name as text. */
function copyMember(
  copier: ChildCopier,
  record: object,
  name: string | symbol,
  label: string,
  node: PathNode | undefined,
  depth: number,
): unknown {
  if (node?.omit) return undefined;
  try {
    const copy = copier.copyOptional(record[name as keyof object], node, depth + 1);
    if (copy !== undefined) copier.budget.spend(label.length + MEMBER_BYTES);
    return copy;
  } catch (thrown) {
    throw Fault.addStep(thrown, record, String(name));
  }
}

type SymbolMember = [symbol: symbol, key: string, copy: unknown];

function copySymbolMembers(
  copier: ChildCopier,
  record: Members,
  node: PathNode | undefined,
  depth: number,
): SymbolMember[] {
  const members: SymbolMember[] = [];
  for (const symbol of Object.getOwnPropertySymbols(record)) {
    const child = node?.child(symbol);
    if (child?.omit || !Object.prototype.propertyIsEnumerable.call(record, symbol)) continue;
    const key = Symbol.keyFor(symbol);
    if (key === undefined || symbol === SPREAD_MEMBER) throw symbolFault(symbol);
    const copy = copyMember(copier, record, symbol, key, child, depth);
    if (copy !== undefined) members.push([symbol, key, copy]);
  }
  return members;
}

export function copyRecord(
  copier: ChildCopier,
  record: Members,
  node: PathNode | undefined,
  depth: number,
): object {
  const { budget } = copier;
  const symbolMembers = copySymbolMembers(copier, record, node, depth);
  const byName = newMembers();
  const names = Object.keys(record);
  for (const name of names) {
    const copy = copyMember(copier, record, name, name, node?.child(name), depth);
    if (copy !== undefined) setMember(byName, name, copy);
  }
  if (node?.ordered) {
    // A Proxy can list its names in an order that the copy cannot hold, so `names` decides.
    const pairs = [
      ...names.filter((name) => Object.hasOwn(byName, name)).map((name) => [name, byName[name]]),
      ...symbolMembers.map(([symbol, , copy]) => [copyBuiltIn(symbol, budget), copy]),
    ];
    return reserved('OrderedObject', pairs, budget);
  }
  if (symbolMembers.length === 0) return byName;
  const bySymbol = newMembers();
  for (const [, key, copy] of symbolMembers) setMember(bySymbol, key, copy);
  return reserved('Object', [byName, bySymbol], budget);
}
