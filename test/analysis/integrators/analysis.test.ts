import { describe, expect, test } from "vitest";
import { orderOf } from "../../../src/analysis/integrators/order.js";
import { uncertainMethod } from "../../../src/analysis/integrators/precision.js";
import { catalogFile } from "../../../src/catalog/catalog.js";
import { derive } from "../../../src/verbs/verbs.js";
import { midpointExtrapolation } from "../../support/extrapolation.js";
import { analysisOf, integratorOf } from "../../support/integrators.js";

const multistep = (equation: string): string => `ode: y' = f(t, y)\nscheme: ${equation}`;

describe("order", () => {
  test("of a 26-stage extrapolation", () => {
    expect(orderOf(uncertainMethod(integratorOf(midpointExtrapolation(5)))).order).toBe(10);
  });

  test("the error norms that Dormand and Prince give", async () => {
    expect((await analysisOf("dopri5")).errorNorm).toBeCloseTo(3.99e-4, 6);
    expect((await analysisOf("rk4")).errorNorm).toBeCloseTo(1.45e-2, 4);
  });

  test("a wrong node lowers it only where f depends on t", async () => {
    const { order, warnings } = await analysisOf("tableau:\n 0 |\n 1/2 | 1\n | 1/2 1/2");
    expect(order).toMatchObject({ overall: 1, autonomous: 2 });
    expect(warnings).toEqual(["row 2 adds up to 1, but its node is 1/2"]);
  });

  test("two methods of order 2 need not couple to that order", async () => {
    const { order, parts } = await analysisOf("tableau:\n 0 |\n 1/2 | 1/2\n | 0 1\n 0 | 0\n 1 | 1/2 1/2\n | 1/2 1/2");
    expect([order.overall, ...(parts ?? []).map((part) => part.order)]).toEqual([1, 2, 2]);
  });
});

describe("rounded coefficients", () => {
  test("Gauss–Legendre to ten digits keeps its order, its symplecticity and its A-stability", async () => {
    const result = await analysisOf(
      "tableau:\n 0.2113248654 | 0.25 -0.0386751346\n 0.7886751346 | 0.5386751346 0.25\n | 0.5 0.5",
    );
    expect(result).toMatchObject({
      basis: "rounded",
      order: { overall: 4 },
      symplectic: true,
      aStable: true,
      lStable: false,
    });
  });

  test("an error of a few units in the last place is not excused", async () => {
    const weights = async (text: string): Promise<number> =>
      (await analysisOf(`tableau:\n 0 |\n 2/3 | 2/3\n | ${text}`)).order.overall;
    expect([await weights("0.2500 0.7500"), await weights("0.2497 0.7503")]).toEqual([2, 1]);
  });

  test("BDF2 in decimals is zero-stable", async () => {
    const result = await analysisOf(
      multistep("y[n+1] = 1.333333334 y[n] - 0.333333333 y[n-1] + 0.666666667 dt f[n+1]"),
    );
    expect(result).toMatchObject({ order: { overall: 2 }, zeroStable: true, lStable: true });
  });
});

describe("stability", () => {
  test.each(["1/27 | 1/27\n 4/27 | 0 4/27", "0.037037037 | 0.037037037\n 0.148148149 | 0 0.148148149"])(
    "a Chebyshev polynomial touches 1 inside its interval of 2s²",
    async (rows) => {
      expect((await analysisOf(`tableau:\n 0 |\n ${rows}\n | 0 0 1`)).realInterval).toBeCloseTo(18, 5);
    },
  );

  test("an interval that splits in two", async () => {
    const { stableSets } = await analysisOf("lb2m", { gamma: 0.1 });
    const ends = stableSets?.real.flatMap(({ min, max }) => [min, max]);
    expect(ends).toEqual([-20, -10 - Math.sqrt(60), -10 + Math.sqrt(60), 0].map((end) => expect.closeTo(end, 12)));
  });

  test("a pole on the left forbids A-stability, unless its stage is unused", async () => {
    expect(await analysisOf("tableau:\n -1 | -1\n | -1")).toMatchObject({ imaginaryInterval: null, aStable: false });
    expect(await analysisOf("tableau:\n 1 | 1 0\n -1 | 0 -1\n | 1 0")).toMatchObject({
      lStable: true,
      sspCoefficient: null,
    });
  });

  test("conditions on the diagonal of a two-stage SDIRK method", async () => {
    const { conditions } = await analysisOf("tableau:\n g | g\n 1-g | 1-2*g g\n | 1/2 1/2");
    expect(conditions?.aStable?.condition).toBe("g >= 1/4");
    expect(conditions?.lStable?.intervals?.map(({ min }) => min)).toEqual(
      [1 - Math.SQRT1_2, 1 + Math.SQRT1_2].map((g) => expect.closeTo(g, 14)),
    );
    expect(conditions?.symplectic?.condition).toBe("g = 1/4");
  });

  test("a line of parameters on which a pole cancels is not taken for a region", async () => {
    const claim = "claim: A-stable if a >= 0 and b >= 0 and 1 + 2 a b <= 2 a + 2 b or a = 1 or b = 1";
    expect((await analysisOf(`tableau:\n a | a\n 1 | 1-b b\n | 1-b b\n${claim}`)).claims[0].holds).toBe(true);
  });

  test("a double root at 1 is not zero-stable", async () => {
    const result = await analysisOf(multistep("y[n+1] - 2 y[n] + y[n-1] = dt (f[n+1] - f[n])"));
    expect(result).toMatchObject({ zeroStable: false, aStable: false });
  });

  test("zero-stability of Lambert's two-step family, and of BDF7", async () => {
    const family = "y[n+2] - (1 + a) y[n+1] + a y[n] = h ((5 + a) f[n+2] + 8 (1 - a) f[n+1] - (1 + 5 a) f[n])/12";
    expect((await analysisOf(multistep(family))).conditions?.zeroStable?.condition).toBe("-1 <= a < 1");
    const bdf7 =
      "1089 y[n+7] - 2940 y[n+6] + 4410 y[n+5] - 4900 y[n+4] + 3675 y[n+3] - 1764 y[n+2] + 490 y[n+1] - 60 y[n] = 420 h f[n+7]";
    expect(await analysisOf(multistep(bdf7))).toMatchObject({ order: { overall: 7 }, zeroStable: false });
  });

  test("the SSP coefficient of Shu's three-step method", async () => {
    expect((await analysisOf(multistep("y[n+1] = 3/4 y[n] + 1/4 y[n-2] + 3/2 dt f[n]"))).sspCoefficientExact).toBe(
      "1/2",
    );
  });

  test("two half steps of Verlet are stable where their trace touches −2", async () => {
    const { stability } = await analysisOf("nystrom: nodes = 1/4, 3/4, weights = 1/2, 1/2");
    expect(stability?.intervals).toMatchObject([{ min: 0, max: 4 }]);
  });
});

describe("claims", () => {
  test("a condition must describe the set exactly", async () => {
    const claims = "claim: A-stable if theta >= 1/2, A-stable if theta > 1/2, A-stable, L-stable if theta = 1";
    const result = await analysisOf(`time: theta\n${claims}`);
    expect(result.claims.map(({ holds }) => holds)).toEqual([true, false, false, true]);
  });

  test.each([
    ["dopri5", "-212/729", "-212/792", { entry: "a[5,4]", value: "-212/729", order: 5 }],
    ["rk38", "3/8 3/8", "3/8 1/8", { entry: "b[3]", value: "3/8" }],
    ["kutta3", "1/2 |", "1/3 |", { entry: "c[2]", value: "1/2" }],
    ["ab3", "16 f", "61 f", { typed: "61", value: "16" }],
    [
      "okunbor-skeel-2",
      "0.245641",
      "0.254641",
      { entry: "nodes[2]", value: expect.stringMatching(/^0\.2456416647836/) },
    ],
  ])("the mistyped entry of %s is found", async (name, right, wrong, suspect) => {
    const { diagnosis } = await analysisOf(catalogFile(name).text.replace(right, wrong));
    expect(diagnosis?.suspects[0]).toMatchObject(suspect);
  });
});

describe("modified equations", () => {
  const sides = async (source: string, derivatives: number): Promise<unknown> => {
    const { result } = await derive(source, { derivatives });
    return result.kind === "integrator" && result.modifiedEquation;
  };

  test("Euler on y′ = y², as in Hairer, Lubich and Wanner", async () => {
    expect(await sides("ode: y' = y^2\ntime: forward-euler", 4)).toEqual({
      y_t: "y^2 + dt*(-y^3) + dt^2*(3/2*y^4) + dt^3*(-8/3*y^5) + dt^4*(31/6*y^6)",
    });
  });

  test("the two-step midpoint rule on y′ = y has the rate asinh(dt)/dt", async () => {
    expect(await sides("ode: y' = y\ntime: two-step-midpoint", 4)).toEqual({
      y_t: "y + dt^2*(-1/6*y) + dt^4*(3/40*y)",
    });
  });

  test("the implicit midpoint rule and Verlet for any f", async () => {
    expect(await sides("implicit-midpoint", 2)).toEqual({ y_t: "f + dt^2*(-1/24*f^2*f_yy + 1/12*f*f_y^2)" });
    expect(await sides("velocity-verlet", 2)).toEqual({
      x_t: "v + dt^2*(-1/6*f_x*v)",
      v_t: "f + dt^2*(1/12*f*f_x + 1/12*f_xx*v^2)",
    });
  });
});
