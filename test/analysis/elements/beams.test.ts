/** Park, Felippa, Flaggs et al., Development of error criteria for discrete modeling of solids and structures. */
import { describe, expect, it } from "vitest";
import { analyze, derive, design } from "../../../src/index.js";
import { expectEqual, expectRelative, timoshenko, toSecondOrder } from "../../support/elements.js";

const NODAL_LOAD = "load: q w with lobatto(2)";
const MODULI = { c: "EI/GA", EI: "E*h^3/12", GA: "G*h" };
const STEEL = { E: "1e7", G: "1e7/2.6", h: 1 };

describe("the linear Timoshenko beam", () => {
  it("has the limit equations (2.37) and (2.44)", async () => {
    const equation = async (rule) => (await derive(timoshenko(rule, NODAL_LOAD), { derivatives: 6 })).limitEquations;
    const [full, reduced] = [await equation(""), await equation("with gauss(1)")];
    const [left, right] = full.decoupled.split("=");
    expectEqual(left, "EI*(1 + dx^2/(12*c))*(w_xxxx + dx^2/6*w_xxxxxx)", MODULI);
    expectEqual(toSecondOrder(right), "q + (dx^2/6 - c)*q_xx - dx^2*c/12*q_xxxx", MODULI);
    expectEqual(
      toSecondOrder(reduced.decoupled),
      "EI*(w_xxxx + dx^2/6*w_xxxxxx) = q + (dx^2/4 - c)*q_xx - dx^2*c/12*q_xxxx",
      MODULI,
    );
    // (2.58), with GA·W⁗ = (q − c·q″)/c.
    expectEqual(full.truncationError, "dx^2/12*((q - c*q_xx)/c - c*q_xxxx)", MODULI);
  });

  it("has the limit equation (2.73) under prestress", async () => {
    const source = timoshenko("with gauss(1)", "prestress: -(h w_x^2 + h^3/12 phi_x^2)/2");
    const [left] = (await derive(source)).limitEquations.prestressed.split("=");
    const wanted = "I/G*B*lambda^2 + (I*(E/G + 1)*B - h*(w_xx + dx^2/3*w_xxxx))*lambda + E*I*B";
    expectEqual(toSecondOrder(left), wanted, { B: "w_xxxx + dx^2/6*w_xxxxxx", I: "h^3/12" });
  });

  it("locks by the factor 1 + l²/(12·c) under exact integration", async () => {
    const { locking, thinLimit } = await analyze(timoshenko(""), { set: { ...STEEL, dx: 10 } });
    expect([locking, thinLimit.power, thinLimit.basis]).toEqual([true, 2, "proved"]);
    expect(thinLimit.factors.w_xxxx).toBeCloseTo(1 + 100 / 2.6, 10);
  });

  it("is judged by its energy, with or without a named thickness", async () => {
    const beam = (shapes, rule) => `element: ${shapes}\nenergy:\n  EI/2 phi_x^2\n  GA/2 (w_x - phi)^2 ${rule}`;
    const verdicts = [
      beam("lagrange(-1, 1)", "with lobatto(2)"),
      beam("lagrange(-1, 1)", "with gauss(1)"),
      beam("lagrange(-1, 0, 1) for w, lagrange(-1, 1) for phi", ""),
    ];
    expect(await Promise.all(verdicts.map(async (source) => (await analyze(source)).locking))).toEqual([
      true,
      false,
      false,
    ]);
    const mixed =
      "element: lagrange(-1, 1), internal(1) for Q\nthickness: h\nenergy: h^3/24 phi_x^2 + Q (w_x - phi) - Q^2/(2 h)";
    expect((await analyze(mixed)).locking).toBe(false);
  });

  it("gets MacNeal's shear modulus from design", async () => {
    const source = `element: lagrange(-1, 1) for w, phi
energy:
  EI/2 phi_x^2
  S/2 (w_x - phi)^2 with gauss(1)
${NODAL_LOAD}
pde: EI w_xxxx = q - EI/GA q_xx
find: S
require: order = 4`;
    expectEqual((await design(source)).solutions[0].S, "1/(1/GA + dx^2/(12*EI))");
  });

  it("keeps its digits for a very long wave in a very thin beam", async () => {
    const options = { set: { ...STEEL, h: "1e-4", dx: 1 }, wavenumber: "1/100" };
    const { wave } = await analyze(timoshenko("with gauss(1)", "prestress: w_x^2/2"), options);
    // The errors are ±(kh)²/6 but for a relative (kh)², and sixteen digits cancel on the way.
    expectRelative([wave.deflection.error, wave.buckling.error], [1e-4 / 6, -1e-4 / 6], 1e-4);
  });
});

describe("the Hermite beam", () => {
  const beam = "element: hermite(-1, 1)\nenergy: EI/2 w_xx^2\n";

  it("has the corrected limit equation (2.63) under nodal loads", async () => {
    const { decoupled, truncationError } = (await derive(beam + NODAL_LOAD, { derivatives: 8 })).limitEquations;
    const [left, right] = decoupled.split("=");
    expectEqual(left, "EI*(w_xxxx + dx^2/6*w_xxxxxx + dx^4/80*w_xxxxxxxx)");
    expectEqual(right, "q + dx^2/6*q_xx + dx^4/72*q_xxxx", { q_xxxxxx: 0, q_xxxxxxxx: 0 });
    expectEqual(truncationError, "-dx^4/720*q_xxxx");
  });

  it("is the same when its shapes are typed out, and exact at the nodes under a consistent load", async () => {
    const shapes = `element: shapes(
    N(-1) = (1 - xi)^2 (2 + xi)/4, N_x(-1) = dx (1 - xi)^2 (1 + xi)/8,
    N(1) = (1 + xi)^2 (2 - xi)/4, N_x(1) = -dx (1 + xi)^2 (1 - xi)/8)`;
    const { matrices, staticError } = await analyze(beam.replace("element: hermite(-1, 1)", shapes));
    expect(matrices.stiffness[0]).toEqual(["12*EI/dx^3", "6*EI/dx^2", "-12*EI/dx^3", "6*EI/dx^2"]);
    expect(staticError.order).toEqual({ space: null, overall: null });
  });
});

describe("bars with other unknowns", () => {
  it("give the mixed bar its spurious mode, which the parametrised functional removes", async () => {
    const { polynomial } = (await analyze("mixed-bar", { set: { gamma: "g" } })).dispersion;
    expectEqual(polynomial, 0, { W: "2 - g/2", "cos(kh)": 0, "cos(2*kh)": -1 });
    expectEqual(polynomial, 0, { W: "4 - 4*g", "cos(kh)": -1, "cos(2*kh)": 1 });
    expect((await analyze("mixed-bar")).spuriousModes).toEqual([{ kh: [Math.PI], nullity: 1, shapes: [{ u: "1" }] }]);
    expect((await analyze("mixed-bar", { set: { gamma: "1/2" } })).spuriousModes).toEqual([]);
  });

  it("find Stummel's element inconsistent", async () => {
    const { consistent, spuriousModes, matrices } = await analyze("stummel-bar");
    expect([consistent, spuriousModes.map(({ kh }) => kh)]).toEqual([false, [[0]]]);
    expectEqual(matrices.condensedStiffness[0][0], "(1 + p*dx^2/12)/dx");
    expectEqual(matrices.condensedStiffness[0][1], "-(1 + p*dx^2/12)/dx");
  });

  it("find a spurious mode at any phase", async () => {
    const { spuriousModes } = await analyze("element: lagrange(-1, 1)\nenergy: [[1, 0], [0, 1]]/3 - [[0, 1], [1, 0]]");
    expect(spuriousModes[0].kh[0]).toBeCloseTo(Math.acos(1 / 3), 12);
  });

  it("say how many cells an error needs", async () => {
    // ω/k = √(6·(1 − cos kh)/(2 + cos kh))/kh is 1.0102 at 12.7 cells per wavelength.
    const error = (cells, kh = (2 * Math.PI) / cells) =>
      Math.sqrt((6 * (1 - Math.cos(kh))) / (2 + Math.cos(kh))) / kh - 1;
    for (const { error: target, cells } of (await analyze("linear-bar", { wavenumber: 1 })).wave.frequency
      .cellsNeeded) {
      expect(error(cells)).toBeLessThanOrEqual(target);
      expect(error(cells - 1)).toBeGreaterThan(target);
    }
  });
});

describe("arches of straight elements", () => {
  const where = { EA: "E*h", EI: "E*h^3/12", GA: "G*h" };
  const rows = async (name) => (await derive(name)).limitEquations.coupled.map((equation) => equation.split("=")[0]);

  it("have the limit equations (5.37)", async () => {
    const [tangential, normal] = await rows("hermite-arch");
    const coupling = (f) =>
      `EA/R*${f}_x - EI/R*${f}_xxx - dx^2*EA/(12*R^3)*${f}_x + dx^2*(EA/(3*R)*${f}_xxx - EI/(4*R)*${f}_xxxxx)`;
    const stretch = "(EA + EI/R^2)*v_xx + dx^2/R^2*(EI/(12*R^2) - EA/6)*v_xx + dx^2*(EA/4 + EI/(3*R^2))*v_xxxx";
    expectEqual(tangential, `-(${stretch} + ${coupling("w")})`, where);
    const bend = "EA/R^2*w + EI*w_xxxx - dx^2*EI/(12*R^2)*w_xxxx + dx^2*(5*EA/(12*R^2)*w_xx + EI/6*w_xxxxxx)";
    expectEqual(normal, `${bend} + ${coupling("v")}`, where);
  });

  it("move rigidly at k = 1/R, where no deflection is given", async () => {
    const { wave, missing } = await analyze("hermite-arch", { set: { R: 10, dx: "20*sin(1/20)" }, wavenumber: "1/10" });
    expect(wave.deflection).toBeUndefined();
    expect(missing["deflection of the wave"]).toMatch(/motion without energy/);
  });

  it("have the limit equations (5.45)", async () => {
    const [tangential, normal, turning] = await rows("timoshenko-arch");
    const vw = (f) => `(EA + GA)*(${f}_x/R - dx^2/(12*R^3)*${f}_x + dx^2/(6*R)*${f}_xxx)`;
    const vphi = (f) => `-GA/R*(${f} + dx^2/4*${f}_xx)`;
    const wphi = (f) => `GA*(${f}_x - dx^2/(12*R^2)*${f}_x + dx^2/6*${f}_xxx)`;
    const vv = "EA*v_xx - GA/R^2*v + dx^2*(EA/12*v_xxxx - (EA/6 + GA/4)/R^2*v_xx)";
    const ww = "EA/R^2*w - GA*w_xx + dx^2*((GA/6 + EA/4)/R^2*w_xx - GA/12*w_xxxx)";
    const phiphi = "EI*phi_xx - GA*phi + dx^2*((EI/(12*R^2) - GA/4)*phi_xx + EI/12*phi_xxxx)";
    expectEqual(tangential, `-(${vv} + ${vw("w")} + ${vphi("phi")})`, where);
    expectEqual(normal, `${vw("v")} + ${ww} + ${wphi("phi")}`, where);
    expectEqual(turning, `-(${vphi("v")} + ${wphi("w")} + ${phiphi})`, where);
  });
});
