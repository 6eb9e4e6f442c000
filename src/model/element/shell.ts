/** A thin shell of assumed-natural-strain elements: `element: ans(9, E, nu)` on `cell: surface(X, Y, Z)`. */

import { differentiate } from "../../algebra/calculus.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { spanOf } from "../../language/tokens.js";
import { writeOut } from "../definitions.js";
import { type Heading, readHeading } from "../heading.js";
import type { Input } from "../input.js";
import { checkKeys } from "../input.js";
import { lower } from "../lower.js";
import { checkSettings, itemsOf, located } from "../parameters.js";
import type { Interval } from "../problem/domain.js";
import { contextOf, ElementReader, itemTokens, parseKeywords } from "./reader.js";
import { readSides, supportsOf } from "./structure.js";

/** The Cartesian components of the displacement. */
export const DISPLACEMENTS: readonly string[] = ["u", "v", "w"];

export interface Section {
  readonly modulus: number;
  readonly poisson: number;
  readonly thickness: number;
}

export interface ShellSide {
  /** `symmetric`: the side lies in a plane of symmetry. `clamped`: nothing moves or turns. */
  readonly word?: "symmetric" | "clamped";
  /** The components of the displacement that are zero. */
  readonly held: readonly number[];
  readonly span?: Span;
}

export interface Shell extends Heading {
  /** Of the Lagrange shapes in each direction: 1 for four nodes, 2 for nine. */
  readonly degree: number;
  readonly section: Section;
  /** The Cartesian coordinates of the middle surface, in its parameters x and y. */
  readonly surface: readonly Expr[];
  readonly domain: readonly Interval[];
  readonly sides: readonly (readonly ShellSide[])[];
  /** The force per area along each Cartesian axis, in x and y. */
  readonly distributed: readonly Expr[];
  readonly pointForces: readonly {
    readonly at: readonly number[];
    readonly component: number;
    readonly size: number;
  }[];
  readonly span: Span;
}

const KEYS = ["name", "reference", "let", "assume", "element", "cell", "thickness", "domain", "boundary", "load"];
const ELEMENT_USAGE = "ans(9, E, nu), with 4 or 9 nodes, Young's modulus and Poisson's ratio";

export function readShell(input: Input): Shell {
  checkKeys(input, KEYS, "a shell");
  const reader = new ElementReader(input, { ...contextOf(input), unknowns: new Set() }, DISPLACEMENTS, []);
  checkSettings(input, reader.typedParameters());
  const [nodes, modulus, poisson] = callOf(input, "element", "ans", ELEMENT_USAGE).args;
  const cell = callOf(input, "cell", "surface", "surface(X, Y, Z), three formulas in x and y");
  const checked = (node: Syntax, holds: (value: number) => boolean, wanted: string): number => {
    const value = evaluate(formulaOf(reader, node, []));
    if (holds(value)) return value;
    throw new InputError(`expected ${wanted}`, node.span);
  };
  const [thickness, second] = itemsOf(input, "thickness", reader.context);
  if (!thickness || second)
    throw new InputError("a shell needs one thickness", second?.span ?? cell.span, "Add thickness: 0.01.");
  const { domain, sides } = readSides(reader, ["x", "y"], DISPLACEMENTS, ["symmetric", "clamped"]);
  return {
    ...readHeading(input.document),
    degree: Math.sqrt(checked(nodes, (count) => count === 4 || count === 9, "4 or 9 nodes")) - 1,
    section: {
      modulus: checked(modulus, (value) => value > 0, "a positive modulus"),
      poisson: checked(poisson, (value) => value > -1 && value <= 0.5, "a Poisson's ratio above -1 and at most 1/2"),
      thickness: checked(thickness, (value) => value > 0, "a positive thickness"),
    },
    surface: cell.args.map((arg) => formulaOf(reader, arg, ["x", "y"])),
    domain,
    sides: sides.map((ends) =>
      ends.map((side): ShellSide => {
        const word = side.word === "symmetric" || side.word === "clamped" ? side.word : undefined;
        const supports = supportsOf({ ...side, word: word ? undefined : side.word }, DISPLACEMENTS);
        const slope = supports.find(({ variables }) => variables.length > 0);
        if (slope) throw new InputError("a shell has no slopes to hold", slope.span, "Write clamped or symmetric.");
        return { word, held: supports.map(({ unknown }) => DISPLACEMENTS.indexOf(unknown)), span: side.span };
      }),
    ),
    ...readForces(reader, domain),
    span: cell.span,
  };
}

function callOf(input: Input, key: string, name: string, usage: string): { args: readonly Syntax[]; span: Span } {
  const [tokens, second] = itemTokens(input, key);
  const node = tokens && !second ? parseKeywords(tokens, spanOf(tokens)) : undefined;
  if (node?.kind === "call" && node.name === name && node.args.length === 3) return node;
  const { entries } = input.document;
  throw new InputError(`a shell needs ${key}: ${usage}`, (entries.get(key) ?? entries.get("element"))?.span);
}

function formulaOf(reader: ElementReader, node: Syntax, variables: readonly string[]): Expr {
  return checkedFormula(reader, reader.formula(node), variables, node.span);
}

/** With the constants written out; any symbol but the variables must have a value. */
function checkedFormula({ parameters }: ElementReader, typed: Expr, variables: readonly string[], span: Span): Expr {
  const formula = located(span, () => writeOut(typed, parameters.constants));
  const open = expr.symbolsOf(formula).find((name) => name !== "pi" && !variables.includes(name));
  if (open) throw new InputError(`${open} has no value`, span, `Give it one with --set ${open}=… or in let.`);
  return formula;
}

/** The work of the forces: `q w` for a force per area, and `P w(0, 1)` for one at a point. */
function readForces(reader: ElementReader, domain: readonly Interval[]): Pick<Shell, "distributed" | "pointForces"> {
  const { input, context, definitions } = reader;
  const span = input.document.entries.get("load")?.span;
  if (!span) return { distributed: DISPLACEMENTS.map(() => expr.zero), pointForces: [] };
  const points: { at: number[]; component: number; name: string }[] = [];
  const call: typeof definitions.scope.call = (node, args) => {
    if (!DISPLACEMENTS.includes(node.name)) return definitions.scope.call?.(node, args);
    const at = node.args.map((arg) => evaluate(formulaOf(reader, arg, [])));
    const margin = ({ low, high }: Interval): number => 1e-9 * (high - low);
    if (
      at.length !== 2 ||
      domain.some((each, k) => !(at[k] > each.low - margin(each) && at[k] < each.high + margin(each)))
    )
      throw new InputError(
        `expected a point of the domain, as in ${node.name}(${domain.map(({ low }) => low).join(", ")})`,
        node.span,
      );
    points.push({ at, component: DISPLACEMENTS.indexOf(node.name), name: `#${points.length}` });
    return expr.symbol(`#${points.length - 1}`);
  };
  const typed = expr.sum(...itemsOf(input, "load", context).map((item) => lower(item, { ...definitions.scope, call })));
  const names = [...DISPLACEMENTS, ...points.map(({ name }) => name)];
  const work = checkedFormula(reader, typed, [...names, "x", "y"], span);
  const forces = names.map((name) => toExpr(normalForm(differentiate(work, expr.symbol(name)))));
  const sizes = forces.slice(DISPLACEMENTS.length).map((force) => evaluate(force));
  const unloaded = normalForm(expr.substitute(work, new Map(names.map((name) => [name, expr.zero]))));
  if (
    !unloaded.isZero() ||
    expr.symbolsOf(...forces).some((name) => names.includes(name)) ||
    !sizes.every(Number.isFinite)
  )
    throw new InputError("expected forces times displacements", span, "For example load: -90 w, or load: 2 u(0, 0).");
  return {
    distributed: forces.slice(0, DISPLACEMENTS.length),
    pointForces: points.map(({ at, component }, k) => ({ at, component, size: sizes[k] })),
  };
}
