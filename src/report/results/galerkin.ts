import type { GalerkinAnalysis } from "../../analysis/galerkin/analysis.js";
import { type Block, type Fact, math, type Report } from "../report.js";
import { claimFacts } from "./claims.js";

const TITLES = {
  "lax-friedrichs": "local Lax–Friedrichs",
  hlle: "HLLE",
  sipg: "symmetric interior penalty",
  nipg: "non-symmetric interior penalty",
  "baumann-oden": "Baumann–Oden",
};
/** A brief report lists the homogeneity tensor only if it has no more entries than this. */
const BRIEF_ENTRIES = 9;

export function galerkinReport(result: GalerkinAnalysis, isBrief: boolean): Report {
  const { name, reference, equations, homogeneity, waveSpeeds, definitions, claims } = result;
  const fact = (label: string, formula: string): Fact[] => (formula === "0" ? [] : [{ label, value: math(formula) }]);
  const of = (symbol: string, unknown: string, axis?: string): string =>
    `${symbol}(${[...(equations.length > 1 ? [unknown] : []), ...(axis ? [axis] : [])].join(", ")})`.replace("()", "");
  const parts = equations.flatMap(({ unknown, conserved, convective, viscous, source }) => [
    ...fact(of("U", unknown), conserved),
    ...Object.entries(convective).flatMap(([axis, flux]) => fact(of("Fc", unknown, axis), flux)),
    ...Object.entries(viscous).flatMap(([axis, flux]) => fact(of("Fv", unknown, axis), flux)),
    ...fact(of("S", unknown), source),
  ]);
  const isCut = isBrief && homogeneity.length > BRIEF_ENTRIES;
  const tensor: Fact[] = isCut
    ? [{ label: "Entries", value: `${homogeneity.length} are not zero; derive lists them` }]
    : homogeneity.flatMap(({ unknown, axis, by, value }) => fact(`∂${of("Fv", unknown, axis)}/∂${by}`, value));
  const where = Object.entries(definitions).map(([defined, value]) => `${defined} = ${value}`);
  const optional = (isShown: boolean, block: Block): Block[] => (isShown ? [block] : []);
  return {
    title: name,
    subtitle: reference,
    blocks: [
      { type: "facts", facts: [...methodFacts(result), ...claimFacts(claims)] },
      { type: "facts", heading: "Read as ∂U/∂t + ∇·(Fc − Fv) = S", facts: parts },
      ...optional(waveSpeeds.speeds.length > 0, {
        type: "equations",
        heading: `Wave speeds along the unit normal n${waveSpeeds.origin === "given" ? ", as given" : ""}`,
        equations: waveSpeeds.speeds,
      }),
      ...optional(tensor.length > 0, { type: "facts", heading: "Homogeneity tensor", facts: tensor }),
      ...optional(where.length > 0 && !isCut, { type: "equations", heading: "Where", equations: where }),
      ...optional(result.notes.length > 0, { type: "notes", notes: result.notes }),
    ],
  };
}

function methodFacts({ method: { degree, flux, viscous, penalty, time }, order, equations }: GalerkinAnalysis): Fact[] {
  const orders = [
    `${order.space} in L²${order.guaranteed < order.space ? ` (at least ${order.guaranteed})` : ""}`,
    ...(order.gradient ? [`${order.gradient} in the gradient`] : []),
    ...(order.time === undefined ? [] : [`${order.time} in time`]),
  ];
  const penalised = penalty ? `, σ = ${penalty * degree ** 2}/h` : "";
  return [
    {
      label: "Method",
      value: `discontinuous Galerkin of degree ${degree}, for ${equations.map(({ unknown }) => unknown).join(", ")}`,
    },
    ...(flux ? [{ label: "Convection", value: TITLES[flux] }] : []),
    ...(viscous ? [{ label: "Viscosity", value: `${TITLES[viscous]}${penalised}` }] : []),
    { label: "Time", value: time ?? "steady" },
    { label: "Order", value: orders.join(", "), basis: "expected for smooth solutions; verify measures it" },
  ];
}
