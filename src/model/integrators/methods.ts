/** What every family of methods has in common, and the conversions between families. */
import { range } from "../../algebra/combinatorics.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type {
  Combination,
  GeneralLinear,
  Method,
  Multistep,
  Nystrom,
  RungeKutta,
  Stage,
  Tableau,
} from "../integrator.js";

const { zero, one } = RationalFunction;

type Change = (coefficient: RationalFunction) => RationalFunction;

/** The same method with each coefficient changed. */
export function mapCoefficients<M extends Method>(method: M, change: Change): M;
export function mapCoefficients(method: Method, change: Change): Method {
  const list = (values: readonly RationalFunction[]): RationalFunction[] => values.map((value) => change(value));
  const tableau = ({ a, b, c, embedded }: Tableau): Tableau => ({
    a: a.map(list),
    b: list(b),
    c: list(c),
    ...(embedded && { embedded: list(embedded) }),
  });
  const combination = ({ past, slopes }: Combination): Combination => ({ past: list(past), slopes: list(slopes) });
  switch (method.family) {
    case "runge-kutta":
      return { ...method, ...tableau(method) };
    case "nystrom":
      return {
        ...method,
        ...tableau(method),
        positionWeights: list(method.positionWeights),
        drift: change(method.drift),
      };
    case "additive":
      return { ...method, parts: method.parts.map(tableau) };
    case "multistep":
      return { ...method, alpha: list(method.alpha), beta: list(method.beta) };
    case "general-linear":
      return {
        ...method,
        stages: method.stages.map((stage) => ({ ...combination(stage), part: stage.part, time: change(stage.time) })),
        update: combination(method.update),
        ...(method.embedded && { embedded: combination(method.embedded) }),
      };
  }
}

export function coefficientsOf(method: Method): RationalFunction[] {
  const found: RationalFunction[] = [];
  mapCoefficients(method, (value) => {
    found.push(value);
    return value;
  });
  return found;
}

/** The free symbols of the coefficients, `dt` among them if they depend on the step. */
export function symbolsIn(method: Method): string[] {
  return freeSymbols(...coefficientsOf(method)).sort();
}

export function isExplicit({ a }: Pick<Tableau, "a">): boolean {
  return a.every((row, i) => row.slice(i).every((entry) => entry.isZero()));
}

/** The time that a stage's weights imply, in steps from level n: Σ slopes − Σ l·past[l], over the slopes of its own part. */
export function timeOf(
  { past, slopes, part }: Omit<Stage, "time">,
  stages: readonly Pick<Stage, "part">[],
): RationalFunction {
  const own = slopes.filter((_, j) => stages[j].part === part);
  return RationalFunction.sum([...own, ...past.map((weight, l) => weight.mul(RationalFunction.of(-l)))]);
}

/** The explicit symplectic method that drifts to each node in turn and kicks there by its weight. */
export function symplecticNystrom(
  nodes: readonly RationalFunction[],
  weights: readonly RationalFunction[],
  drift = one,
): Nystrom {
  return {
    family: "nystrom",
    a: nodes.map((node, i) => weights.map((weight, j) => (j < i ? weight.mul(node.sub(nodes[j])) : zero))),
    b: weights,
    c: nodes,
    positionWeights: weights.map((weight, i) => weight.mul(drift.sub(nodes[i]))),
    drift,
  };
}

/** Any method for first-order equations, as stages that combine past values and slopes. */
export function asGeneralLinear(method: Exclude<Method, Nystrom>): GeneralLinear {
  if (method.family === "general-linear") return method;
  if (method.family === "multistep") return multistepStages(method);
  const parts = method.family === "additive" ? method.parts : [method];
  const slots = range(parts[0].b.length).flatMap((i) => parts.map((_, part) => ({ i, part })));
  const from = (row: (tableau: Tableau) => readonly RationalFunction[]): Combination => ({
    past: [one],
    slopes: slots.map(({ i, part }) => row(parts[part])[i]),
  });
  return {
    family: "general-linear",
    stages: slots.map(({ i, part }) => ({ ...from(({ a }) => a[i]), part, time: parts[part].c[i] })),
    update: from(({ b }) => b),
    ...(parts.some(({ embedded }) => embedded) && { embedded: from(({ b, embedded }) => embedded ?? b) }),
  };
}

function multistepStages({ alpha, beta }: Multistep): GeneralLinear {
  const steps = alpha.length - 1;
  const used = range(steps + 1).filter((l) => !beta[l].isZero());
  const update = { past: range(steps).map((l) => alpha[steps - 1 - l].neg()), slopes: used.map((l) => beta[l]) };
  const stages = used.map((l) => {
    const past = range(steps).map((back) => (back === steps - 1 - l ? one : zero));
    const state = l === steps ? update : { past, slopes: used.map(() => zero) };
    return { ...state, part: 0, time: RationalFunction.of(l - steps + 1) };
  });
  return { family: "general-linear", stages, update };
}

/** The tableau of a method that takes one step from y[n] with one right side; undefined for any other. */
export function asRungeKutta(method: Method): RungeKutta | undefined {
  if (method.family === "runge-kutta") return method;
  if (method.family === "nystrom") return undefined;
  const { stages, update } = asGeneralLinear(method);
  const fromStart = [...stages, update].every(({ past }) => past.length === 1 && past[0].isOne());
  if (!fromStart || stages.some(({ part }) => part > 0)) return undefined;
  return {
    family: "runge-kutta",
    a: stages.map(({ slopes }) => slopes),
    b: update.slopes,
    c: stages.map(({ time }) => time),
  };
}

/** The method that advances with the second weights of a pair; undefined if there are none. */
export function embeddedMethod(method: Method): Method | undefined {
  const swapped = ({ a, b, c, embedded }: Tableau): Tableau => ({ a, b: embedded ?? b, c });
  if (method.family === "runge-kutta") return method.embedded && { family: method.family, ...swapped(method) };
  if (method.family !== "additive" || !method.parts.some(({ embedded }) => embedded)) return undefined;
  return { family: method.family, parts: method.parts.map(swapped) };
}

/** The groups of stages that depend on each other, each after those that it needs. */
export function coupledGroups(matrix: readonly (readonly number[])[]): number[][] {
  const all = range(matrix.length);
  const needs = all.map((i) => {
    const reached = new Set([i]);
    for (const k of reached) for (const j of all) if (matrix[k][j] !== 0) reached.add(j);
    return reached;
  });
  const groups = all
    .map((i) => all.filter((j) => needs[i].has(j) && needs[j].has(i)))
    .filter(([first], i) => first === i);
  return groups.sort(([i], [j]) => needs[i].size - needs[j].size);
}

/** The number of terms that the right side must have. */
export function partsOf(method: Method): number {
  if (method.family === "additive") return method.parts.length;
  return method.family === "general-linear" ? 1 + Math.max(...method.stages.map(({ part }) => part)) : 1;
}

function withStages({ stages, update }: GeneralLinear, kept: readonly number[]): GeneralLinear {
  const cut = ({ past, slopes }: Combination): Combination => ({ past, slopes: kept.map((j) => slopes[j]) });
  return {
    family: "general-linear",
    stages: kept.map((i) => ({ ...cut(stages[i]), part: 0, time: stages[i].time })),
    update: cut(update),
  };
}

/** What an additive method does where all terms but one are zero. */
export function partOf(method: Method, part: number): Method {
  if (method.family === "additive") return { family: "runge-kutta", ...method.parts[part] };
  if (method.family !== "general-linear") return method;
  return withStages(
    method,
    range(method.stages.length).filter((i) => method.stages[i].part === part),
  );
}

/** A method for one right side, without the stages that the new value does not depend on. */
export function withoutUnusedStages(method: Method): Method {
  if (method.family !== "runge-kutta" && method.family !== "general-linear") return method;
  const general = asGeneralLinear(method);
  const needed = ({ slopes }: Combination): number[] => range(slopes.length).filter((j) => !slopes[j].isZero());
  const used = new Set(needed(general.update));
  for (const i of used) for (const j of needed(general.stages[i])) used.add(j);
  return used.size === 0
    ? method
    : withStages(
        general,
        [...used].sort((a, b) => a - b),
      );
}
