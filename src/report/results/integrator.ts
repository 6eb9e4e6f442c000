/** The reports of `analyze` and `derive` for a time integrator. */
import type {
  ErrorTermResult,
  IntegratorAnalysis,
  IntegratorDerivation,
  MethodReading,
  Quantity,
  Suspect,
} from "../../analysis/integrators/result.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, type Inline, math, type Report } from "../report.js";
import { claimFacts } from "./claims.js";
import { linearStabilityFacts, quantityText, spectrumBlocks } from "./integrator-stability.js";

const FAMILIES: Readonly<Record<IntegratorAnalysis["family"], string>> = {
  "runge-kutta": "Runge–Kutta method",
  multistep: "linear multistep method",
  additive: "additive Runge–Kutta method",
  nystrom: "Runge–Kutta–Nyström method",
  "general-linear": "general linear method",
};

const MAX_TERMS_SHOWN = 6;
const MAX_TABLEAU_WIDTH = 100;

export function integratorReport(result: IntegratorAnalysis): Report {
  const { stages, steps, errorTerms, diagnosis, modifiedEquation } = result;
  const basis = result.basis === "proved" ? "proved" : "to the digits given";
  const counts = [...(stages > 1 ? [`${stages} stages`] : []), ...(steps > 1 ? [`${steps} steps`] : [])];
  const facts = [...orderFacts(result, basis), ...linearStabilityFacts(result, basis), ...claimFacts(result.claims)];
  return {
    title: result.name,
    subtitle: [`${result.parts ? "" : `${result.implicitness} `}${FAMILIES[result.family]}`, ...counts].join(", "),
    blocks: [
      ...readingBlocks(result.reading, result.family === "nystrom"),
      { type: "facts", heading: "Verdicts", facts },
      ...(diagnosis
        ? [diagnosisBlock(diagnosis.failed, diagnosis.suspects)]
        : errorBlocks(errorTerms, result.order.overall + 1)),
      ...(modifiedEquation && !diagnosis ? [equationBlock(modifiedEquation)] : []),
      ...(result.problem ? spectrumBlocks(result.problem) : []),
    ],
  };
}

export function integratorDerivationReport({ name, modifiedEquation }: IntegratorDerivation): Report {
  return { title: name, blocks: [equationBlock(modifiedEquation)] };
}

function equationBlock(sides: Readonly<Record<string, string>>): Block {
  const equations = Object.entries(sides).map(([left, right]) => `${left} = ${right}`);
  return { type: "equations", heading: "Modified equation", equations, continues: true };
}

function readingBlocks({ equations, tableaux = [], notes }: MethodReading, isSecondOrder: boolean): Block[] {
  const tables = tableaux.flatMap(({ a, weights, c }, k): Block[] => {
    const short = (entry: string): string =>
      /^-?[\d.]{10,}(e-?\d+)?$/.test(entry) ? formatNumber(Number(entry), 7) : entry;
    const trimmed = a.map((row, i) =>
      row.map((entry, j) => (j >= i && row.slice(j).every((each) => each === "0") ? "" : short(entry))),
    );
    const labels = weights.length === 1 ? ["b"] : isSecondOrder ? ["bbar", "b"] : ["b", "bhat"];
    const rows = [
      ...trimmed.map((row, i) => [short(c[i]), ...row]),
      ...weights.map((row, i) => [labels[i], ...row.map(short)]),
    ];
    const width = rows[0].reduce((total, _, j) => total + 2 + Math.max(...rows.map((row) => row[j].length)), 0);
    if (width > MAX_TABLEAU_WIDTH) return [];
    const heading = equations ? undefined : tableaux.length > 1 ? `Read as, tableau ${k + 1}` : "Read as";
    const cells = rows.map((row, i) =>
      row.map((entry, j) => (entry === "" || (j === 0 && i >= a.length) ? entry : math(entry))),
    );
    return [{ type: "table", heading, columns: ["c", ...c.map((_, j) => `${j + 1}`)], rows: cells }];
  });
  return [
    ...(equations ? [{ type: "equations", heading: "Read as", equations } as const] : []),
    ...(notes.length > 0 ? [{ type: "notes", notes: [notes.join("; ")] } as const] : []),
    ...tables,
  ];
}

function orderFacts(result: IntegratorAnalysis, basis: string): Fact[] {
  const { order, consistent, errorNorm, errorConstant, errorConstantExact, parameters } = result;
  const details = [
    ...(order.frozen === undefined ? [] : [`${order.frozen} if the coefficients keep their values as dt shrinks`]),
    ...(order.autonomous === undefined ? [] : [`${order.autonomous} if f does not depend on t`]),
    ...(order.embedded === undefined ? [] : [`embedded order ${order.embedded}`]),
    ...(order.stage === undefined || !consistent ? [] : [`stage order ${order.stage}`]),
  ];
  const general = parameters.length > 0 && order.frozen === undefined ? ` for general ${parameters.join(", ")}` : "";
  const value = consistent
    ? `${order.atLeast ? "at least " : ""}${order.overall}${general}`
    : `0, not consistent${general}`;
  const errors = [
    ...(errorNorm === undefined ? [] : [`norm of the leading terms ${formatNumber(errorNorm, 6)}`]),
    ...(errorConstant === undefined
      ? []
      : [errorNorm === undefined ? "" : "; ", "error constant ", ...quantityText(errorConstant, errorConstantExact)]),
  ];
  return [
    { label: "Order", value: [value, ...details].join("; "), tone: consistent ? "good" : "bad", basis },
    ...(consistent && errors.length > 0 ? [{ label: "Error", value: errors }] : []),
  ];
}

function shown(value: Quantity, exact?: string): Inline {
  return exact ? math(exact) : math(typeof value === "number" ? formatNumber(value, 6) : value);
}

function errorBlocks(terms: readonly ErrorTermResult[], power: number): Block[] {
  if (terms.length === 0) return [];
  const size = ({ coefficient }: ErrorTermResult): number =>
    typeof coefficient === "number" ? Math.abs(coefficient) : 0;
  const isCut = terms.length > MAX_TERMS_SHOWN;
  const listed = isCut ? terms.toSorted((a, b) => size(b) - size(a)).slice(0, MAX_TERMS_SHOWN) : terms;
  const rows = listed.map((term) => [
    term.differential,
    shown(term.coefficient, term.coefficientExact),
    term.condition,
  ]);
  const heading = `Local error, exact minus numerical, at dt^${power}${isCut ? `: ${MAX_TERMS_SHOWN} of its terms` : ""}`;
  return [{ type: "table", heading, columns: ["Term", "Coefficient", "Failed condition"], rows }];
}

function diagnosisBlock(failed: readonly ErrorTermResult[], suspects: readonly Suspect[]): Block {
  const failures = failed.map(
    ({ condition, residual }): Inline => [`Fails: ${condition}, with residual `, ...[shown(residual)].flat(), "."],
  );
  const repairs = suspects.map(
    ({ entry, line, typed, value, order }, k): Inline => [
      `${k === 0 ? "Most likely mistyped" : "Or"}: ${entry} on line ${line}. With `,
      math(value),
      ` for ${typed} the order is ${order}.`,
    ],
  );
  const notes = [...failures, ...(repairs.length > 0 ? repairs : ["No change of one entry raises the order."])];
  return { type: "notes", heading: "Diagnosis", notes, tone: "caution" };
}
