/** The branches and the errors of a mesh for waves along x, and its block stencil, sampled for plots. */
import { range } from "../../algebra/combinatorics.js";
import { format } from "../../algebra/format.js";
import { checkDeadline } from "../../algebra/limits.js";
import type { Element } from "../../model/element/element.js";
import type { StencilSummary } from "../fourier/stencil-summary.js";
import { inPublicNames, unknownNames } from "./describe.js";
import type { NumericElement } from "./numeric.js";
import { mechanismsEverywhere } from "./spurious.js";
import { symbolOf, termsInShifts } from "./symbol.js";
import { branchesAt, eigenproblemsOf, exactBranchesAt, frequencyOf, type Measure, measureAt } from "./waves.js";

export type Line = readonly (readonly [kh: number, value: number])[];

/** A negative ω² below this share of the largest is a rounded zero. */
const ROUNDING = 1e-10;
const SAMPLES = 96;
/** The errors are sampled from this kh to π, evenly in its logarithm. */
const LONGEST = Math.PI / 64;

function alongX({ edges }: NumericElement, kh: number): number[] {
  return edges.map((_, axis) => (axis === 0 ? kh / edges[0][0] : 0));
}

/** ω·dx on each branch of the mesh and of the continuum, for kh from 0 to π. A wave that grows leaves a gap. */
export function branchLines(model: NumericElement): { discrete: Line[]; exact: Line[] } {
  const step = model.steps[0];
  const phases = range(SAMPLES + 1).map((j) => (Math.PI * j) / SAMPLES);
  const [discrete, exact] = [branchesAt, exactBranchesAt].map((branches) => {
    const samples = phases.map((kh) => {
      checkDeadline();
      return branches(model, "frequency", alongX(model, kh));
    });
    const count = Math.max(...samples.map(({ length }) => length));
    const rounding = ROUNDING * Math.max(...samples.flat().filter(Number.isFinite).map(Math.abs));
    const heightOf = (squared: number): number => (squared < -rounding ? Number.NaN : step * frequencyOf(squared));
    return range(count).map((branch) => phases.map((kh, j) => [kh, heightOf(samples[j][branch])] as const));
  });
  return { discrete, exact };
}

/** The size of the relative error of each measure that has one. */
export function errorLines(model: NumericElement): { measure: Measure; line: Line }[] {
  const mechanisms = mechanismsEverywhere(model.element);
  const phases = range(SAMPLES + 1).map((j) => LONGEST * (Math.PI / LONGEST) ** (j / SAMPLES));
  return [...eigenproblemsOf(model), ...(mechanisms > 0 ? [] : (["deflection"] as const))].map((measure) => {
    checkDeadline();
    return {
      measure,
      line: phases.map((kh) => [kh, Math.abs(measureAt(model, measure, alongX(model, kh), mechanisms).error)] as const),
    };
  });
}

/** The assembled stiffness per unit volume: one equation for each unknown of a cell. */
export function blockStencil(element: Element): StencilSummary {
  const names = unknownNames(element);
  const equations = symbolOf(element, element.stiffness).map((row, i) => ({
    defines: names[i],
    points: row.flatMap((entry, j) =>
      termsInShifts(entry).map(({ exponents, coefficient }) => ({
        field: names[j],
        offsets: exponents.slice(0, element.axes.length),
        level: null,
        solved: i === j && exponents.every((each) => each === 0),
        coefficient: format(inPublicNames(element, coefficient)),
      })),
    ),
  }));
  return { indices: element.axes.length === 1 ? ["j"] : ["i", "j"], equations };
}
