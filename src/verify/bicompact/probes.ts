/** Small experiments on the solvers themselves, set beside the exact symbol and the exact radius. */
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { cellKindOf } from "../../analysis/bicompact/order.js";
import { radiusAt } from "../../analysis/bicompact/radius.js";
import { ratesOf } from "../../analysis/bicompact/symbol.js";
import { type Bicompact, isLinear, type LinearEquation } from "../../model/bicompact/bicompact.js";
import { Complex } from "../../numerics/complex.js";
import { spectralRadius } from "../../numerics/eigenvalues.js";
import { addMultiple } from "../../numerics/vector.js";
import { HermiteSpace } from "../../solvers/bicompact/hermite/space.js";
import { lineOf, placesOf } from "../../solvers/bicompact/mesh.js";
import { transportShape } from "../../solvers/bicompact/transport/cells.js";
import { TransportSpace } from "../../solvers/bicompact/transport/space.js";
import { Team } from "../../solvers/bicompact/transport/team.js";
import type { Check } from "../result.js";

const TOLERANCE = 1e-8;
/** One wave on this many cells, so that the error of the scheme is far above the tolerance. */
const WAVE_CELLS = 4;

function agreement(name: string, predicted: number, measured: number): Check {
  const passed = Math.abs(measured - predicted) <= TOLERANCE;
  return { name, predicted, measured, passed, criterion: `within ${TOLERANCE.toExponential()}` };
}

/**
 * The factor by which an implicit Euler stage multiplies the wave with kh = π/2, along the first axis that moves or
 * diffuses. The amplitudes aₙ at the nodes hold both roots, so the physical one is (a₂ − g·a₁)/(a₁ − g·a₀) for the other, g.
 */
export function symbolChecks({ equation, axes, method }: Bicompact, cells: number): Check[] {
  if (!isLinear(equation)) return [];
  const k = axes.findIndex(
    (_, each) => equation.velocity[each] !== expr.zero || equation.diffusivity[each] !== expr.zero,
  );
  const [velocity, diffusivity] = [evaluate(equation.velocity[k]), evaluate(equation.diffusivity[k])];
  if (Number.isNaN(velocity + diffusivity)) return [];
  const { axis, low, high } = axes[k];
  const width = (high - low) / cells;
  const lines = [lineOf({ axis, low: 0, high: WAVE_CELLS * width, periodic: true, faces: [] }, WAVE_CELLS)];
  const alone: LinearEquation = {
    family: equation.family,
    velocity: [equation.velocity[k]],
    diffusivity: [equation.diffusivity[k]],
    absorption: expr.zero,
    source: expr.zero,
  };
  const serial = { ...method, solver: "factorised", threads: 1 } as const;
  const space = new (equation.family === "transport" ? TransportSpace : HermiteSpace)(lines, alone, serial);
  const phase = (2 * Math.PI) / WAVE_CELLS;
  const rates = ratesOf(cellKindOf(equation), { velocity, diffusivity, width })(phase);
  const weight = 1 / (Math.abs(velocity) / width + diffusivity / width ** 2);
  const [physical, parasitic] = rates.map((rate) => Complex.one.div(Complex.one.sub(rate.scale(weight))));
  const state = space.sample(expr.call("cos", [expr.product(expr.number(phase / width), expr.symbol(axis))]));
  const [first, second, third] = range(3).map(() => {
    const amplitude = [...space.nodalValues(state)].reduce(
      (sum, value, j) => sum.add(Complex.polar(value, -j * phase)),
      Complex.zero,
    );
    const slope = space.store.allocate(space.size);
    space.solve({ time: 0, mass: 1, weight, known: state, slope });
    addMultiple(state, weight, slope);
    return amplitude;
  });
  const measured = third.sub(parasitic.mul(second)).div(second.sub(parasitic.mul(first)));
  return [
    agreement("damping of a stage, kh = π/2", physical.abs(), measured.abs()),
    ...(velocity === 0 ? [] : [agreement("phase of a stage, kh = π/2", physical.arg(), measured.arg())]),
  ];
}

/** The radius of the matrix that one iteration of the solver applies to the error on a mesh of one cell. */
export function radiusCheck(kappas: readonly number[], absorbed: number): Check {
  const mesh = {
    axes: kappas.map((speed) => ({ speed, widths: Float64Array.of(1), periodic: false })),
    absorption: absorbed,
  };
  const shape = transportShape(mesh);
  const team = new Team(mesh, { threads: 1, solver: "factorised" });
  const own = [
    ...placesOf(
      shape,
      shape.map(() => [1, 2]),
    ),
  ];
  const columns = own.map((slot) => {
    const [known, slope] = [0, 1].map(() => team.allocate(team.plan.correction.length));
    slope[slot] = 1;
    team.iterate({ time: 0, mass: 1, weight: 1, known, slope });
    return own.map((row) => new Complex(slope[row], 0));
  });
  return agreement("iteration radius", radiusAt(kappas, absorbed), spectralRadius(columns));
}
