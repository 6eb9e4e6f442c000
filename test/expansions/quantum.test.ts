import { describe, expect, it } from "vitest";
import { format } from "../../src/algebra/format.js";
import { Rational } from "../../src/algebra/rational.js";
import { RationalFunction } from "../../src/algebra/rational-function.js";
import { LOG, T } from "../../src/expansions/quantum/hierarchy.js";
import { integrateRadial } from "../../src/expansions/quantum/integrals.js";
import { energiesByWigner } from "../../src/expansions/quantum/matrix-elements.js";
import { derive, plot, run, verify } from "../../src/index.js";
import { evaluateFormula } from "../support/formulas.js";
import { expectSameFormula } from "../support/schemes.js";
import { hierarchyFor, moore, referenceEnergies, state } from "./support.js";

const fine = (n: number, kappa: number, order: number, asked: string): string =>
  `potential: -1/r\nstate: ${state(n, kappa)}\nexpand: alpha to ${order}\nderive: ${asked}`;
const exactly = ({ coefficients }): string[] => coefficients.map(({ exact }) => exact);
describe("Moore's hierarchy", () => {
  it.each([
    [1, 1, ["-1/(1 + x)", "-(5 + x)/(2*(1 + x)^2)", "-(7 + 4*x + x^2)/(1 + x)^3"]],
    [2, 1, ["-3/(1 + x)", "-(53 + 17*x)/(2*(1 + x)^2)"]],
    [2, -1, ["-3/(1 + x)", "-(53 + 17*x)/(2*(1 + x)^2)"]],
  ])("gives n = %d, κ = %d as functions of α", async (n, kappa, scaled) => {
    const found = exactly(await derive(moore(n, kappa, scaled.length)));
    for (const [k, w] of scaled.entries()) {
      expectSameFormula(found[k + 1], `(${w})/((1 + x)*${n * n}*${4 * n * n}^${k + 1})`, { x: `alpha^2/${4 * n * n}` });
    }
  });

  it("has a logarithm in the first correction", async () => {
    const { waveFunction } = await derive(moore(1, 1, 1, "let: alpha = 2/sqrt(3)\nderive: wave function"));
    expectSameFormula(waveFunction.upper[0], "t*exp(-t/2)");
    expect(
      evaluateFormula(`(4*${waveFunction.upper[1]} - (-2*t*log(t) - t^2/4)*exp(-t/2))/(t*exp(-t/2))`, { t: 3 }).re,
    ).toBeCloseTo(evaluateFormula(`4*${waveFunction.upper[1]}*exp(t/2) + 1/4`, { t: 1 }).re, 12);
  });

  it.each([
    [1, -0.049590150911],
    [4, -0.0005108338770387],
  ])("equals the closed formula for %ds to order 11", (n, rydbergs) => {
    const { energies } = hierarchyFor(moore(n, 1, 11, "let: alpha = 1/137"));
    expect(energies.map(String)).toEqual(referenceEnergies(n, 1, Rational.of(1, 137), 12));
    expect((2 * energies[11].toRational().toNumber()) / rydbergs).toBeCloseTo(1, 10);
  });

  it("converges to Dirac's energy", async () => {
    expect(exactly(await derive(moore(1, 1, 3, "let: alpha = 1/2"))).slice(1)).toEqual([
      "-64/289",
      "-648/4913",
      "-7428/83521",
    ]);
    for (const [order, total] of [
      [0, 0.8823529412],
      [1, 0.8685121107],
      [3, 0.8661038466],
      [11, 0.8660254041],
    ]) {
      const { values } = await run(moore(1, 1, order, "let: alpha = 1/2"), { cells: 1 });
      expect([values.energy, values.eigenvalue].map((energy) => 1 + energy / 4)).toEqual([
        expect.closeTo(total, 9),
        expect.closeTo(Math.sqrt(3) / 2, 11),
      ]);
    }
  });

  it("agrees with the 2j + 1 rule", () => {
    const hierarchy = hierarchyFor(moore(2, -1, 7, "let: alpha = 1/3"));
    expect(energiesByWigner({ ...hierarchy, energies: hierarchy.energies.slice(0, 4) }, 3, 7).map(String)).toEqual(
      referenceEnergies(2, -1, Rational.of(1, 3), 8),
    );
  });
});

describe("a perturbation of one's own", () => {
  it("confines and screens hydrogen", async () => {
    expect(exactly(await derive("confined-hydrogen"))).toEqual(["-1/2", "3/2", "-3/2", "27/4", "-795/16", "3843/8"]);
    const { values } = await run("confined-hydrogen", { set: { lambda: 0.01 }, at: { r: 0 } });
    expect(values).toEqual({
      eigenvalue: expect.closeTo(-0.4851437038, 9),
      energy: expect.closeTo(-0.4851437038, 7.7),
      G: 0,
    });
    const hulthen = await derive("potential: -a exp(-a r)/(1 - exp(-a r))\nstate: n = 3, l = 0\nexpand: a to 6");
    expectSameFormula(hulthen.energy, "-(1/3 - 3*a/2)^2/2");
  });

  it("shifts the angular momentum by 1/r²", async () => {
    const { energy } = await derive("potential: -Z/r + g/r^2\nstate: n = 2, l = 0\nexpand: g to 9");
    const effective = 1.5 + Math.sqrt(0.25 + 2e-3);
    expect(evaluateFormula(energy, { Z: 3, g: 1e-3 }).re).toBeCloseTo(-4.5 / effective ** 2, 14);
  });

  it("starts from the exact Dirac–Coulomb state", async () => {
    const { energy } = await derive(
      "potential: -(1 + g)/r\nstate: n = 2, l = 1, j = 1/2\nexpand: g to 3\nlet: alpha = 1/2",
    );
    const charge = 1.0001 / 2;
    const dirac = 4 * ((1 + (charge / (1 + Math.sqrt(1 - charge ** 2))) ** 2) ** -0.5 - 1);
    expect(evaluateFormula(energy, { g: 1e-4 }).re).toBeCloseTo(dirac, 13);
  });

  it.each([
    "yukawa",
    "fine-structure",
    "potential: vector = -1/r + g r, scalar = g r^2\nstate: n = 1, kappa = -1\nexpand: g to 2",
    "potential: -1/r - g r^2 + g^2/r^2\nstate: n = 3, l = 2\nexpand: g to 3",
  ])("is confirmed by shooting: %s", async (source) => {
    const { passed, checks } = await verify(source);
    expect(passed).toBe(true);
    expect(Math.abs(checks[0].measured / checks[0].predicted - 1)).toBeLessThan(2e-8);
  });

  it("is not verified at a value where any sum would pass", async () => {
    const { checks, notes } = await verify("confined-hydrogen", { set: { lambda: 1 } });
    expect([checks[0].predicted, notes[0]]).toEqual([expect.closeTo(-0.49, 1), expect.stringContaining("too large")]);
  });

  it("is plotted", async () => {
    expect((await plot("confined-hydrogen")).csv).toContain("order 5");
  });

  it.each([
    ["1/r + g r^4", "n = 1, l = 0", "must be -Z/r"],
    ["r + g r^4", "n = 1, l = 0", "outside the class"],
    ["r^2 + g r^3", "n = 1, l = 0", "outside the class"],
    ["x^2 + x + g x^4", "n = 1", "must be k x^2"],
    ["x^2 + g x^2 y^2", "n = 0", "x alone"],
    ["-1/r + g/r^3", "n = 2, l = 1", "outside the class"],
    ["-1/r + g/r^2", "n = 2, l = 1, j = 3/2", "outside the class"],
    ["-1/r + g exp(-r)", "n = 1, l = 0", "outside the class"],
    ["-1/r + sqrt(g) r", "n = 1, l = 0", "no power series"],
    ["-1/r + g r", "n = 2, kappa = 1", "l = 0 or 1"],
    ["-1/r + g r", "n = 2, l = 2", "no such state"],
    ["-1/r + g r cos(theta)", "n = 1, l = 0", "r alone"],
    ["-1/r + k r", "n = 1, l = 0", "g is no parameter"],
  ])("refuses %s with %s", (potential, numbers, reason) =>
    expect(derive(`potential: ${potential}\nstate: ${numbers}\nexpand: g to 2`)).rejects.toThrow(reason),
  );
});

describe("an oscillator", () => {
  it.each([
    ["x^2/2 + g x^4", "n = 0", 5, "1/2 + 3/4*g - 21/8*g^2 + 333/16*g^3 - 30885/128*g^4 + 916731/256*g^5"],
    ["x^2/2 + g x^3", "n = 2", 2, "5/2 - 15/4*(4 + 2 + 11/30)*g^2"],
    ["w^2 x^2/2 + g x", "n = 3", 4, "7/2*w - g^2/(2*w^2)"],
    ["r^2/2 + g r^4", "n = 1, l = 0", 3, "3/2 + 15/4*g - 165/8*g^2 + 3915/16*g^3"],
    ["r^2/2 + g r^2", "n = 4, l = 2", 3, "11/2*(1 + g - g^2/2 + g^3/2)"],
  ])("has the known series for %s with %s", async (potential, numbers, order, series) => {
    const { energy } = await derive(`potential: ${potential}\nstate: ${numbers}\nexpand: g to ${order}`);
    expectSameFormula(energy, series);
  });

  it("has the eigenvalue of Hioe and Montroll", async () => {
    const { values } = await run("anharmonic-oscillator", { set: { lambda: 0.1 }, cells: 1 });
    expect(values.eigenvalue).toBeCloseTo(0.559146327, 8);
  });

  it("is confirmed by shooting in space", async () => {
    expect((await verify("potential: r^2 + g r^6\nstate: n = 3, l = 1\nexpand: g to 3")).passed).toBe(true);
  });
});

describe("integrals and ghosts", () => {
  it("integrates logarithms", () => {
    const [t, log] = [T, LOG].map(RationalFunction.variable);
    expectSameFormula(format(integrateRadial(log.pow(2))), "EulerGamma^2 + pi^2/6");
    expectSameFormula(format(integrateRadial(t.mul(log), RationalFunction.of(2))), "(1 - EulerGamma - log(2))/4");
    expect(integrateRadial(log.div(t))).toBeUndefined();
  });

  it("gives the ghost of 3s", async () => {
    const { ghost } = await derive("potential: -1/r + g r\nstate: n = 3, l = 0\nexpand: g to 0\nderive: ghost");
    expectSameFormula(ghost.regular, "(6 - 6*t + t^2)*exp(-t/2)");
    expectSameFormula(
      ghost.ghost.replace("Ei(t)", "Ei"),
      "3*((5*t - t^2 - 2)*exp(t/2) + (6*t - 6*t^2 + t^3)*Ei*exp(-t/2))/(36*t)",
    );
  });
});

describe("matrix elements", () => {
  it("gives the dipole from 1s to 2p to α⁴", async () => {
    const [{ coefficients }] = (await derive("fine-structure")).matrixElements;
    const logs = "4800*log(2)^2 - 235 - 5760*log(2)*log(3) + 848*log(2) + 1728*log(3)^2 - 624*log(3) - 32*pi^2";
    expectSameFormula(coefficients[4].exact, `(${logs})/(5832*sqrt(3))`);
    expect(coefficients[4].value).toBeCloseTo(-0.0636580535, 9);
  });

  it.each([
    [1, 1, 2, 2, 0.6082373206, -0.2222447018],
    [1, 1, 3, -1, 0.1722297475, -0.0972223658],
    [2, 1, 3, 2, 1.444767838, -1.1738135117],
    [2, 1, 2, -1, -1.7320508076, 0.7216878365],
    [2, -1, 3, -2, 2.2382247104, -1.1547682733],
    [2, -1, 3, 1, 0.3128014126, -0.0494417744],
    [2, 2, 3, -2, 0.3165327741, -0.0427108403],
    [2, 2, 3, 1, 0.442368, 0.6654036776],
    [2, 2, 3, 3, 2.3260313503, -0.2408109698],
    [2, 2, 4, -2, 0.1139801654, -0.028166407],
  ])("gives the dipole from (%d, %d) to (%d, %d)", async (n, kappa, otherN, otherKappa, first, second) => {
    const [{ coefficients }] = (await derive(fine(n, kappa, 2, `dipole(${state(otherN, otherKappa)})`))).matrixElements;
    expect(coefficients.map(({ value }) => value)).toEqual([expect.closeTo(first, 9), 0, expect.closeTo(second, 9)]);
  });

  it.each([
    [1, 1, "1", "3/2", "17/8"],
    [2, 1, "1/8", "17/8", "449/128"],
    [3, -2, "-1/270", "433/1080", "33737/259200"],
    [4, -3, "-1/1344", "1649/10080", "1498447/67737600"],
  ])("gives the hyperfine integral of (%d, %d)", async (n, kappa, b, c, d) => {
    const [{ series }] = (await derive(fine(n, kappa, 4, "hyperfine"))).matrixElements;
    expectSameFormula(series, `${b}*(1 + ${c}*alpha^2 + ${d}*alpha^4)`);
  });

  it("obeys Hellmann and Feynman, and refuses a divergent integral", async () => {
    const source = (power: string): string =>
      `potential: -1/r + g r\nstate: n = 1, l = 0\nexpand: g to 3\nderive: element(${power})`;
    expect(exactly((await derive(source("r"))).matrixElements[0])).toEqual(["3/2", "-3", "81/4", "-795/4"]);
    await expect(derive(source("1/r^3"))).rejects.toThrow("diverges");
  });
});

describe("approximants", () => {
  it.each([
    [10, "approximant(degree = 2)", 0],
    [16, "approximant", 3],
  ])("find Dirac's energy of 4s from order %d", async (order, asked, confirmed) => {
    const { approximant } = await derive(fine(4, 1, order, asked));
    expectSameFormula(approximant.polynomial, "z^2 + 16*z + 64 - (128 + 52*z)*Y + (64 + 36*z)*Y^2", { z: "alpha^2" });
    expect(approximant).toMatchObject({ fitted: 7, confirmed });
  });

  it.each([
    ["1, 1, 2, 5, 14, 42, 132", "z*Y^2 - Y + 1", 2],
    ["0, 1, 1, 2, 3, 5, 8, 13", "z - (1 - z - z^2)*Y", 4],
    ["1 + x + x^2/2 + x^3/6 + x^4/24", "(12 - 6*x + x^2)*Y - (12 + 6*x + x^2)", 0],
  ])("of %s", async (series, polynomial, confirmed) => {
    const { approximant } = await derive(`series: ${series}`);
    expectSameFormula(approximant.polynomial, polynomial);
    expect(approximant.confirmed).toBe(confirmed);
  });
});

it("gives the first 16 states the energies of Scott's formulas (64) and (65), as corrected", () => {
  const alpha = 1 / 2;
  for (const n of [1, 2, 3, 4]) {
    for (const kappa of [1, -1, 2, -2, 3, -3, 4].slice(0, 2 * n - 1)) {
      const k = Math.abs(kappa);
      const [q, square] = [n / k, 1 / (1 + alpha ** 2 / (4 * n * n))];
      const second = alpha ** 2 * (n / k ** 3 - 1 / k ** 2 + 1 / (4 * n * n)) + 4 * q * (q - 1) * (q + 4) + 5;
      const third =
        alpha ** 4 * (1 / (2 * k * n ** 3) - 1 / (4 * n ** 4) - 1 / k ** 4 + n / k ** 5) +
        8 * alpha ** 2 * (((q - 1) * (q * q + 2 * q - 1)) / k ** 2 + (q - 1 / 2) / n ** 2) +
        4 * (4 * q ** 5 + 12 * q ** 4 + 8 * q ** 3 - 40 * q * q + 30 * q - 7);
      const { energies } = hierarchyFor(moore(n, kappa, 3, "let: alpha = 1/2"));
      const rydbergs = energies.map((energy) => 2 * energy.toRational().toNumber());
      expect(rydbergs[2] / ((-second * square ** 3) / (16 * n ** 6))).toBeCloseTo(1, 12);
      expect(rydbergs[3] / ((-third * square ** 4) / (128 * n ** 8))).toBeCloseTo(1, 12);
    }
  }
});

describe("the eigenvalue where the series is no guide", () => {
  const eigenvalueOf = async (potential: string, level: string, g: number): Promise<number> =>
    (await run(`potential: ${potential}\nstate: ${level}\nexpand: g to 2`, { set: { g }, cells: 1 })).values.eigenvalue;

  it("belongs to the state that was asked for", async () => {
    // The quartic oscillator, and a repulsion g/r² that only changes l.
    expect(await eigenvalueOf("x^2/2 + g x^4", "n = 0", 50)).toBeCloseTo(2.499709, 6);
    expect(await eigenvalueOf("-1/r + g/r^2", "n = 2, l = 0", 3)).toBeCloseTo(-1 / 32, 9);
  });

  it("is not found once the state falls to the centre", async () => {
    await expect(eigenvalueOf("-1/r + g/r^2", "n = 1, l = 0", -1)).rejects.toThrow("no such bound state");
  });
});

it("finds the equation of the Motzkin numbers, though their first rows depend on each other", async () => {
  const { approximant } = await derive("series: 1, 1, 2, 4, 9, 21, 51, 127, 323, 835");
  expectSameFormula(approximant.polynomial, "1 - (1 - z)*Y + z^2*Y^2");
});
