import type { ClosedForm } from "../../expansions/laplace/closed-form.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, math, type Report } from "../report.js";

const MAX_FORMULAS = 8;
const MAX_ROOTS = 12;
const MAX_LENGTH = 700;

export function closedFormReport(result: ClosedForm): Report {
  const { reading, pieces, roots, images, determinant, variable, truncated } = result;
  const unknowns = Object.keys(images);
  const shown = pieces?.slice(0, Math.max(1, Math.floor(MAX_FORMULAS / unknowns.length))) ?? [];
  const transformed = [`det = ${determinant}`, ...unknowns.map((name) => `L(${name}) = ${images[name]}`)];
  const fitting = transformed.filter((formula) => formula.length <= MAX_LENGTH).slice(0, MAX_FORMULAS);
  const upper = roots.filter(({ im }) => im >= 0);
  const blocks: Block[] = [
    { type: "equations", heading: "Read as", equations: reading.equations.slice(0, MAX_FORMULAS) },
    { type: "facts", facts: factsOf(result) },
    ...shown.map(
      ({ from, to, solution }): Block => ({
        type: "equations",
        heading: `For t from ${from} ${to === null ? "on" : `to ${to}`}`,
        equations: unknowns
          .slice(0, unknowns.length > MAX_FORMULAS ? 1 : undefined)
          .map((name) => `${name} = ${solution[name]}`),
      }),
    ),
  ];
  if (fitting.length > 0)
    blocks.push({ type: "equations", heading: `Determinant and images, in ${variable}`, equations: fitting });
  if (truncated) {
    const note = "The forcing goes on changing after the final time, and the images leave that out. Set it with until.";
    blocks.push({ type: "notes", notes: [note], tone: "caution" });
  }
  if (upper.length > 0) {
    const rows = upper
      .slice(0, MAX_ROOTS)
      .map(({ re, im, multiplicity }) => [
        [re !== 0 || im === 0 ? formatNumber(re, 13) : "", im > 0 ? `± ${formatNumber(im, 13)} i` : ""]
          .join(" ")
          .trim(),
        `${multiplicity}`,
      ]);
    blocks.push({ type: "table", columns: ["Root", "Multiplicity"], rows });
  }
  const isCut = shown.length < (pieces?.length ?? 0) || fitting.length < transformed.length || upper.length > MAX_ROOTS;
  if (isCut) blocks.push({ type: "notes", notes: ["Some formulas are left out here; --json has them all."] });
  return { title: result.name, subtitle: result.reference, blocks };
}

function factsOf({ pieces, exact, errorBound, rootTolerance, otherForcing }: ClosedForm): Fact[] {
  if (!pieces)
    return [{ label: "Closed form", value: "needs values for the parameters, or signs from assume", tone: "caution" }];
  if (otherForcing.length > 0) {
    const isOpen = pieces.some(({ solution }) =>
      Object.values(solution).some((formula) => formula.includes("convolution(")),
    );
    const how = isOpen
      ? "convolution(K, f) is the integral of K(t − s) f(s) from 0 to t"
      : "quadrature confirms its integral";
    return [
      {
        label: "Closed form",
        value: [math(otherForcing.join(", ")), ` has no rational image; ${how}`],
        tone: "caution",
        basis: isOpen ? undefined : "sampled",
      },
    ];
  }
  const extent = pieces.length > 1 ? `, on ${pieces.length} intervals` : "";
  if (exact) return [{ label: "Closed form", value: `exact${extent}`, tone: "good", basis: "proved" }];
  const bound = `error at most ${formatNumber(1.05 * (errorBound ?? 0), 2)} as printed${extent}`;
  const facts: Fact[] = [{ label: "Closed form", value: bound, tone: "good", basis: "enclosed" }];
  if (rootTolerance)
    facts.push({
      label: "Roots",
      value: `an accuracy of ${formatNumber(0.95 * rootTolerance, 2)} suffices`,
      basis: "proved",
    });
  return facts;
}
