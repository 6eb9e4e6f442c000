/** Finite-volume fluxes: the state is reconstructed on both sides of the face, and an approximate Riemann solver joins them. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import {
  absolute,
  combination,
  differences,
  entropyFixed,
  ifLess,
  largest,
  mean,
  ratioOrZero,
  smallest,
  times,
  type Vector,
} from "./formulas.js";
import type { Line } from "./line.js";
import type { Reconstructor } from "./reconstruction.js";
import { fromLeft, fromRight } from "./split-fluxes.js";

/** The unknowns on one side of the face, and what follows from them. */
interface Side {
  readonly state: Vector;
  readonly conserved: Vector;
  readonly flux: Vector;
  readonly speeds: Vector;
}

type Solver = (line: Line, left: Side, right: Side) => Expr[];

const SOLVERS = { rusanov, roe, hll, hllc } as const;

/** `inFields` reconstructs the characteristic fields of the face instead of the unknowns, where those are known. */
export function riemannFlux(
  line: Line,
  name: keyof typeof SOLVERS,
  reconstructor: Reconstructor,
  inFields: boolean,
): Expr[] {
  const { state, conserved, system, axis } = line;
  const waves = inFields && line.waves ? line.wavesAt(line.averageState(state, line.at(state, 1)), name) : undefined;
  const reconstructed = [fromLeft, fromRight].flatMap((from) => {
    if (!waves) return state.map((value) => from(reconstructor, (offset) => line.at([value], offset)[0]));
    const fields = waves.map(({ left }) => from(reconstructor, (offset) => expr.dot(left, line.at(conserved, offset))));
    return line.recover(
      combination(
        fields,
        waves.map(({ right }) => right),
      ),
    );
  });
  const kept = line.pipeline.keep(reconstructed);
  const [left, right] = [kept.slice(0, state.length), kept.slice(state.length)].map((own): Side => {
    const evaluate = line.onFace(own);
    return {
      state: own,
      conserved: evaluate(system.conserved),
      flux: evaluate(system.fluxes[axis]),
      speeds: evaluate(line.speeds),
    };
  });
  const solver: Solver = SOLVERS[name];
  return solver(line, left, right);
}

/** (F_L + F_R − dissipation)/2. */
export function centralFlux(left: Vector, right: Vector, dissipation: Vector): Expr[] {
  return left.map((flux, k) => expr.difference(mean(flux, right[k]), times(0.5, dissipation[k])));
}

/** Rusanov's flux between the cells themselves, which keeps density and pressure positive. */
export function firstOrderFlux(line: Line): Expr[] {
  return centralFlux(line.flux, line.at(line.flux, 1), combination([line.fastest()], [line.jump(line.conserved)]));
}

function allSpeeds(line: Line, left: Side, right: Side): Expr[] {
  return [...left.speeds, ...right.speeds, ...line.speedsInside(left.state, right.state)];
}

function rusanov(line: Line, left: Side, right: Side): Expr[] {
  const fastest = largest(allSpeeds(line, left, right).map(absolute));
  return centralFlux(left.flux, right.flux, combination([fastest], [differences(right.conserved, left.conserved)]));
}

/** The entropy fix is as wide as the wave spreads, after Harten and Hyman. */
function roe(line: Line, left: Side, right: Side): Expr[] {
  const waves = line.wavesBetween(left.state, right.state, line.averageState(left.state, right.state), "Roe's flux");
  const jump = differences(right.conserved, left.conserved);
  const spreads = line.spreads(left.state, right.state);
  const strengths = waves.map((wave, k) => {
    const size = entropyFixed(wave.speed, spreads[k]);
    return expr.product(size, expr.dot(wave.left, jump));
  });
  return centralFlux(
    left.flux,
    right.flux,
    combination(
      strengths,
      waves.map((wave) => wave.right),
    ),
  );
}

/** One state between the slowest and the fastest wave (Harten, Lax and van Leer), with Davis's speeds. */
function hll(line: Line, left: Side, right: Side): Expr[] {
  const speeds = [expr.zero, ...allSpeeds(line, left, right)];
  const [slowest, fastest] = [smallest(speeds), largest(speeds)];
  if (slowest === fastest) return [...left.flux];
  const share = ratioOrZero(slowest, expr.difference(fastest, slowest));
  const [jump, fluxJump] = [differences(right.conserved, left.conserved), differences(right.flux, left.flux)];
  return left.flux.map((flux, k) =>
    expr.sum(flux, expr.product(share, expr.difference(expr.product(fastest, jump[k]), fluxJump[k]))),
  );
}

/** HLL with the contact restored (Toro, Spruce and Speares). */
function hllc(line: Line, left: Side, right: Side): Expr[] {
  const { fluid, system } = line.physics;
  if (!fluid)
    throw new InputError("the hllc flux needs the equations of a fluid", system.equations[0].span, "Try hll or roe.");
  const speeds = allSpeeds(line, left, right);
  const sides = [left, right].map((side, k) => {
    const [density, velocity, pressure] = line.onFace(side.state)([
      fluid.density,
      fluid.velocity[line.axis],
      fluid.pressure,
    ]);
    const wave = k === 0 ? smallest(speeds) : largest(speeds);
    return {
      ...side,
      density,
      velocity,
      pressure,
      wave,
      massFlux: expr.product(density, expr.difference(wave, velocity)),
    };
  });
  const [before, after] = sides.map(({ massFlux, velocity, pressure }) =>
    expr.difference(expr.product(massFlux, velocity), pressure),
  );
  const contact = expr.quotient(expr.difference(before, after), expr.difference(sides[0].massFlux, sides[1].massFlux));
  const starFluxes = sides.map(({ conserved, flux, density, velocity, pressure, wave, massFlux }) => {
    const starDensity = expr.quotient(massFlux, expr.difference(wave, contact));
    const work = expr.product(expr.difference(contact, velocity), expr.sum(contact, expr.quotient(pressure, massFlux)));
    return conserved.map((value, k) => {
      const perMass =
        k === fluid.momentum[line.axis]
          ? contact
          : expr.sum(expr.quotient(value, density), k === fluid.gas?.energy ? work : expr.zero);
      return expr.sum(flux[k], expr.product(wave, expr.difference(expr.product(starDensity, perMass), value)));
    });
  });
  return left.flux.map((flux, k) => {
    const inside = ifLess(expr.zero, contact, starFluxes[0][k], starFluxes[1][k]);
    return ifLess(expr.zero, sides[0].wave, flux, ifLess(sides[1].wave, expr.zero, right.flux[k], inside));
  });
}
