import type { Approximant } from "../../expansions/approximant.js";
import type { Coefficient, PerturbationSeries } from "../../expansions/quantum/summary.js";
import { formatNumber } from "../numbers.js";
import { type Block, math, type Report } from "../report.js";

const MAX_LENGTH = 90;
const MAX_FUNCTION_LENGTH = 400;

export function perturbationReport(result: PerturbationSeries): Report {
  const { potential, state, parameter, waveFunction, ghost, approximant } = result;
  const blocks: Block[] = [
    {
      type: "facts",
      heading: "Read as",
      facts: [
        { label: "Equation", value: `${result.equation}, in hartrees and Bohr radii` },
        { label: "Potential", value: math(potential.vector) },
        ...(potential.scalar === "0" ? [] : [{ label: "Scalar potential", value: math(potential.scalar) }]),
        { label: "State", value: stateText(state) },
        { label: "Series", value: "exact; it need not converge", basis: "proved" },
      ],
    },
    ...coefficientBlocks("Energy", result.coefficients, parameter),
    ...Object.entries(result.where).map(
      ([name, value]): Block => ({ type: "notes", notes: [["Here ", math(`${name} = ${value}`), "."]] }),
    ),
    ...result.matrixElements.flatMap(({ name, coefficients }) => coefficientBlocks(name, coefficients, parameter)),
  ];
  if (waveFunction) {
    const { scale, upper, lower = [], norm } = waveFunction;
    const all = [
      state.l === undefined ? "t = x" : `t = (${scale})*r`,
      ...upper.map((each, j) => `G_${j} = ${each}`),
      ...lower.map((each, j) => `F_${j} = ${each}`),
      ...(norm ? [`norm = ${norm}`] : []),
    ];
    const equations = all.filter(({ length }) => length <= MAX_FUNCTION_LENGTH);
    const heading = `${state.l === undefined ? "The wave function" : "r times the radial functions"}, by order`;
    blocks.push({ type: "equations", heading, equations });
    if (equations.length < all.length)
      blocks.push({ type: "notes", notes: ["Longer ones are left out here; --json has them all."] });
  }
  if (ghost)
    blocks.push({
      type: "equations",
      heading: "The regular and the ghost solution",
      equations: [`y_1 = ${ghost.regular}`, `y_2 = ${ghost.ghost}`],
    });
  if (approximant !== undefined) blocks.push(approximantBlock(approximant));
  return { title: result.name, subtitle: result.reference, blocks };
}

function stateText({ n, l, j }: PerturbationSeries["state"]): string {
  if (l === undefined) return `n = ${n}, on a line`;
  if (j !== undefined) return `n = ${n}, l = ${l}, j = ${2 * j}/2`;
  return `n = ${n}, l = ${l}, with ${n - l - 1} radial node${n - l === 2 ? "" : "s"}`;
}

function coefficientBlocks(heading: string, coefficients: readonly Coefficient[], parameter: string): Block[] {
  const rows = coefficients.flatMap(({ exact, value }, k) => {
    const shown =
      exact.length <= MAX_LENGTH || (value === null && exact.length <= MAX_FUNCTION_LENGTH)
        ? math(exact)
        : "(see --json)";
    return exact === "0" ? [] : [[`${k}`, value === null ? "" : formatNumber(value, 13), shown]];
  });
  if (rows.length === 0) return [{ type: "notes", heading, notes: ["It is zero to this order."] }];
  return [{ type: "table", heading, columns: [["Power of ", math(parameter)], "Value", "Coefficient"], rows }];
}

export function approximantBlock(approximant: Approximant | null): Block {
  if (!approximant)
    return {
      type: "notes",
      heading: "Approximant",
      notes: ["No irreducible equation fits these coefficients."],
      tone: "caution",
    };
  const { polynomial, of, fitted, confirmed } = approximant;
  const evidence =
    confirmed > 0 ? `confirmed by ${confirmed} more; this is evidence, not a proof` : "and none is left to confirm it";
  return {
    type: "facts",
    heading: "Approximant",
    facts: [
      { label: "Equation", value: [math(`${polynomial} = 0`), ...(of === "Y" ? [] : [", with ", math(`Y = ${of}`)])] },
      {
        label: "Evidence",
        value: `fitted to ${fitted} coefficients, ${evidence}`,
        tone: confirmed > 0 ? "good" : "caution",
      },
    ],
  };
}
