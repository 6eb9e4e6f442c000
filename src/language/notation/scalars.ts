/** Lines of a scheme that give a value to a name without indices. */
import { Rational } from "../../algebra/rational.js";
import type { Syntax } from "../syntax.js";
import { isName, isSymbol, runsOf, type Token } from "../tokens.js";
import { childrenOf, rewrite } from "../tree.js";
import { gridValuesOf, indexNode, lettersOf } from "./grid.js";
import type { Problem } from "./problem.js";
import { versionOf } from "./versions.js";

/** The statements, such as `r = a*dt/dx`, that name a number as `let` does. `indexed` are the names with indices. */
export function definitionsAmong(
  statements: readonly Token[][],
  problem: Problem,
  indexed: ReadonlySet<string>,
): Token[][] {
  const varying = new Set([...indexed, problem.operator]);
  const varies = (token: Token): boolean =>
    isName(token) && (varying.has(token.text) || !!versionOf(token.text, problem.unknowns));
  const isNamed = (statement: readonly Token[]): boolean =>
    isName(statement[0]) && isSymbol(statement[isSymbol(statement[1], "_") ? 3 : 1], "=");
  const found: Token[][] = [];
  for (const statement of statements) {
    if (isNamed(statement) && !runsOf(statement).flat().some(varies)) found.push(statement);
    else varying.add(statement[0].text);
  }
  return found.length < statements.length ? found : [];
}

/** A local variable of a loop, as in `lap = u[i+1] - 2*u[i] + u[i-1]`, has a value at each point, as has a bare `D`. */
export function withIndexedLocals(
  equations: readonly Syntax[],
  { operator }: Problem,
  reserved: ReadonlySet<string>,
): Syntax[] {
  const letters = lettersOf(equations).filter((letter) => letter !== "n");
  const locals = new Set(operator && letters.length > 0 ? [operator] : []);
  const indexed = (root: Syntax): Syntax =>
    rewrite(root, (node) => {
      if (node.kind === "index") return node;
      if (node.kind !== "name" || !locals.has(node.name)) return undefined;
      const indices = letters.map((letter) => indexNode(letter, Rational.zero, node.span));
      return { kind: "index", base: node, indices, span: node.span };
    });
  return equations.map((equation, at) => {
    const [left, right] = childrenOf(equation);
    const isLocal = left.kind === "name" && !reserved.has(left.name) && at < equations.length - 1;
    if (isLocal && letters.length > 0 && gridValuesOf([indexed(right)]).length > 0) locals.add(left.name);
    return indexed(equation);
  });
}
