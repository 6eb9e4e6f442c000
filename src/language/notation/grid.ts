import { Rational } from "../../algebra/rational.js";
import { shown } from "../cursor.js";
import { InputError } from "../errors.js";
import type { Span } from "../source.js";
import type { Syntax, SyntaxOf } from "../syntax.js";
import { binaryNode, linearForm, nameNode, nodesOf, numberNode, rewrite } from "../tree.js";

export type GridValue = SyntaxOf<"index">;

/** The letter and the offset of an index such as `j-1/2`. */
export function offsetOf(index: Syntax): { letter: string; offset: Rational } {
  const form = linearForm(index);
  const letters = [...(form?.keys() ?? [])].filter((name) => name !== "");
  if (!form || letters.length !== 1 || !form.get(letters[0])?.isOne()) {
    const hint = "An index is a letter plus or minus a number, as in j, j+1 or n-1/2.";
    throw new InputError(`cannot read the index "${shown(index.span)}"`, index.span, hint);
  }
  return { letter: letters[0], offset: form.get("") ?? Rational.zero };
}

const MAX_OFFSET = 200;

export function checkOffset(offset: Rational, span: Span): void {
  if (offset.abs().toNumber() > MAX_OFFSET)
    throw new InputError(`the offset is beyond the limit of ±${MAX_OFFSET}`, span);
}

export function indexNode(letter: string, offset: Rational, span: Span): Syntax {
  const name = nameNode(letter, span);
  return offset.isZero() ? name : binaryNode(offset.sign() > 0 ? "+" : "-", name, numberNode(offset.abs(), span));
}

export function gridValuesOf(roots: readonly Syntax[]): GridValue[] {
  return nodesOf(roots).filter((node) => node.kind === "index");
}

export function mapGridValues(root: Syntax, replace: (value: GridValue) => Syntax): Syntax {
  return rewrite(root, (node) => (node.kind === "index" ? replace(node) : undefined));
}

/** The name of the grid function, also under a derivative. */
export function gridName(value: GridValue): string {
  let { base } = value;
  while (base.kind === "derivative") base = base.operand;
  return base.kind === "name" ? base.name : "";
}

export function offsetAlong(value: GridValue, letter: string): Rational | undefined {
  return value.indices.map(offsetOf).find((index) => index.letter === letter)?.offset;
}

/** The index letters of some equations, in alphabetical order. */
export function lettersOf(roots: readonly Syntax[]): string[] {
  const letters = gridValuesOf(roots).flatMap((value) => value.indices.map((index) => offsetOf(index).letter));
  return [...new Set(letters)].sort();
}

/** The greatest number of places along a letter at which one grid function is taken. */
export function widthAlong(roots: readonly Syntax[], letter: string): number {
  const places = new Map<string, Set<string>>();
  for (const value of gridValuesOf(roots)) {
    const offset = offsetAlong(value, letter);
    if (offset) places.set(gridName(value), (places.get(gridName(value)) ?? new Set<string>()).add(`${offset}`));
  }
  return [...places.values()].reduce((most, offsets) => Math.max(most, offsets.size), 0);
}

/** Moves every grid value that has the letter. */
export function shifted(root: Syntax, letter: string, by: Rational): Syntax {
  return mapGridValues(root, (value) => ({
    ...value,
    indices: value.indices.map((index) => {
      const typed = offsetOf(index);
      return typed.letter === letter ? indexNode(letter, typed.offset.add(by), index.span) : index;
    }),
  }));
}

export function renameLetters(root: Syntax, letters: ReadonlyMap<string, string>): Syntax {
  return mapGridValues(root, (value) => ({
    ...value,
    indices: value.indices.map((index) => {
      const { letter, offset } = offsetOf(index);
      return indexNode(letters.get(letter) ?? letter, offset, index.span);
    }),
  }));
}

/** Replaces names everywhere but in indices. */
export function renameNames(root: Syntax, names: ReadonlyMap<string, string>): Syntax {
  return rewrite(root, (node) => {
    if (node.kind === "index") return { ...node, base: renameNames(node.base, names) };
    return node.kind === "name" ? { ...node, name: names.get(node.name) ?? node.name } : undefined;
  });
}

/** The names that stand outside indices. */
export function quantitiesOf(roots: readonly Syntax[]): Set<string> {
  const bare = roots.map((root) => mapGridValues(root, (value) => value.base));
  return new Set(nodesOf(bare).flatMap((node) => (node.kind === "name" ? [node.name] : [])));
}

/** The grid value that stands alone on the left of an equation, if one does. */
export function assignedBy(equation: Syntax): GridValue | undefined {
  const left = equation.kind === "relation" ? equation.operands[0] : undefined;
  return left?.kind === "index" ? left : undefined;
}

/** Letters for `count` directions: j; i, j; or i, j, k, passing over those in use. */
export function freshLetters(count: number, used: readonly string[]): string[] {
  return [...(count === 1 ? "jiklmpq" : "ijklmpq")].filter((letter) => !used.includes(letter)).slice(0, count);
}

/** For each name in a denominator, the letters along which the differences that it divides are taken. */
export function differencedLetters(roots: readonly Syntax[]): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  const visit = (term: Syntax): Syntax | undefined => {
    if (term.kind !== "binary" || (term.operator !== "*" && term.operator !== "/")) return undefined;
    const factors = factorsOf(term, false);
    const above = factors.filter(({ below }) => !below).map(({ factor }) => factor);
    const along = lettersOf(above).filter((letter) => widthAlong(above, letter) > 1);
    for (const { factor, below } of factors) {
      const base = factor.kind === "binary" && factor.operator === "^" ? factor.left : factor;
      if (below && base.kind === "name") {
        const letters = found.get(base.name) ?? new Set<string>();
        found.set(base.name, along.length === 1 ? letters.add(along[0]) : letters);
      } else rewrite(factor, visit);
    }
    return term;
  };
  for (const root of roots) rewrite(root, visit);
  return found;
}

/** The factors of a product, each marked if it stands in a denominator. */
export function factorsOf(node: Syntax, below: boolean): { factor: Syntax; below: boolean }[] {
  if (node.kind === "negate") return factorsOf(node.operand, below);
  if (node.kind !== "binary" || (node.operator !== "*" && node.operator !== "/")) return [{ factor: node, below }];
  return [...factorsOf(node.left, below), ...factorsOf(node.right, below !== (node.operator === "/"))];
}
