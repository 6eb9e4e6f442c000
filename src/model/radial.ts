/** A bound state in a central potential, or on a line: `potential`, `state` and `expand`. Units are hartrees and Bohr radii. */
import { holdsImaginaryUnit } from "../algebra/complex-parts.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { InputError } from "../language/errors.js";
import { tokenize } from "../language/lexer.js";
import { readNotation } from "../language/notation.js";
import { type Span, startOf } from "../language/source.js";
import type { Syntax } from "../language/syntax.js";
import { writeOut } from "./definitions.js";
import { type Expansion, readExpansion, readExpansionParameters } from "./expansion.js";
import { type Heading, readHeading } from "./heading.js";
import type { Input } from "./input.js";
import { lower } from "./lower.js";
import type { MethodOptions } from "./method.js";
import { itemsOf, located } from "./parameters.js";
import { checkEntries, optionsOf, type Request, readRequests } from "./requests.js";
import { APPROXIMANT } from "./series.js";

export const RADIUS = "r";
/** The coordinate of a potential that does not hold r. */
export const LINE = "x";
/** The name of the fine-structure constant. */
export const ALPHA = "alpha";

const MAX_ORDER = 100;
const MAX_LEVEL = 60;
const QUANTUM_NUMBERS = ["n", "l", "j", "kappa"];
const KEYS = ["potential", "state", "expand", "method", "derive"];

export interface State {
  /** A radial function has n − l − 1 nodes. On a line there are n, and l is 0. */
  readonly n: number;
  readonly l: number;
  /** Only a state of the Dirac equation has it. */
  readonly j?: number;
}

/** `operand` is the function of r in an `element`, and `other` the second state of an `element` or a `dipole`. */
export interface RadialRequest extends Request {
  readonly operand?: Expr;
  readonly other?: State;
}

export interface RadialProblem extends Heading, Expansion {
  readonly state: State;
  readonly coordinate: typeof RADIUS | typeof LINE;
  /** In the coordinate and the parameter. The scalar potential adds to the mass. */
  readonly vector: Expr;
  readonly scalar: Expr;
  /** Zero for the Schrödinger equation. */
  readonly alpha: Expr;
  /** Moore's splitting: the potential that acts on the lower component is multiplied by parameter/α². */
  readonly moore: boolean;
  /** Of the parameter, where the file or `--set` gives one. */
  readonly value?: Expr;
  readonly requests: readonly RadialRequest[];
  readonly potentialSpan: Span;
}

export function readRadialProblem(input: Input): RadialProblem {
  const { document } = input;
  const expansion = readExpansion(input, "lambda to 5", MAX_ORDER);
  const { parameter } = expansion;
  const start = startOf(document.source);
  const [potentialSpan, stateSpan] = ["potential", "state"].map((key) => {
    const entry = document.entries.get(key);
    if (entry && itemsOf(input, key).length > 0) return entry.span;
    throw new InputError(
      `${key} is missing`,
      entry?.keySpan ?? start,
      "For example potential: -1/r + lambda r, and state: n = 1, l = 0.",
    );
  });
  const names = tokenize(potentialSpan).map(({ text }) => text);
  const coordinate = names.includes(LINE) && !names.includes(RADIUS) && parameter !== LINE ? LINE : RADIUS;
  const state = readState(input, coordinate, stateSpan);
  const isDirac = state.j !== undefined;
  checkEntries(input, "a perturbation series", KEYS, [coordinate, "vector", "scalar"], isDirac ? [ALPHA] : []);
  const { context } = readNotation(document);
  const { definitions, constants, value } = readExpansionParameters(input, expansion, {
    context,
    variables: [coordinate],
  });
  const formula = (node: Syntax | undefined): Expr => {
    const lowered = node ? located(node.span, () => writeOut(lower(node, definitions.scope), constants)) : expr.zero;
    if (holdsImaginaryUnit(lowered)) throw new InputError("this must be real", node?.span);
    return lowered;
  };
  const items = itemsOf(input, "potential", context);
  const parts =
    items.length === 1 && items[0].kind !== "relation"
      ? undefined
      : optionsOf(items, ["vector", "scalar", "V"], "a potential");
  const vector = formula(parts ? (parts.syntax("vector") ?? parts.syntax("V")) : items[0]);
  const scalar = formula(parts?.syntax("scalar"));
  const [method] = readRequests(input, "method", { moore: {} });
  if (method && (!isDirac || parameter === ALPHA)) {
    throw new InputError(
      "Moore's method needs a Dirac state and an ordering parameter",
      method.span,
      "For example state: n = 1, l = 0, j = 1/2, and expand: lambda to 3.",
    );
  }
  const isUsed = method || (isDirac && parameter === ALPHA) || expr.symbolsOf(vector, scalar).includes(parameter);
  if (!isUsed || parameter === RADIUS) {
    const hint = isDirac ? "Expand in alpha for the fine structure, or add method: moore." : undefined;
    throw new InputError(`${parameter} is no parameter of the potential`, expansion.span, hint);
  }
  const requests = readRequests(input, "derive", {
    energy: {},
    "wave function": { also: ["wavefunction"] },
    ghost: {},
    element: { options: QUANTUM_NUMBERS, operands: 1 },
    dipole: { options: QUANTUM_NUMBERS },
    hyperfine: {},
    ...APPROXIMANT,
  }).map((request) => {
    const { subject, options, operands, span } = request;
    const hasOther =
      subject === "dipole" || (subject === "element" && QUANTUM_NUMBERS.some((name) => options.syntax(name)));
    const other = hasOther ? stateOf(options, span) : undefined;
    if ((other && isDirac !== (other.j !== undefined)) || (subject === "hyperfine" && !isDirac)) {
      throw new InputError(other ? "give j for both states or for neither" : "hyperfine needs a Dirac state", span);
    }
    return { ...request, other, operand: operands[0] && formula(operands[0]) };
  });
  const alpha = isDirac ? writeOut(expr.symbol(ALPHA), constants) : expr.zero;
  return {
    ...readHeading(document),
    ...expansion,
    state,
    coordinate,
    vector,
    scalar,
    alpha,
    moore: method !== undefined,
    value,
    requests,
    potentialSpan,
  };
}

/** On a line n counts from 0. Books that count an oscillator's radial nodes start at 0 too, which has no other reading. */
function readState(input: Input, coordinate: string, span: Span): State {
  const items = itemsOf(input, "state");
  if (coordinate === LINE)
    return { n: optionsOf(items, ["n"], "a state on a line").whole("n", 0, MAX_LEVEL) ?? 0, l: 0 };
  const options = optionsOf(items, QUANTUM_NUMBERS, "a state");
  const isDirac = options.syntax("j") ?? options.syntax("kappa");
  if (isDirac || options.whole("n", 0, MAX_LEVEL) !== 0) return stateOf(options, span);
  const l = options.whole("l", 0, MAX_LEVEL) ?? 0;
  input.warn(`n = 0 is read as the state without radial nodes, n = ${l + 1}; any other n gives n - l - 1 nodes`);
  return { n: l + 1, l };
}

/** Books differ in the sign of κ, so it gives only j = |κ| − 1/2, and l must follow from the rest. */
function stateOf(options: MethodOptions, span: Span): State {
  const n = options.whole("n", 1, MAX_LEVEL);
  const kappa = options.whole("kappa", -MAX_LEVEL, MAX_LEVEL);
  const typedJ = options.positive("j");
  const j = kappa === undefined ? typedJ : Math.abs(kappa) - 0.5;
  const typedL = options.whole("l", 0, MAX_LEVEL);
  const hint = "Write n = 2, l = 1 for the Schrödinger equation, or n = 2, l = 1, j = 3/2 for the Dirac equation.";
  if (n === undefined) throw new InputError("the state has no n", span, hint);
  if (typedJ !== undefined && typedJ !== j) throw new InputError("j is not |kappa| - 1/2", span);
  const fitting = Array.from({ length: n }, (_, l) => l).filter(
    (l) => (typedL ?? l) === l && (j === undefined || (j > 0 && Math.abs(l - j) === 0.5)),
  );
  if (fitting.length === 0)
    throw new InputError("there is no such state", span, "It needs 0 <= l < n and j = l ± 1/2 > 0.");
  if (fitting.length > 1) {
    throw new InputError(
      `this may be the state with l = ${fitting.join(" or ")}`,
      span,
      kappa === undefined ? hint : "Books differ in the sign of kappa; add l.",
    );
  }
  return { n, l: fitting[0], ...(j === undefined ? {} : { j }) };
}
