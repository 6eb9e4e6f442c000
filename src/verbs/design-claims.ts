/** Requirements of a design, such as `A-stable`, that only the analysis of a solution can decide. */
import { attempt } from "../algebra/limits.js";
import { normalForm } from "../algebra/normal-form.js";
import { PROPERTY_NAMES, type PropertyName } from "../analysis/integrators/result.js";
import type { DesignProblem } from "../design/problem.js";
import type { Design } from "../design/result.js";
import { readDocument } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { parseFormula } from "../language/formula.js";
import { type Span, spanText } from "../language/source.js";
import type { ClaimCheck } from "../model/claims.js";
import type { Input } from "../model/input.js";
import { lower } from "../model/lower.js";
import { type Assumption, assumptionsOf } from "../model/parameters.js";
import { moduleFor } from "./kinds.js";
import type { Analysis } from "./results.js";

/** Before a minimum is sought, the equations alone get this long to show their family. */
const SECONDS_FOR_FAMILY = 10;

/** Where the equations leave one family of integrators, a required property becomes the inequalities on which it holds. */
export async function solveWithProperties(
  problem: DesignProblem,
  solve: (problem: DesignProblem) => Design,
  input: Input,
): Promise<{ found: Design; undecided: readonly Span[] }> {
  const { claims, objective } = problem;
  if (!claims.some(propertyNamed)) return { found: solve(problem), undecided: claims };
  const all = objective
    ? attempt(SECONDS_FOR_FAMILY, () => solve({ ...problem, objective: undefined }))
    : solve(problem);
  const [family, another] = all?.basis === "proved" ? all.details : [];
  const isPlain = family?.free.length > 0 && !another && !family.conditions.some((each) => each.includes(" = "));
  const analysis = isPlain ? await analysisOf(family.source, input, claims) : undefined;
  const bounds = claims.map((claim) => analysis && boundsFor(claim, analysis));
  const added = bounds.flatMap((each) => each ?? []);
  const isSolved = all && !objective && added.length === 0;
  return {
    found: isSolved ? all : solve({ ...problem, inequalities: [...problem.inequalities, ...added] }),
    undecided: claims.filter((_, k) => !bounds[k]),
  };
}

/** The inequalities on which a claim holds, if it is a property with a condition of that form. */
function boundsFor(claim: Span, analysis: Analysis): Assumption[] | undefined {
  const name = propertyNamed(claim);
  if (!name || !("kind" in analysis) || analysis.kind !== "integrator") return undefined;
  if (analysis[name] === true) return [];
  const { condition, except } = analysis.conditions?.[name] ?? {};
  if (!condition || except || !isExactConjunction(condition)) return undefined;
  return assumptionsOf(lower(parseFormula(condition)), claim).map((each) => ({
    ...each,
    value: normalForm(each.value),
  }));
}

function propertyNamed(claim: Span): PropertyName | undefined {
  const letters = (text: string): string => text.toLowerCase().replace(/\P{L}/gu, "");
  const names = Object.keys(PROPERTY_NAMES) as PropertyName[];
  return names.find((name) => letters(PROPERTY_NAMES[name]) === letters(spanText(claim)));
}

/** It has no alternative, no equation and no rounded end. */
function isExactConjunction(condition: string): boolean {
  return !/ or | = |\./.test(condition);
}

/** Without the solutions whose analysis refutes a required claim. A family stays, since some of its members may pass. */
export async function withClaimsDecided(design: Design, claims: readonly Span[], input: Input): Promise<Design> {
  const wanted = claims.map((claim) => spanText(claim).replace(/\s+/g, " "));
  const kept: number[] = [];
  const undecided: number[] = [];
  for (const [k, { source, free }] of design.details.entries()) {
    const checks = free.length > 0 ? [] : await checksOf(source, input, claims);
    const verdicts = wanted.map((claim) => checks.find((check) => check.claim === claim)?.holds ?? null);
    if (verdicts.includes(false)) continue;
    kept.push(k);
    if (verdicts.includes(null)) undecided.push(kept.length);
  }
  const list = wanted.join(", ");
  const dropped = design.details.length - kept.length;
  if (undecided.length > 0)
    input.warn(`"${list}" is not decided for solution ${undecided.join(", ")}; save it with -o and analyze it`);
  const minimizes = input.document.entries.has("minimize");
  if (dropped > 0 && minimizes)
    input.warn(`"${list}" is tested after minimizing, so a better solution may lie on its edge`);
  return {
    ...design,
    basis: dropped > 0 && minimizes ? "search" : design.basis,
    solutions: kept.map((k) => design.solutions[k]),
    details: kept.map((k) => design.details[k]),
    notes: [...design.notes, ...(dropped > 0 ? [`Left out for failing "${list}": ${dropped}.`] : [])],
  };
}

async function checksOf(text: string, input: Input, claims: readonly Span[]): Promise<readonly ClaimCheck[]> {
  const result = await analysisOf(text, input, claims);
  return "claims" in result ? (result.claims as readonly ClaimCheck[]) : [];
}

async function analysisOf(text: string, input: Input, claims: readonly Span[]): Promise<Analysis> {
  const solved = {
    ...input,
    document: readDocument({ name: input.document.source.name, text }),
    warn: () => undefined,
  };
  try {
    return (await (await moduleFor("analyze", solved)).analyze(solved, {})).result;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const blamed = text.slice(error.place?.start, error.place?.end);
    throw new InputError(
      error.reason,
      claims.find((claim) => spanText(claim) === blamed),
      error.hint,
    );
  }
}
