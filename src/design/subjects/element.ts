/** The conditions for designing a finite element: error terms that must vanish, and what keeps it admissible. */

import { toNumber } from "../../algebra/evaluate.js";
import { contentIn } from "../../algebra/gcd.js";
import { checkDeadline } from "../../algebra/limits.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { given } from "../../analysis/elements/describe.js";
import { comparedBranches, NO_ORDER } from "../../analysis/elements/dispersion-summary.js";
import { loadedEquation } from "../../analysis/elements/equations.js";
import { checkTiles, InfiniteMesh } from "../../analysis/elements/infinite-mesh.js";
import { NumericElement } from "../../analysis/elements/numeric.js";
import { numbersOf } from "../../analysis/elements/samples.js";
import { energyRatio, nodalStiffness } from "../../analysis/elements/single-element.js";
import { mechanismsEverywhere } from "../../analysis/elements/spurious.js";
import { staticErrorSeries } from "../../analysis/elements/static-error.js";
import { inHierarchicalBasis } from "../../analysis/elements/symbol.js";
import { measureAt } from "../../analysis/elements/waves.js";
import { InputError } from "../../language/errors.js";
import { namesOf } from "../../language/tree.js";
import { type Element, type ExactMatrix, PARTIALS } from "../../model/element/element.js";
import { readKnownField } from "../../model/element/modes.js";
import type { ElementReader } from "../../model/element/reader.js";
import { type Assumption, itemsOf } from "../../model/parameters.js";
import type { Conditions, Designable, WaveError } from "../designable.js";

export function designableElement(element: Element, reader: ElementReader): Designable {
  const unknowns = [...namesOf(itemsOf(reader.input, "find", { dialect: "formula" }))];
  let known: InfiniteMesh | undefined;
  const mesh = (): InfiniteMesh => {
    checkTiles(element);
    known ??= new InfiniteMesh(element);
    if (known.along) reader.input.warn("the order is that of waves along x; the cell has too many unknowns for more");
    return known;
  };
  const staticOrder = (order: number): Conditions => coefficientsOf(element, staticErrorTerms(mesh(), order));
  const order = (wanted: number): Conditions => coefficientsOf(element, frequencyErrorTerms(mesh(), wanted));
  const balanced = (): Conditions => {
    const field = readKnownField(reader, element.axes.length);
    if (field) return [given(element, energyRatio(element, field.mode, field.span)).sub(RationalFunction.one)];
    throw new InputError("there is no field to balance the energy of", undefined, "Add one, as in exact: u = x y.");
  };
  const { parameters } = element;
  return {
    symbols: element.symbols,
    parameters: { ...parameters, assumptions: [...parameters.assumptions, ...admissibility(element, unknowns)] },
    scope: reader.definitions.scope,
    context: reader.context,
    orders: { order: element.mass ? order : staticOrder, "static order": staticOrder },
    properties: { balanced },
    waveErrors: element.mass && { "dispersion error": () => dispersionError(element, unknowns) },
  };
}

/** The error of ω·dx/c on the lowest branch along x, c being the exact speed: for a bar, ω·dx/c − kh. */
function dispersionError(element: Element, unknowns: readonly string[]): WaveError {
  const mechanisms = mechanismsEverywhere(element);
  return {
    symbols: unknowns,
    at: (values) => {
      try {
        const model = new NumericElement(element, numbersOf(element, values).values);
        const waveAt = (kh: number): number[] =>
          model.edges.map((_, axis) => (axis === 0 ? kh / model.edges[0][0] : 0));
        return (kh) => (kh === 0 ? 0 : -kh * measureAt(model, "frequency", waveAt(kh), mechanisms).error);
      } catch (error) {
        // A search may try values at which the element degenerates.
        if (error instanceof InputError) return () => Number.NaN;
        throw error;
      }
    },
  };
}

/** The terms of the relative error of ω² below kh^order, on every acoustic branch. */
function frequencyErrorTerms(mesh: InfiniteMesh, order: number): RationalFunction[] {
  const { compared, hasOrder } = comparedBranches(mesh, Math.max(1, Math.ceil(order / 2)));
  if (!hasOrder) throw new InputError(NO_ORDER);
  return compared.flatMap(({ error }) => error?.coefficients.slice(0, Math.ceil(order / 2)) ?? []);
}

/** Those of the numerator of the relative static error, over the first coefficient of its denominator. */
function staticErrorTerms(mesh: InfiniteMesh, order: number): RationalFunction[] {
  const { element } = mesh;
  const limit = element.cell.facet ? "fine meshes" : "long waves";
  const series = staticErrorSeries(element, mesh.decoupled(), loadedEquation(mesh), limit, Math.max(order, 1));
  const lowest = series.denominator.valuation();
  const [{ coefficient: unit }] = series.denominator.coefficients[lowest].collect(PARTIALS);
  return series.numerator.coefficients.slice(0, lowest + order).map((term) => term.div(unit));
}

/** What must vanish for some terms to vanish in every direction, without the powers of the steps that they carry. */
function coefficientsOf(element: Element, terms: readonly RationalFunction[]): Conditions {
  return terms
    .filter((term) => !term.isZero())
    .flatMap(({ numerator, denominator }) =>
      RationalFunction.from(numerator, contentIn(denominator, ...PARTIALS)).collect(PARTIALS),
    )
    .map(({ coefficient }) => {
      const order = (step: string): number =>
        (coefficient.numerator.commonPowers().get(step) ?? 0) - (coefficient.denominator.commonPowers().get(step) ?? 0);
      const bare = ["dx", "dy"].reduce(
        (value, step) => value.div(RationalFunction.variable(step).pow(order(step))),
        coefficient,
      );
      return given(element, bare);
    });
}

/** The nodes lie inside the cell, and neither the mass nor the stiffness has a negative or a newly vanishing pivot. */
function admissibility(element: Element, unknowns: readonly string[]): Assumption[] {
  const holdsUnknown = (value: RationalFunction): boolean => freeSymbols(value).some((name) => unknowns.includes(name));
  const inside = element.dofs.flatMap(({ node = [] }) => node.map((at) => RationalFunction.one.sub(at.pow(2))));
  const hierarchical = inHierarchicalBasis(element);
  const matrices = [hierarchical.mass, nodalStiffness(hierarchical)].flatMap((matrix) =>
    matrix?.flat().some(holdsUnknown) ? [matrix] : [],
  );
  const { values } = numbersOf(element);
  const signs = matrices.flatMap(pivotsOf).flatMap((pivot) => {
    const whole = given(element, pivot);
    const product = whole.numerator.mul(whole.denominator);
    const others = product.variables.filter((name) => !holdsUnknown(RationalFunction.variable(name)));
    // The sign of a factor that mixes unknowns and parameters is for the user to assume.
    const own = contentIn(product, ...others);
    const rest = RationalFunction.from(product.div(own));
    return holdsUnknown(rest)
      ? []
      : [RationalFunction.from(own).mul(RationalFunction.of(Math.sign(toNumber(rest, values))))];
  });
  const distinct = new Map([...inside, ...signs].filter(holdsUnknown).map((value) => [`${value}`, value]));
  return [...distinct.values()].map((value) => ({ value, relation: ">" }));
}

/** The nonzero pivots of symmetric elimination. */
function pivotsOf(matrix: ExactMatrix): RationalFunction[] {
  const pivots: RationalFunction[] = [];
  for (let rest = matrix; rest.length > 0; ) {
    checkDeadline();
    const [[pivot, ...row], ...below] = rest;
    if (!pivot.isZero()) pivots.push(pivot);
    rest = below.map(([first, ...others]) =>
      pivot.isZero() || first.isZero() ? others : others.map((entry, j) => entry.sub(first.div(pivot).mul(row[j]))),
    );
  }
  return pivots;
}
