/** The symbols of a cycle as printed formulas in `kh`. */
import { factor } from "../../algebra/factor.js";
import { product } from "../../algebra/field.js";
import { attempt } from "../../algebra/limits.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Multigrid } from "../../model/multigrid/multigrid.js";
import { ROOT } from "../fourier/symbol.js";
import { formatQuotient } from "../fourier/trigonometric.js";
import { approximationSpectrum, exactSymbols, type Spectrum, twoGridSpectrum } from "./spectra.js";

export interface Formulas {
  /** With one unknown in a cell. */
  readonly operator?: string;
  /** Of one sweep, if it keeps the harmonics apart. */
  readonly smoother?: string;
  /** The nonzero eigenvalues of the cycle in one dimension, if each has a formula. */
  readonly twoGrid?: readonly string[];
  /** The same for the approximation problem. */
  readonly approximation?: readonly string[];
}

const SECONDS_PER_FORMULA = 1;

export function formulasOf(model: Multigrid): Formulas {
  const { axes, kinds, smoother, mass } = model;
  const symbols = exactSymbols(model);
  const text = ({ numerator, denominator }: RationalFunction): string =>
    formatQuotient(numerator, denominator, { axes, subdivision: 1 });
  const eigenvalues = (spectrum: Spectrum): string[] | undefined =>
    attempt(SECONDS_PER_FORMULA, () => {
      const lists = spectrum
        .polynomials()
        .flatMap((each) => factor(each).factors)
        .map(({ factor: part }) => part.coefficientsIn(ROOT));
      if (lists.some(({ length }) => length > 2)) return undefined;
      return lists.map(([constant, slope]) => text(RationalFunction.from(constant.neg(), slope)));
    });
  const passes = kinds === 1 && !smoother?.passes.includes("red") ? smoother?.passes : undefined;
  const factors = passes?.map((pass) => RationalFunction.one.sub(symbols.correction(pass)[0][0]));
  return {
    operator: kinds === 1 ? text(symbols.block(model.operator)[0][0]) : undefined,
    smoother: factors && text(product(RationalFunction, factors)),
    twoGrid: smoother && axes.length === 1 ? eigenvalues(twoGridSpectrum(model, smoother)) : undefined,
    approximation: mass && eigenvalues(approximationSpectrum(model, mass)),
  };
}
