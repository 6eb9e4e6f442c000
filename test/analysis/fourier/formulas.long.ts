/** The printed formulas, evaluated by mathjs, against the floating-point roots of the symbol. */
import { expect, it } from "vitest";
import { coefficientsOf, mergedRoots } from "../../../src/analysis/fourier/modes.js";
import { dispersionRelation, inDeclaredGroups } from "../../../src/analysis/fourier/relation.js";
import { fourierSymbol } from "../../../src/analysis/fourier/symbol.js";
import { chooseValues } from "../../../src/analysis/fourier/values.js";
import { analyzeWaves } from "../../../src/analysis/fourier/waves.js";
import { NotApplicableError } from "../../../src/model/errors.js";
import { evaluateFormula } from "../../support/formulas.js";
import { schemeOf } from "../../support/schemes.js";
import { gridSchemes } from "../../support/verify.js";

const WAVENUMBERS = [0.7, -1.9, 2.3];

function hasSymbol(scheme) {
  try {
    return scheme.form === "discrete" && fourierSymbol(scheme) !== undefined;
  } catch (error) {
    if (error instanceof NotApplicableError) return false;
    throw error;
  }
}

const names = gridSchemes.filter((name) => hasSymbol(schemeOf(name)));

it.each(names)("the amplification of %s has the roots of its symbol", (name) => {
  const scheme = schemeOf(name);
  const variables = inDeclaredGroups(scheme, scheme);
  const values = new Map(dispersionRelation(scheme, variables).parameters.map((each, k) => [each, 0.31 + k / 9]));
  const kh = WAVENUMBERS.slice(0, scheme.axes.length);
  const scope = { ...Object.fromEntries(values), kh: kh[0], kh_x: kh[0], kh_y: kh[1], kh_z: kh[2] };
  const { polynomial, variable = "g", factor, squaredModulus } = analyzeWaves(scheme).amplification;
  const sizeAt = (root) => {
    const { re, im } = evaluateFormula(polynomial.replace(new RegExp(`\\b${variable}\\b`, "g"), `(${root})`), scope);
    return Math.hypot(re, im);
  };
  const symbol = fourierSymbol(scheme, variables);
  for (const root of mergedRoots(coefficientsOf(symbol.polynomial, symbol)(values)(kh))) {
    expect(sizeAt(root) / sizeAt(root.scale(1.5))).toBeLessThan(1e-9);
    if (!factor) continue;
    expect(evaluateFormula(factor, scope)).toEqual({
      re: expect.closeTo(root.re, 10),
      im: expect.closeTo(root.im, 10),
    });
    expect(evaluateFormula(squaredModulus, scope).re).toBeCloseTo(root.abs() ** 2, 9);
  }
});

it.each(names.filter((name) => !fourierSymbol(schemeOf(name)).frozen))(
  "the exact forms and series of %s match its numbers",
  (name) => {
    const set = Object.fromEntries(chooseValues(schemeOf(name)).choices.map((choice) => [choice.name, choice.value]));
    const scheme = schemeOf(name, set);
    const at = (...kh) => analyzeWaves(scheme, { wavenumber: kh.slice(0, scheme.axes.length) });
    const { wave } = at("2*pi/3", "-pi/4", "pi/2");
    expect(wave.amplitude).toBeTypeOf("number");
    for (const [key, formula] of Object.entries(wave.exact).filter(([key]) => key !== "wavenumber"))
      expect(evaluateFormula(formula).re, key).toBeCloseTo(wave[key], 9);
    const long = at("0.02", "0", "0");
    for (const [key, series] of Object.entries(long.longWaves ?? {})) {
      if (series !== null) expect(evaluateFormula(series, { kh: 0.02 }).re, key).toBeCloseTo(long.wave[key], 8);
    }
  },
);
