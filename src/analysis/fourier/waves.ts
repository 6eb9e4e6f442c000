/** What a scheme does to waves: its amplification factor, its speeds and the wavenumbers that it resolves. */
import { attempt } from "../../algebra/limits.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { settle } from "../../model/groups.js";
import { claimName } from "../../model/names.js";
import type { Assumption } from "../../model/parameters.js";
import type { Discretization, Scheme } from "../../model/scheme/scheme.js";
import { genericValues } from "./admissible.js";
import { type Amplification, amplificationOf, equivalentScheme, formatInRoot, singleRoot } from "./amplification.js";
import { exactReversal } from "./exact-wave.js";
import { exactBranch, type LongWaves, longWaves } from "./long-waves.js";
import type { Values } from "./modes.js";
import { type DispersionRelation, dispersionRelation, inDeclaredGroups } from "./relation.js";
import {
  type ModifiedWavenumber,
  modifiedWavenumber,
  type Normalized,
  normalized,
  type ResolvedBand,
  resolvedBands,
  reversalOf,
  roundReversalOf,
} from "./resolution.js";
import { ROOT, withoutContent } from "./symbol.js";
import { formatQuotient } from "./trigonometric.js";
import { numericWave, readWavenumber, symbolicWave, type Wave } from "./wave.js";

const SECONDS_FOR_SERIES = 1;
const SECONDS_FOR_FORMULAS = 10;
const SAMPLE_SIZES = [0.43, 0.17, 0.89];

export interface Waves {
  /** The results are those for a small wave on a constant state, with the coefficients frozen. */
  readonly frozenCoefficients?: true;
  readonly amplification?: Amplification;
  /** Without time levels: the growth rate of a mode, or what an operator multiplies it by, as a root `lambda`. */
  readonly symbol?: { readonly polynomial: string; readonly value?: string };
  /** The scheme for one grid function that is left when the others are eliminated. */
  readonly equivalentScheme?: string;
  readonly longWaves?: LongWaves;
  /** The kh beyond which the group speed first has the wrong sign. */
  readonly negativeGroupSpeed?: { readonly from: number; readonly exact?: string };
  /** Of the differences in space alone. */
  readonly modifiedWavenumber?: ModifiedWavenumber;
  readonly resolvedBands?: readonly ResolvedBand[];
  readonly wave?: Wave;
}

/** A relation with what several questions about it share. */
interface Study {
  readonly relation: DispersionRelation;
  readonly assumptions: readonly Assumption[];
  /** Stand-ins for the free parameters. */
  readonly values: Values;
  readonly branch?: RationalFunction;
  readonly modified?: Normalized;
  /** The ratios to the exact wave depend on no parameter. */
  readonly settled: boolean;
}

/** Throws `NotApplicableError` for a scheme without a Fourier symbol, such as a steady one or one with a limiter. */
export function analyzeWaves(scheme: Scheme, options: { readonly wavenumber?: readonly string[] } = {}): Waves {
  const kh = options.wavenumber && readWavenumber(options.wavenumber, scheme.axes);
  const study = studyOf(scheme, scheme);
  const { relation, settled, branch } = study;
  const inSpace = scheme.time ? studyOf(scheme, scheme.time.semiDiscrete) : study;
  const needs = [...new Set(relation.parameters.flatMap((name) => groupsHolding(scheme, name)))];
  return {
    ...(relation.frozen && { frozenCoefficients: true }),
    ...attempt(SECONDS_FOR_FORMULAS, () => formulasOf(scheme, relation)),
    ...(scheme.axes.length === 1 && { ...seriesOf(study), ...negativeGroupSpeed(study), ...resolutionOf(inSpace) }),
    ...(kh && { wave: settled ? numericWave(relation, kh, study) : symbolicWave(relation, kh, branch, needs) }),
  };
}

function studyOf(scheme: Scheme, discretization: Discretization): Study {
  const { change, signs, assumptions } = inDeclaredGroups(scheme, discretization);
  const relation = dispersionRelation(scheme, { change, signs, discretization });
  const values = genericValues(relation.parameters, assumptions, SAMPLE_SIZES[0]);
  const branch = exactBranch(relation, values);
  const modified = branch && normalized(relation, branch);
  const settled = relation.parameters.length === 0 || modified?.universal === true;
  return { relation, assumptions, values, branch, modified, settled };
}

/** The groups whose values would fix a parameter's part in the scheme, or else the parameter itself. */
function groupsHolding({ groups, parameters, form }: Scheme, name: string): string[] {
  const open = groups.filter((group) => parameters.constraints.every((given) => given.name !== group.name));
  const holding = open.filter(({ value }) => form === "discrete" && freeSymbols(value).includes(name));
  return holding.length > 0 ? holding.map((group) => group.name) : [name];
}

function formulasOf(scheme: Scheme, relation: DispersionRelation): Waves {
  if (relation.form === "discrete") {
    const equivalent = equivalentScheme(scheme, relation);
    return { amplification: amplificationOf(relation), ...(equivalent && { equivalentScheme: equivalent }) };
  }
  const { numerator } = RationalFunction.from(relation.characteristic).at(
    ROOT,
    RationalFunction.variable(ROOT).mul(relation.form === "operator" ? RationalFunction.one : stepOfTime(scheme)),
  );
  const polynomial = withoutContent(numerator);
  const single = singleRoot(polynomial);
  const value = single && formatQuotient(single.top, single.bottom, relation);
  const variable = claimName("lambda", new Set(relation.parameters));
  return { symbol: { polynomial: formatInRoot(polynomial, variable, relation), ...(value && { value }) } };
}

function stepOfTime(scheme: Scheme): RationalFunction {
  return settle(scheme, "parameters").apply(RationalFunction.variable("dt"));
}

function seriesOf({ relation, branch }: Study): Waves {
  let found: LongWaves | undefined;
  attempt(SECONDS_FOR_SERIES, () => {
    for (const longer of branch ? longWaves(relation, branch) : []) found = longer;
  });
  return found ? { longWaves: found } : {};
}

/** With free parameters the onset is given only if it is the same exact angle for all of them. */
function negativeGroupSpeed({ relation, assumptions, values, settled }: Study): Waves {
  const from = (settled ? reversalOf : roundReversalOf)(relation, values);
  if (from === undefined) return {};
  const exact = attempt(SECONDS_FOR_SERIES, () => exactReversal(relation, from));
  const isSame = (size: number): boolean =>
    roundReversalOf(relation, genericValues(relation.parameters, assumptions, size)) === from;
  if (!settled && !(exact && SAMPLE_SIZES.slice(1).every(isSame))) return {};
  return { negativeGroupSpeed: { from, ...(exact && { exact }) } };
}

function resolutionOf({ relation, values, branch, modified, settled }: Study): Waves {
  if (relation.form === "discrete") return {};
  const formulas =
    branch && modified && attempt(SECONDS_FOR_FORMULAS, () => modifiedWavenumber(relation, branch, modified));
  return {
    ...(formulas && { modifiedWavenumber: formulas }),
    ...(settled && { resolvedBands: resolvedBands(relation, values) }),
  };
}
