/** Reads a file with `method: dg`. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { normalForm } from "../../algebra/normal-form.js";
import type { Context } from "../../language/context.js";
import { InputError } from "../../language/errors.js";
import { readDeclarations } from "../../language/notation/problem.js";
import {
  initialState,
  integratorOf,
  type Resolve,
  withGivenStep,
  withoutAssumptions,
  withSources,
} from "../balance/entries.js";
import { type BalanceLaw, holdsJets, isViscous, readBalanceLaw } from "../balance-law.js";
import { type Continuous, readContinuous } from "../continuous.js";
import { writeOut } from "../definitions.js";
import { residualOf } from "../equation.js";
import { readHeading } from "../heading.js";
import type { Input } from "../input.js";
import { totalDerivative } from "../jets.js";
import type { Scope } from "../lower.js";
import { readMethodOptions } from "../method.js";
import { assumptionsOf, openAssumptions, readParameters } from "../parameters.js";
import { ProblemReader } from "../problem/reader.js";
import { atSolution } from "../problem/solution.js";
import { heldByKnownSolution, isPeriodic, type Problem, readProblem } from "../problem.js";
import { conditionOf, fluxOf, normalOf } from "./boundary.js";
import { checkForm, checkMappedSolution, checkNames, checkUse } from "./checks.js";
import { readEnergy } from "./energy.js";
import type { Domain, Evolution, Galerkin } from "./galerkin.js";
import { mapCoordinates, readGeometry, withMapCoordinates } from "./geometry.js";
import { GALERKIN_OPTIONS, readGalerkinMethod } from "./method.js";
import { boundariesOf, readGoal } from "./parts.js";

export function readGalerkin(given: Input): Galerkin {
  const input = withGivenStep(given);
  const coordinates = mapCoordinates(input);
  const { reader: plain, typedLaw } = readEquations(input, coordinates);
  const { continuous } = plain;
  const { axes, unknowns } = typedLaw;
  const { constants } = plain.options.parameters;
  const options = readMethodOptions(input, GALERKIN_OPTIONS, plain.options.context, (node) => plain.number(node));
  const { region, map, file } = readGeometry(plain);
  const reader = new ProblemReader(input, continuous, {
    ...plain.options,
    region,
    tags: !!file,
    boundaryWords: ["wall"],
  });
  const evolves = typedLaw.equations.some(({ density }) => density !== expr.zero) && !options.flag("steady");
  const typedProblem = readProblem(input, continuous, reader.options);
  const problem = evolves ? typedProblem : heldByKnownSolution(typedProblem);
  const box = (region?.box ?? problem.domain).map((each, k) => ({ ...each, periodic: isPeriodic(problem, k) }));
  const domain: Domain = { bounds: problem.domain, box, map, file };

  const inMap = withMapCoordinates(coordinates, axes, map ?? []);
  const resolve: Resolve = (formula) => inMap(writeOut(formula, constants));
  const law = withSources(typedLaw, problem, resolve);
  const exact = problem.exact && knownSolution(reader, problem.exact, law, domain, resolve);
  const boundaries = [...boundariesOf(reader, problem, file)];
  const speeds = options.syntax("speeds");
  const { start, missing } = initialState(reader, problem, unknowns, resolve);
  const galerkin: Galerkin = {
    ...readHeading(input.document),
    method: readGalerkinMethod(options, axes.length),
    law,
    typed: { law: typedLaw, names: continuous.definitions.varying },
    speeds: speeds && (speeds.kind === "list" ? speeds.items : [speeds]).map((each) => resolve(reader.formula(each))),
    positive: positiveQuantities(reader).map(resolve),
    domain,
    conditions: new Map(boundaries.map(([tag, boundary]) => [tag, conditionOf(boundary, law, exact?.values, resolve)])),
    start,
    exact,
    goal: readGoal(reader, problem, file)?.map((term) => ({ ...term, integrand: resolve(term.integrand) })),
    evolution: evolves ? readEvolution(input, problem, law, missing) : undefined,
  };
  checkNames(input, continuous, coordinates, galerkin);
  checkUse(input, options, galerkin);
  return galerkin;
}

/** The law, from `pde` or `energy`, and a reader of the other entries that knows the normal and `flux(u)`. */
function readEquations(input: Input, coordinates: readonly string[]): { reader: ProblemReader; typedLaw: BalanceLaw } {
  const { entries } = input.document;
  const entry = entries.get("energy");
  if (entry && entries.has("pde")) throw new InputError("give pde or energy, not both", entry.keySpan);
  const variational = entry && readEnergy(input, entry, coordinates);
  const { continuous, notation } = variational ?? readContinuous(input, coordinates);
  const context: Context = {
    ...notation.context,
    functions: new Set([...(notation.context.functions ?? []), "flux"]),
    parameters: new Set([...(notation.context.parameters ?? []), ...coordinates]),
  };
  const parameters = readParameters(withoutAssumptions(input), continuous.definitions, { context });
  const preferred = [...readDeclarations(input.document).unknowns];
  const typedLaw = variational?.law ?? readBalanceLaw(continuous, { constants: parameters.constants, preferred });
  checkForm(typedLaw);
  const definitions = { ...continuous.definitions, scope: boundaryScope(continuous, variational?.energy) };
  const constants = new Map(parameters.constants);
  const { span } = typedLaw.equations[0];
  for (const [k, value] of normalOf(continuous.axes).entries()) {
    const name = `n_${continuous.axes[k]}`;
    if (!constants.has(name) && !continuous.unknowns.includes("n")) constants.set(name, { value, span });
  }
  return {
    reader: new ProblemReader(input, { ...continuous, definitions }, { context, parameters: { constants } }),
    typedLaw,
  };
}

function boundaryScope({ definitions: { scope }, unknowns }: Continuous, energy: Expr | undefined): Scope {
  return {
    ...scope,
    value: (node) => scope.value?.(node) ?? (node.name === "energy" ? energy : undefined),
    call: (node, args) => {
      if (node.name !== "flux") return scope.call?.(node, args);
      const name = unknowns.find((each) => args.length === 1 && args[0] === expr.symbol(each));
      if (!name) throw new InputError("flux takes an unknown", node.span, `The unknowns are ${unknowns.join(", ")}.`);
      return fluxOf(name);
    },
  };
}

function positiveQuantities(reader: ProblemReader): Expr[] {
  const assumptions = reader.items("assume").flatMap((item) => assumptionsOf(reader.formula(item), item.span));
  return assumptions.flatMap(({ value, relation, span }) => {
    if (expr.symbolsOf(value).every((name) => name === "pi")) {
      return openAssumptions([{ value: normalForm(value), relation, span }]).map(() => value);
    }
    if (!holdsJets(reader.continuous.unknowns, 0)(value)) return [];
    if (relation !== ">")
      throw new InputError("an assumption on the unknowns must be strict", span, "For example p > 0.");
    return [value];
  });
}

function knownSolution(
  reader: ProblemReader,
  exact: ReadonlyMap<string, Expr>,
  { unknowns, axes }: BalanceLaw,
  domain: Domain,
  resolve: Resolve,
): Galerkin["exact"] {
  const entry = reader.input.document.entries.get("exact");
  if (entry && domain.map) {
    const residuals = reader.continuous.equations.map((each) => resolve(atSolution(residualOf(each), exact)));
    checkMappedSolution(residuals, domain, entry.span);
  }
  const values = unknowns.map((name) => exact.get(name) ?? expr.zero);
  return {
    values: values.map(resolve),
    slopes: values.map((value) => axes.map((axis) => resolve(totalDerivative(value, axis, [])))),
  };
}

/** Viscous terms are stiff, so their default integrator is implicit. */
function readEvolution(input: Input, { step, until, exact }: Problem, law: BalanceLaw, missing: string[]): Evolution {
  const integrator = integratorOf(input, law.equations.some(isViscous) ? "sdirk54" : "rk4");
  return { integrator, step, until: until ?? (exact ? 1 : undefined), missing };
}
