import { Rational } from "../../algebra/rational.js";
import type { Axis } from "../context.js";
import { shown } from "../cursor.js";
import { InputError } from "../errors.js";
import { AXES, STEPS, VARIABLES } from "../symbols.js";
import type { Syntax } from "../syntax.js";
import { nodesOf } from "../tree.js";
import { actsOnArrays, indexArrays } from "./arrays.js";
import {
  differencedLetters,
  freshLetters,
  gridName,
  gridValuesOf,
  indexNode,
  lettersOf,
  mapGridValues,
  offsetOf,
  quantitiesOf,
  renameLetters,
  renameNames,
} from "./grid.js";
import { indexLevels } from "./levels.js";
import { matchUnknowns } from "./matching.js";
import { expandOperators, findOperators, refuseVagueOperators } from "./operators.js";
import type { Problem } from "./problem.js";
import { withIndexedLocals } from "./scalars.js";
import { findSteps } from "./steps.js";
import { findTimeLetter, isSemiDiscrete } from "./time-index.js";
import { normalizeValues } from "./values.js";
import { findVersions, versionOf } from "./versions.js";

/** What the rest of the document says about a scheme. */
export interface Setting {
  readonly problem: Problem;
  /** The number of space directions, if the problem fixes it. */
  readonly dimensions: number | undefined;
  /** The letters typed as superscripts. */
  readonly raised: ReadonlySet<string>;
  /** The names that the problem uses or the user defines. */
  readonly reserved: ReadonlySet<string>;
  readonly definitions: readonly Syntax[];
}

export interface CanonicalScheme {
  readonly equations: Syntax[];
  readonly axes: Axis[];
  readonly letters: string[];
  readonly sameSteps: boolean;
  /** Steps and unknowns, whose other names hold throughout the document. */
  readonly aliases: ReadonlyMap<string, string>;
  /** Names such as unew, which hold a time level. */
  readonly versions: ReadonlyMap<string, string>;
}

/** Brings the equations of a scheme, in whatever notation they were parsed from, into the canonical form. */
export function canonicalScheme(typed: readonly Syntax[], setting: Setting, notes: string[]): CanonicalScheme {
  const { problem, reserved, definitions } = setting;
  const aliases = new Map<string, string>();
  const versions = new Map<string, string>();
  const valued = withGridValues(typed, setting, aliases, notes);
  const timed = withTimeIndex(valued, actsOnArrays(typed), setting, versions, notes);
  const indexed = withIndexedLocals(withImpliedIndices(timed, setting), problem, reserved);
  const alphabetical = lettersOf(indexed).filter((letter) => letter !== "n");
  checkSameLetters(indexed);
  const axes = axesOf(indexed, alphabetical, problem);
  const letters = lettersByAxis(indexed, alphabetical, axes, notes);
  const ordered = indexed.map((equation) => orderIndices(equation, letters));

  const hasLevels = lettersOf(ordered).includes("n") || (typed.length === 0 && problem.kind === "evolution");
  const hasOperators = findOperators(ordered, reserved).size > 0;
  for (const [name, step] of findSteps(ordered, definitions, { axes, letters, hasLevels, hasOperators, reserved })) {
    if (!aliases.has(name)) aliases.set(name, step);
  }
  if (axes.length > 0) refuseBareIndices(valued, new Set([...reserved, ...aliases.keys(), ...VARIABLES]));
  const stepped = ordered.map((equation) => renameNames(equation, aliases));
  const defined = definitions.map((definition) => renameNames(definition, aliases));
  const used = quantitiesOf([...stepped, ...defined]);
  // On a square grid the step cancels from a steady scheme, such as the mean of the four neighbours.
  const namesStep = used.has(`d${axes[0]}`) || (problem.kind === "steady" && !hasOperators);
  const sameSteps =
    typed.length > 0 && axes.length > 1 && namesStep && axes.slice(1).every((axis) => !used.has(`d${axis}`));

  refuseVagueOperators(stepped, reserved, axes.length > 0);
  const operators = findOperators(stepped, reserved);
  const deltasDivided = leavesStepsToOperators(stepped, operators, problem);
  const rules = { operators, reserved, axes, letters, sameSteps, deltasDivided, notes };
  const expanded = operators.size > 0 ? stepped.map((equation) => expandOperators(equation, rules)) : stepped;
  for (const [name, unknown] of matchUnknowns(expanded, problem, reserved)) aliases.set(name, unknown);
  for (const [name, meaning] of aliases) if (name !== meaning) notes.push(`${name} is ${meaning}`);
  if (sameSteps) notes.push(`d${axes[0]} is the step in every direction`);
  const equations = expanded.map((equation) => renameNames(equation, aliases));
  return { equations, axes, letters, sameSteps, aliases, versions };
}

function withGridValues(
  typed: readonly Syntax[],
  setting: Setting,
  steps: Map<string, string>,
  notes: string[],
): Syntax[] {
  const { problem, reserved } = setting;
  const fields = [...problem.unknowns, ...(problem.operator ? [problem.operator] : [])];
  const isField = (name: string): boolean =>
    fields.includes(name) || (!reserved.has(name) && !!versionOf(name, fields));
  const arrays = indexArrays(typed, isField, setting.dimensions ?? 1, notes);
  const indexed = new Set(gridValuesOf(arrays).map(gridName));
  const isGridFunction = (name: string): boolean => indexed.has(name) || isField(name) || problem.functions.has(name);
  const rules = { isGridFunction, unknowns: problem.unknowns, primeIsTime: problem.kind !== "steady", steps };
  return arrays.map((equation) => normalizeValues(equation, rules));
}

/** Letters the time index n, and frees that letter, and x, y and z, where they count space. */
function withTimeIndex(
  equations: Syntax[],
  simultaneous: boolean,
  setting: Setting,
  renamed: Map<string, string>,
  notes: string[],
): Syntax[] {
  const { problem } = setting;
  const families = findVersions(problem.operator ? [] : equations, problem.unknowns);
  const levelsInNames = [...families.values()].some((family) => family.length > 1);
  const time = findTimeLetter(equations, { ...setting, levelsInNames });
  const space = lettersOf(equations).filter((letter) => letter !== time);
  const mustChange = space.some((letter) => letter === "n" || VARIABLES.includes(letter));
  const fresh = mustChange ? freshLetters(space.length, []) : space;
  const letters = new Map(space.map((letter, at) => [letter, fresh[at] ?? letter]));
  if (mustChange) notes.push(`the space index ${space.join(", ")} is written ${fresh.join(", ")}`);
  if (time && time !== "n") notes.push(`${time} is the time index, written n`);
  if (time) letters.set(time, "n");
  const lettered = equations.map((equation) => renameLetters(equation, letters));
  const mayEvolve = problem.kind === "steady" || problem.kind === "absent" ? levelsInNames : true;
  if (time || isSemiDiscrete(lettered) || !mayEvolve || hasTimeOperator(lettered, setting)) return lettered;
  return indexLevels(lettered, { families, simultaneous, renamed, notes });
}

function hasTimeOperator(equations: readonly Syntax[], { reserved }: Setting): boolean {
  const dividing = differencedLetters(equations);
  const operators = [...findOperators(equations, reserved)];
  return operators.some((name) => /_(?:plus|minus|\d)?t/.test(name)) && !operators.some((name) => dividing.has(name));
}

/** Operator notation leaves out the indices that no value shifts: `u^{n+1} = u^n + r δ² u^n`. */
function withImpliedIndices(equations: Syntax[], setting: Setting): Syntax[] {
  const letters = lettersOf(equations);
  const needsSpace = letters.every((letter) => letter === "n") && findOperators(equations, setting.reserved).size > 0;
  const needsTime = !letters.includes("n") && hasTimeOperator(equations, setting);
  const added = [...(needsSpace ? freshLetters(setting.dimensions ?? 1, []) : []), ...(needsTime ? ["n"] : [])];
  return equations.map((equation) =>
    mapGridValues(equation, (value) => {
      const name = gridName(value);
      const isCoordinate = VARIABLES.includes(name) && !setting.problem.unknowns.has(name);
      const extra = isCoordinate || STEPS.includes(name) ? [] : added;
      const indices = [...value.indices, ...extra.map((letter) => indexNode(letter, Rational.zero, value.span))];
      return indices.length > 0 ? { ...value, indices } : value.base;
    }),
  );
}

/** The j of `(1 + 1/(2j)) u[j+1]` must not pass for a parameter, nor the i of `i*dx` for the imaginary unit. */
function refuseBareIndices(equations: readonly Syntax[], known: ReadonlySet<string>): void {
  const letters = lettersOf(equations).filter((letter) => !known.has(letter));
  const bare = nodesOf(equations.map((equation) => mapGridValues(equation, (value) => value.base))).find(
    (node) => node.kind === "name" && letters.includes(node.name),
  );
  if (!bare) return;
  const hint = "Write the coordinate instead: x[j] for j dx, x[j]/dx for j, or t[n] for n dt.";
  throw new InputError(`the index ${shown(bare.span)} stands here as a number`, bare.span, hint);
}

/** A slip of i for j would otherwise add a dimension. Steps alone take the index of any direction. */
function checkSameLetters(equations: readonly Syntax[]): void {
  const seen = new Map<string, string>();
  for (const value of gridValuesOf(equations)) {
    const name = gridName(value);
    const letters = lettersOf([value])
      .filter((letter) => letter !== "n")
      .join(",");
    const first = seen.get(name) ?? letters;
    seen.set(name, first);
    if (first === letters || name === "h") continue;
    const reason = `${name} has the space indices [${letters}] here and [${first}] before`;
    throw new InputError(reason, value.span, "Use the same letters throughout.");
  }
}

function axesOf(equations: readonly Syntax[], letters: readonly string[], problem: Problem): Axis[] {
  if (letters.length > AXES.length) {
    const extra = gridValuesOf(equations).find((value) => lettersOf([value]).includes(letters[AXES.length]));
    const reason = `the scheme has more than three space indices: ${letters.join(", ")}`;
    throw new InputError(reason, extra?.span, "Use the same letter for a direction throughout, and n for time.");
  }
  return equations.length === 0 || problem.axes.length === letters.length
    ? [...problem.axes]
    : AXES.slice(0, letters.length);
}

/** The letters count x, y and z in alphabetical order. Coordinates with other names have no order, so their steps tell. */
function lettersByAxis(
  equations: readonly Syntax[],
  letters: string[],
  axes: readonly Axis[],
  notes: string[],
): string[] {
  if (letters.length < 2) return letters;
  const dividing = differencedLetters(equations);
  const along = axes.map((axis) => [...(dividing.get(`d${axis}`) ?? [])].filter((letter) => letter !== "n").join());
  if (along.toSorted().join() !== letters.join() || along.includes("") || along.join() === letters.join())
    return letters;
  const isRenamed = Boolean(equations[0].span.source.coordinates?.size);
  const chosen = isRenamed ? along : letters;
  const counts = chosen.map((letter, k) => `${letter} counts ${axes[k]}`).join(", ");
  notes.push(isRenamed ? counts : `${counts}, by the alphabet, but the steps divide the differences in another order`);
  return chosen;
}

function orderIndices(equation: Syntax, letters: readonly string[]): Syntax {
  const place = (index: Syntax): number => [...letters, "n"].indexOf(offsetOf(index).letter);
  return mapGridValues(equation, (value) => ({
    ...value,
    indices: value.indices.toSorted((a, b) => place(a) - place(b)),
  }));
}

/** δ can only be meant as a divided difference where no space step divides and no mesh ratio could hold one. */
function leavesStepsToOperators(
  equations: readonly Syntax[],
  operators: ReadonlySet<string>,
  problem: Problem,
): boolean {
  if (problem.kind === "absent" || problem.kind === "ordinary") return false;
  const dividing = differencedLetters(equations);
  const indexed = new Set(gridValuesOf(equations).map(gridName));
  const isRatio = (name: string): boolean =>
    ![problem.names, operators, indexed].some((names) => names.has(name)) &&
    !/^(?:d[txyz]|theta|I|i|mu_[txyz])$/.test(name);
  return !AXES.some((axis) => dividing.has(`d${axis}`)) && ![...quantitiesOf(equations)].some(isRatio);
}

/** A scheme is made of equations with one `=` each. */
export function checkEquation(node: Syntax): Syntax {
  if (node.kind === "relation" && node.operators.length === 1 && node.operators[0] === "=") return node;
  if (node.kind === "relation" && node.operators.every((operator) => operator === "=")) {
    throw new InputError(
      'an equation has one "=", and this has more',
      node.operands[2].span,
      "Put each equation on its own line.",
    );
  }
  const hint = 'Add "= …". To continue the line above, begin this one with an operator.';
  throw new InputError(`"${shown(node.span)}" is not an equation`, node.span, hint);
}
