import { describe, expect, it } from "vitest";
import { Rational } from "../../src/algebra/rational.js";
import { catalogFile } from "../../src/catalog/catalog.js";
import { NumericLayer, sumOfSpeeds } from "../../src/expansions/long-wave/numeric-series.js";
import { derive, plot, run, verify } from "../../src/index.js";
import { readLongWave } from "../../src/model/long-wave.js";
import { openInput } from "../../src/verbs/open.js";
import { expectSameFormula } from "../support/schemes.js";
import { layer } from "./support.js";

const layerOf = (source: string, set = {}) => new NumericLayer(readLongWave(openInput(source, { set }, new Set())));

describe("the falling film", () => {
  it("has the known terms and fluxes", async () => {
    const { orders, dispersion } = await derive("falling-film");
    expectSameFormula(orders[0].solution, "3/2*(y^2*h - y^3/3)");
    expectSameFormula(
      orders[1].solution,
      "-y^2*(R*(3/4*h^2*h_t + 3/4*h^4*h_x) + 3/2*C*h*h_x - P*R*h*h_xxx/2) + y^3*(C*h_x/2 - P*R*h_xxx/6) + R*h_t*y^4/8 + 3/40*R*h*h_x*y^5",
    );
    expectSameFormula(orders[1].equation, "psi1_yyyy - R*(psi0_yyt + psi0_y*psi0_xyy - psi0_x*psi0_yyy)");
    expectSameFormula(
      orders[2].flux,
      `3*h^4*h_xx + 7*h^3*h_x^2
        + R^2*(1293/4480*h^10*h_xx + 3873/2240*h^9*h_x^2 + 2407/4480*h^8*h_xt + 1287/560*h^7*h_x*h_t + 61/240*h^6*h_tt + 5/8*h^5*h_t^2)
        + R*C*(111/280*h^7*h_xx + 27/20*h^6*h_x^2 + 2/5*h^5*h_xt + 5/8*h^4*h_x*h_t)
        - R^2*P*(37/280*h^7*h_xxxx + 9/20*h^6*h_x*h_xxx + 2/15*h^5*h_xxxt + 5/24*h^4*h_t*h_xxx)`.replace(/\s+/g, " "),
    );
    expectSameFormula(orders[1].reducedFlux, "(6/5*R*h^6 - C*h^3)*h_x + R*P*h^3*h_xxx/3");
    expectSameFormula(
      orders[2].reducedFlux,
      `3*h^4*h_xx + 7*h^3*h_x^2 + R^2*(12/7*h^10*h_xx + 381/35*h^9*h_x^2) - R*C*(10/7*h^7*h_xx + 24/5*h^6*h_x^2)
        + R^2*P*(10/21*h^7*h_xxxx + 4*h^6*h_x*h_xxx + 12/5*h^6*h_xx^2 + 24/5*h^5*h_x^2*h_xx)`.replace(/\s+/g, " "),
    );
    expectSameFormula(
      orders[3].reducedFlux,
      `R^3*(75872/25025*h^14*h_xxx + 77390/1001*h^13*h_x*h_xx + 36144/175*h^12*h_x^3)
        - R^2*C*(17363/5775*h^11*h_xxx + 26587/525*h^10*h_x*h_xx + 1763/21*h^9*h_x^3)
        + R*C^2*(2/5*h^8*h_xxx + 134/35*h^7*h_x*h_xx + 18/5*h^6*h_x^3)
        + R*(1413/224*h^8*h_xxx + 2365/28*h^7*h_x*h_xx + 1069/10*h^6*h_x^3)
        - C*(9/5*h^5*h_xxx + 12*h^4*h_x*h_xx + 7*h^3*h_x^3)`.replace(/\s+/g, " "),
      { P: "0" },
    );
    expectSameFormula(dispersion.growth, "6/5*R - C", { P: "0" });
    expectSameFormula(dispersion.speed, "3 + 11*i/30*alpha - 74/21*alpha^2 - 13482697*i/2402400*alpha^3", {
      R: "1",
      P: "1",
      C: "1/2",
      k: "1",
    });
  });

  it("has the known sizes, and values at one point", () => {
    const { series, evolution } = layerOf("falling-film");
    expect(series.terms.map(({ numerator }) => [numerator.degree("y"), numerator.termCount])).toEqual([
      [3, 2],
      [5, 8],
      [9, 49],
      [13, 272],
    ]);
    expect([series.flux[3], ...evolution.flux.slice(1)].map(({ numerator }) => numerator.termCount)).toEqual([
      60, 3, 10, 43,
    ]);
    const valueOfName = (name: string): Rational => {
      const [a, b] = ["t", "x"].map((variable) => name.split(variable).length - 1);
      return a + b > 0
        ? Rational.of((-1) ** b * (1 + a + 2 * b), 2 + a * a + b)
        : Rational.of({ R: 2, P: 3, C: 5, h: 1 }[name]);
    };
    const checksums = (terms) => terms.slice(1).map(({ numerator }) => `${numerator.evaluate(Rational, valueOfName)}`);
    expect(checksums(series.flux)).toEqual(["163/60", "3481169/201600", "370422293603/1651104000"]);
    expect(checksums(evolution.flux)).toEqual(["-1/5", "26569/140", "-41193267281/1681680"]);
  });

  it("approaches the Orr–Sommerfeld eigenvalue at fourth order", () => {
    const film = layerOf("falling-film", { R: 1, P: 1, C: "1/2" });
    const { waves } = film.evolution;
    for (const [alpha, distance] of [
      [0.04, 3.94e-5],
      [0.02, 2.47e-6],
      [0.01, 1.55e-7],
    ]) {
      const sum = sumOfSpeeds(film.speeds(waves), alpha);
      const speed = film.eigenvalue("h", waves, alpha, sum);
      expect(speed.sub(sum).abs() / distance).toBeCloseTo(1, 2);
      if (alpha === 0.02)
        expect([speed.re, speed.im]).toEqual([expect.closeTo(2.99859294286, 10), expect.closeTo(0.00728855809, 10)]);
    }
  });

  it("is verified and plotted", async () => {
    expect((await verify("benney")).passed).toBe(true);
    expect((await plot(catalogFile("benney"), { kind: "dissipation" })).csv).toContain("eigenvalue");
  });
});

describe("other layers", () => {
  it("a heated film has powers of a Robin determinant below", async () => {
    const { flux } = await derive(layer("T_yy + a^2 T_xx = 0", "T = 1", "T_y - a^2 h_x T_x + b T = 0"));
    expectSameFormula(flux, "1/(1 + b*h) + a^2*b^2*h^2*((1 + b*h)*h*h_xx + (3 + b*h)*h_x^2)/(3*(1 + b*h)^4)");
  });

  it("a surface that is only carried along runs on the grid", async () => {
    const source = `${layer("T_yy = 0", "T = 0", "T_y = 2")}\ninitial: h = 1 + sin(x)/2\nstep: dt = 0.02`;
    const { values } = await run(source, { at: { x: 1, t: 0.2 }, cells: 32 });
    expect(values.h).toBeCloseTo(1 + Math.sin(0.6) / 2, 7);
  });

  it("a slipping film has its flux as an integral", async () => {
    const source = layer("mu u_yy = -g + a h_x + a^2 u_t", "u = s u_y", "u_y = 0", "integral of u from 0 to h");
    const { orders } = await derive(source);
    expectSameFormula(orders[1].flux, "-h_x*(h^3/3 + s*h^2)/mu");
    const { passed, checks } = await verify(source);
    expect([passed, checks.at(-1).measured]).toEqual([true, expect.closeTo(3, 1)]);
  });

  it("water has the Dirichlet-to-Neumann series k·tanh(k)", async () => {
    const { flux, surface } = await derive(
      "pde: phi_yy + m^2 phi_xx = 0\nboundary: phi_y = 0 at y = 0, phi = f(x) at y = 1\nflux: phi_y at y = 1\nexpand: m to 6",
    );
    expectSameFormula(flux, "-m^2*f_xx - m^4*f_xxxx/3 - 2*m^6*f_xxxxxx/15");
    expect(surface).toBeNull();
  });

  it.each([
    ["T_yy + a T_x = 0", "T_y = 1", "T_y = 0", "do not determine"],
    ["T_yy + T_xx = a", "T = 1", "T_y = 0", "still holds T_xx"],
    ["T_yy + T = a", "T = 1", "T_y = 0", "integrating over y"],
    ["T_yy = a", "T = 1", "T_y + T^4 = 0", "not linear"],
    ["T_yy = a exp(T)", "T = 1", "T_y = 0", "not a polynomial in T"],
    ["T_yy = a sin(y)", "T = 1", "T_y = 0", "not a polynomial in y"],
    ["T_yyy = a", "T = 1", "T_y = 0", "needs 3 boundary"],
    ["T_yy/a^2 + T_xx = 0", "T = 1", "T_y = 0", "Multiply through"],
  ])("refuses %s with %s and %s", (pde, wall, surface, reason) =>
    expect(derive(layer(pde, wall, surface))).rejects.toThrow(reason),
  );
});

it("takes the flat surface at 0 over a wall below it, and tells that surface tension damps waves", async () => {
  const { dispersion } = await derive(
    "pde: u_yy = -3 a eta_xxx\nboundary:\n  y = -1: u = 0\n  y = eta(x, t): u_y = 0\nflux: integral of u from -1 to eta\nexpand: a to 1",
  );
  expect(dispersion).toMatchObject({ level: 0, growth: "-k^2", grows: false });
});
