/** The verdicts on a finite element. */
import type { ElementAnalysis, Quantity, SpuriousModeResult } from "../../analysis/elements/result.js";
import { formatNumber } from "../numbers.js";
import { type Fact, type Formula, math } from "../report.js";

type Text = (string | Formula)[];

const LONGEST_TERM = 160;

export function elementFacts(result: ElementAnalysis): Fact[] {
  const { energyRatio, exactEnergyRatio } = result;
  return [
    ...accuracyFacts(result),
    ...lockingFacts(result),
    ...modeFacts(result),
    ...(energyRatio === undefined
      ? []
      : [{ label: "Energy ratio", value: quantityText(energyRatio, exactEnergyRatio), basis: "proved" }]),
  ];
}

/** The exact form, with its decimal value unless it is a whole number. */
export function quantityText(value: Quantity, exact?: string | null): Text {
  if (typeof value === "string") return [math(value)];
  return exact && !Number.isInteger(value) ? [math(exact), ` ≈ ${formatNumber(value)}`] : [formatNumber(value, 6)];
}

function accuracyFacts({ consistent, dispersion, staticError, limitEquations }: ElementAnalysis): Fact[] {
  const facts: Fact[] = [];
  const where = (along: string | undefined): string => (along ? " along x" : "");
  const withTerm = (term: string | undefined): Text =>
    term && term.length <= LONGEST_TERM ? ["; relative error ", math(term)] : [];
  if (consistent !== undefined) {
    const value = consistent ? "yes" : "no";
    facts.push({ label: "Consistent", value, tone: consistent ? "good" : "bad", basis: "proved" });
  }
  if (dispersion?.order) {
    const { order } = dispersion;
    const [lowest] = dispersion.acoustic;
    const against = lowest.exact === undefined ? ", against its own first term" : "";
    const value = [`${describeOrder(order.overall, order.space)}${where(dispersion.along)}${against}`];
    const term = dispersion.acoustic.length === 1 && order.overall !== null ? withTerm(lowest.error) : [];
    facts.push({ label: "Order of ω²", value: [...value, ...term], basis: "proved" });
  }
  if (staticError) {
    const { term, checkedTo } = staticError;
    const { overall, space } = staticError.order;
    const value =
      space === null
        ? [`no error at the nodes through order ${checkedTo}${where(limitEquations?.along)}`]
        : [
            `${describeOrder(overall, space)}${where(limitEquations?.along)}`,
            ...withTerm(overall === null ? undefined : term),
          ];
    facts.push({ label: "Static order", value, basis: "proved" });
  }
  return facts;
}

function describeOrder(overall: number | null, space: number | null): string {
  if (overall === space || overall === null) return `${space ?? "no error found"}`;
  return `${overall} in kh on a fixed mesh, ${space} as the mesh is refined`;
}

function lockingFacts({ locking, thinLimit }: ElementAnalysis): Fact[] {
  if (!thinLimit) return [];
  const { parameter, to, power, factors, basis, moduli } = thinLimit;
  const limit: Text = [" as ", math(parameter), to === "zero" ? " → 0" : " → ∞"];
  if (!locking) {
    const listed = moduli?.flatMap((name, k): Text => [k === 0 ? " as " : " or ", math(name)]);
    return [{ label: "Locking", value: ["none", ...(listed ? [...listed, " → 0 or ∞"] : limit)], tone: "good", basis }];
  }
  const rate = `${to === "zero" ? "1/" : ""}${parameter}${power > 1 ? `^${power}` : ""}`;
  return [
    { label: "Locking", value: ["locks", ...limit, ": too stiff like ", math(rate)], tone: "bad", basis },
    ...Object.entries(factors).map(([derivative, factor]) => ({
      label: "Locking factor",
      value: [...quantityText(factor), " on ", math(derivative)],
    })),
  ];
}

function modeFacts({ spuriousModes, nullModes, reading }: ElementAnalysis): Fact[] {
  const isLine = reading.cell === "segment" || reading.cell === "arch";
  const facts = (spuriousModes ?? []).map(
    (mode): Fact => ({ label: "Spurious mode", value: describeMode(mode), tone: "bad" }),
  );
  if (spuriousModes?.length === 0)
    facts.push({
      label: "Spurious modes",
      value: "none",
      tone: "good",
      basis: isLine ? "proved" : "sampled at multiples of π/4 and π/6",
    });
  return nullModes ? [...facts, nullModeFact(nullModes)] : facts;
}

export function nullModeFact({ count, rigid, communicable }: NonNullable<ElementAnalysis["nullModes"]>): Fact {
  const [label, value] = ["Null modes", `${count} in one element`];
  if (rigid === undefined || count === rigid) return { label, value: rigid ? `${value}, all rigid` : value };
  if (count < rigid) return { label, value: `${value}, where the continuum has ${rigid}`, tone: "caution" };
  const spreading =
    communicable === undefined ? "" : `, of which ${Math.min(count - rigid, communicable)} can spread through a mesh`;
  return { label, value: `${value}: ${rigid} rigid and ${count - rigid} more${spreading}`, tone: "caution" };
}

function describeMode({ kh, nullity, shapes }: SpuriousModeResult): Text {
  const phases = kh.map((phase) => (phase === null ? "any" : inMultiplesOfPi(phase)));
  const place = kh.every((phase) => phase === null)
    ? "every kh"
    : `kh = ${kh.length > 1 ? `(${phases.join(", ")})` : phases[0]}`;
  const listed = shapes.flatMap((shape, k) =>
    Object.entries(shape).flatMap(
      ([unknown, amplitude], j): Text => [j > 0 ? ", " : k > 0 ? "; " : ": ", `${unknown} = `, math(amplitude)],
    ),
  );
  const isShort = shapes.flatMap(Object.values).join().length <= LONGEST_TERM;
  return [`${nullity > 1 ? `${nullity} ` : ""}at ${place}`, ...(isShort ? listed : [])];
}

function inMultiplesOfPi(phase: number): string {
  const denominator = [1, 2, 3, 4, 6].find((each) => Math.abs(Math.sin(each * phase)) < 1e-12);
  if (!denominator || phase === 0) return formatNumber(phase);
  const numerator = Math.round((denominator * phase) / Math.PI);
  return `${numerator === 1 ? "" : numerator === -1 ? "-" : numerator}π${denominator > 1 ? `/${denominator}` : ""}`;
}
