import { describe, expect, it } from "vitest";
import { range } from "../../../src/algebra/combinatorics.js";
import { mapMatrix, multiply } from "../../../src/algebra/matrix.js";
import { Polynomial } from "../../../src/algebra/polynomial.js";
import { Rational } from "../../../src/algebra/rational.js";
import { derivativeAlong, frechet } from "../../../src/analysis/invariants/calculus.js";
import { applyOperator, rankMatrix, solveOperators } from "../../../src/analysis/invariants/recursion-operator.js";
import { hierarchyOf, LatticeSearch } from "../../../src/analysis/invariants/search.js";
import { quickInvariants, searchLattice } from "../../../src/analysis/invariants/summary.js";
import { catalogFile } from "../../../src/catalog/catalog.js";
import { analyze, derive, plot, run, verify } from "../../../src/index.js";
import { readLattice } from "../../../src/model/lattice/read-lattice.js";
import { siteNamed, siteVariable } from "../../../src/model/lattice/sites.js";
import { Random } from "../../../src/numerics/random.js";
import { planExperiment } from "../../../src/solvers/lattice/experiment.js";
import { openInput } from "../../../src/verbs/open.js";
import { checkLattice, driftsOf, largestDrift } from "../../../src/verify/lattice.js";
import { expectSameFormula, schemeOf } from "../../support/schemes.js";

/** G′[F] − F′[G], which vanishes if G is a symmetry of F. */
const commutator = (flow, other) =>
  flow.map((rate, i) => derivativeAlong(other[i], flow).sub(derivativeAlong(rate, other)));
const inputOf = (source: string) => openInput(source, {}, new Set());
const searches = new Map<string, LatticeSearch>();
const searchOf = (source: string): LatticeSearch => {
  searches.set(source, searches.get(source) ?? new LatticeSearch(readLattice(inputOf(source)).lattice));
  return searches.get(source);
};
const counts = (flow) => flow.map(({ termCount }) => termCount);

/** In the expected formula u1 is u[j+1] and um1 is u[j-1]. */
function expectSame(actual: string, expected: string): void {
  expectSameFormula(
    actual.replace(/\[j\+?(-?)(\d*)\]/g, (_, minus, offset) => `${minus && "m"}${offset}`),
    expected,
  );
}

/** An entry of an operator, with S for Δ⁻¹ and its covector written after it. */
function entryOf({ local, nonlocal }, row: string, column: string): string {
  const shifts = local
    .filter((term) => term.row === row && term.column === column)
    .map(({ shift, coefficient }) => `(${coefficient})*D^(${shift})`);
  const sums = nonlocal.map(
    ({ symmetry, covector }) =>
      `(${symmetry[row]})*S*(${covector[column].replace(/[uv]/g, (name) => name.toUpperCase())})`,
  );
  return [...shifts, ...sums].join(" + ");
}

describe("densities", () => {
  it("of the Volterra lattice, one at each rank", async () => {
    const { invariants, scaling } = await derive("volterra-lattice");
    expect([scaling.weights, invariants.map(({ rank }) => rank)]).toEqual([{ u: 1 }, [0, 1, 2, 3, 4]]);
    ["log(u)", "u", "u^2/2 + u*u1", "u^3/3 + u*u1*(u + u1 + u2)"].forEach(
      (density, k) => void expectSame(invariants[k].density, density),
    );
    ["-(u + um1)", "-u*um1", "-um1*u*(u + u1)"].forEach((flux, k) => void expectSame(invariants[k].flux, flux));
  });

  it("of the Toda lattice", async () => {
    const { invariants, scaling } = await derive("toda-lattice");
    expect([scaling.weights, rankMatrix(searchOf("toda-lattice").scaling, 1)]).toEqual([
      { u: 1, v: 2 },
      [
        [1, 0],
        [2, 1],
      ],
    ]);
    const published = [
      ["log(v)", "u"],
      ["u", "vm1"],
      ["u^2/2 + v", "u*vm1"],
      ["u^3/3 + u*(vm1 + v)", "um1*u*vm1 + vm1^2"],
    ];
    for (const [k, [density, flux]] of published.entries()) {
      expectSame(invariants[k].density, density);
      expectSame(invariants[k].flux, flux);
    }
  });

  it("mix logarithms with polynomials, and follow second derivatives", async () => {
    const predators = await derive(
      "scheme: u_t[j] = u[j] (1 - v[j]), v_t[j] = v[j] (u[j] - 1)\nderive: invariants(rank = 1)",
    );
    expectSame(predators.invariants[0].density, "u + v - log(u) - log(v)");
    const chain = await derive("scheme: u_tt[j] = (u[j+1] - u[j])^3 - (u[j] - u[j-1])^3\nderive: invariants");
    expect(chain.invariants.map(({ density }) => density)).toEqual(["u_t[j]", expect.stringContaining("u_t[j]^2")]);
  });

  it.each([
    ["-(u[j+1] + u[j] + u[j-1]) (u[j+1] - u[j-1])/(6 dx)", ["u[j]", "1/2*u[j]^2"]],
    ["-(u[j+1]^2 - u[j-1]^2)/(4 dx)", ["u[j]", "1/3*u[j]^3"]],
    ["-u[j] (u[j] - u[j-1])/dx", ["log(u[j])"]],
  ])("that analyze finds in u_t = %s", (rate, densities) => {
    const { invariants } = quickInvariants(schemeOf(`pde: u_t + u u_x = 0\nscheme: u_t[j] = ${rate}`));
    expect(invariants.map(({ density }) => density)).toEqual(densities);
  });

  it("are part of the analysis of a scheme", async () => {
    const { invariants } = await analyze("pde: u_t = u_xx\nscheme: u_t[j] = (u[j+1] - 2 u[j] + u[j-1])/dx^2");
    expect(invariants).toEqual([{ rank: 1, density: "u[j]", flux: "1/dx^2*u[j-1] - 1/dx^2*u[j]" }]);
  });

  it("in the plane have a flux for each axis", async () => {
    const { invariants } = await derive(
      "scheme: u_t[i,j] = u[i+1,j] - u[i,j] + 2 (u[i,j] - u[i,j-1])\nderive: invariants(rank = 2)",
    );
    expect(invariants).toEqual([{ rank: 1, density: "u[i,j]", flux: ["-u[i,j]", "-2*u[i,j-1]"] }]);
  });
});

describe("recursion operators", () => {
  const P = "(1 + u*v)";
  const [byU, byV] = ["S*V/(1 + U*V)", "S*U/(1 + U*V)"];
  it.each([
    ["volterra-lattice", 0, ["u/D + u + u1 + u*D + u*(u1 - um1)*S/U"]],
    ["toda-lattice", 0, ["u", "1/D + 1 + (v - vm1)*S/V", "v + v*D", "u1 + v*(u1 - u)*S/V"]],
    [
      "relativistic-toda-lattice",
      0,
      ["v", "v/D + v + v*(u - um1)*S/U", "u*D + u", "u/D + u*D + u + u1 + v1 + u*(u1 - um1 + v1 - v)*S/U"],
    ],
    [
      "ablowitz-ladik",
      0,
      [
        `${P}*D + u*S*Vm1 + u*vm1 + u1*v + u1*${P}*${byU}`,
        `u*u1 + u*S*U1 + u1*${P}*${byV}`,
        `-v*vm1 - v*S*Vm1 - vm1*${P}*${byU}`,
        `${P}/D - v*S*U1 - vm1*${P}*${byV}`,
      ],
    ],
    [
      "ablowitz-ladik",
      1,
      [
        `${P}/D - u*S*V1 - um1*${P}*${byU}`,
        `-u*um1 - u*S*Um1 - um1*${P}*${byV}`,
        `v*v1 + v*S*V1 + v1*${P}*${byU}`,
        `u*v1 + um1*v + ${P}*D + v*S*Um1 + v1*${P}*${byV}`,
      ],
    ],
  ])("%s has the published operator %d", async (name, index, entries) => {
    const { recursionOperator, otherOperators, scaling } = await derive(
      catalogFile(name).text.replace("invariants, recursion operator", "recursion operator(flows = 1)"),
    );
    expect(otherOperators).toHaveLength(name === "ablowitz-ladik" ? 1 : 0);
    const fields = Object.keys(scaling.weights);
    const found = fields.flatMap((row) =>
      fields.map((column) => entryOf([recursionOperator, ...otherOperators][index], row, column)),
    );
    for (const [k, entry] of entries.entries()) expectSame(found[k], entry);
  });

  // Toda has 48 local terms, the paper's pair, and a second pair from the symmetry u → u + 1.
  it.each([
    ["toda-lattice", 50, 1],
    ["relativistic-toda-lattice", 74, 1],
    ["ablowitz-ladik", 269, 3],
  ])("%s has %d unknowns and %d solutions", (name, unknowns, dimension) => {
    const search = searchOf(name);
    const ansatz = search.operatorAnsatz(search.scaling.time, 1);
    expect([ansatz.local.length + ansatz.nonlocal.length, solveOperators(search.lattice.rates, ansatz).length]).toEqual(
      [unknowns, dimension],
    );
  });

  it("follows for Toda from the paper's ansatz of 17 terms too", () => {
    const search = searchOf("toda-lattice");
    const { local, nonlocal: pairs } = search.operatorAnsatz(1, 1);
    const nonlocal = pairs.filter(({ symmetry }) => !symmetry[0].isConstant());
    const shifts = [
      [[0], [-1, 0]],
      [[0, 1], [0]],
    ];
    const inRates = ({ field, offsets: [offset] }) => offset === 0 || offset === (field === 0 ? 1 : -1);
    const few = local.filter(
      ({ row, column, offset, coefficient }) =>
        shifts[row][column].includes(offset) && coefficient.variables.map(siteNamed).every(inRates),
    );
    expect(few.length + nonlocal.length).toBe(17);
    expect(solveOperators(search.lattice.rates, { local: few, nonlocal })).toEqual(search.operators().items);
  });

  it.each([
    ["volterra-lattice", [[6], [14], [32], [70], [152]]],
    [
      "toda-lattice",
      [
        [4, 4],
        [10, 8],
        [18, 16],
      ],
    ],
    ["relativistic-toda-lattice", [[8, 14]]],
  ])("%s has a hierarchy of symmetries", (name, terms) => {
    const search = searchOf(name);
    const [, ...flows] = hierarchyOf(search.operators().items[0], search.lattice.rates, terms.length + 1);
    expect(flows.map(counts)).toEqual(terms);
    for (const flow of flows) expect(commutator(search.lattice.rates, flow).every((each) => each.isZero())).toBe(true);
  });

  it("of Ablowitz and Ladik raise (u, −v), and undo each other", () => {
    const search = searchOf("ablowitz-ladik");
    const [up, down] = search.operators().items;
    const [u, v] = [0, 1].map((field) => (offset: number) => siteVariable(field, [offset]));
    const weight = Polynomial.one.add(u(0).mul(v(0)));
    for (const [operator, other, k] of [
      [up, down, 1],
      [down, up, -1],
    ]) {
      const [start, first, second] = hierarchyOf(operator, [u(0), v(0).neg()], 3);
      expect(first.map(String)).toEqual([weight.mul(u(k)), weight.mul(v(-k)).neg()].map(String));
      expect(counts(second)).toEqual([8, 8]);
      expect([applyOperator(other, second), applyOperator(other, first)].flat().map(String)).toEqual(
        [...first, ...start].map(String),
      );
    }
  });

  it.each(["modified-volterra-lattice", "relativistic-toda-lattice"])(
    "of %s satisfies its equation as a matrix on random data",
    (name) => {
      const search = searchOf(name);
      const { rates } = search.lattice;
      const [{ local, nonlocal }] = search.operators().items;
      const [sites, random] = [12, new Random(3)];
      const data = rates.map(() =>
        range(sites + 8).map(() => Rational.of(1 + random.integer(9), 1 + random.integer(5))),
      );
      const at = (polynomial, site: number) =>
        polynomial.evaluate(
          Rational,
          (variable) => data[siteNamed(variable).field][site + 4 + siteNamed(variable).offsets[0]],
        );
      const dual = (polynomial, site: number) => [at(polynomial, site), at(derivativeAlong(polynomial, rates), site)];
      const entry = (terms, pairs, a: number, b: number) => {
        const [row, n, column, m] = [Math.floor(a / sites), a % sites, Math.floor(b / sites), b % sites];
        const own = terms
          .filter((term) => term.row === row && term.column === column && term.offset === m - n)
          .map(({ coefficient }) => dual(coefficient, n));
        const sums = (m < n ? pairs : []).map(({ symmetry, covector }) => {
          const [[g, dg], [top, dtop], [bottom, dbottom]] = [
            dual(symmetry[row], n),
            dual(covector[column].numerator, m),
            dual(covector[column].denominator, m),
          ];
          const value = g.mul(top).div(bottom);
          return [value, dg.mul(top).add(g.mul(dtop)).sub(value.mul(dbottom)).div(bottom)];
        });
        return [0, 1].map((part) => [...own, ...sums].reduce((total, each) => total.add(each[part]), Rational.zero));
      };
      const indices = range(sites * rates.length);
      const operator = indices.map((a) => indices.map((b) => entry(local, nonlocal, a, b)));
      const [value, slope] = [
        mapMatrix(operator, ([each]) => each),
        indices.map((a) => indices.map((b) => entry(frechet(rates), [], a, b)[0])),
      ];
      const [left, right] = [multiply(Rational, value, slope), multiply(Rational, slope, value)];
      const inner = indices.filter((index) => index % sites >= 2 && index % sites < sites - 2);
      expect(inner.flatMap((a) => inner.filter((b) => !operator[a][b][1].add(left[a][b]).equals(right[a][b])))).toEqual(
        [],
      );
    },
  );

  it("is absent, with the limits, from a lattice that has none", async () => {
    const result = await derive(
      "scheme: u_t[j] = u[j] (u[j+1] - u[j-1]) + u[j+1]^2\nderive: symmetries, recursion operator",
    );
    expect(result).toMatchObject({
      recursionOperator: null,
      symmetries: [{ rank: 1 }],
      searched: { recursionOperator: { rank: 2, span: 2 } },
    });
  });
});

describe("a run of the Volterra lattice", () => {
  it("keeps the invariants and not the sum of squares", async () => {
    const input = inputOf(
      "scheme: u_t[j] = u[j] (u[j+1] - u[j-1])\ninitial: u = 1 + sin(2 pi j/16)/2\nstep: dt = 0.01\nuntil: 10",
    );
    const file = readLattice(input);
    const findings = searchLattice(file);
    const experiment = planExperiment(input, file);
    const square = { polynomial: siteVariable(0, [0]).pow(2), logarithms: [] };
    const [squares, ...drifts] = await driftsOf(experiment, [square, ...findings.densities.items.slice(0, 4)]);
    expect(drifts.map(({ first }) => first)).toEqual(
      [-1.1093834285, 16, 26.847759065, 71.8341012858].map((sum) => expect.closeTo(sum, 9)),
    );
    expect(Math.max(...drifts.map(largestDrift))).toBeLessThan(1e-7);
    expect(squares.last - squares.first).toBeCloseTo(0.732892, 5);
    const forged = {
      ...findings,
      densities: { items: [square] },
      hierarchy: [file.lattice.rates, [square.polynomial]],
    };
    expect((await checkLattice(forged, experiment)).checks.map(({ passed }) => passed)).toEqual([false, false]);
  });

  it("is verified, run and plotted", async () => {
    expect((await verify("volterra-lattice")).passed).toBe(true);
    expect((await run("volterra-lattice", { at: { j: 4, t: 0 } })).values).toEqual({ u: 1.5 });
    expect((await plot("volterra-lattice")).csv).toContain("log(u[j])");
  });
});

it.each([
  ["u_t[j] = sin(u[j+1])", "invariants", "not a polynomial"],
  ["u_t[j] = t u[j+1]", "invariants", "depends on t"],
  ["u_t[j] = v[j+1]", "invariants", "v[j+1] has no equation"],
  ["u_t[j] + u_t[j+1] = u[j]^2", "invariants", "implicit"],
  ["u_t[j] = u[j] u[j+1]", "invariants(rank = 30)", "unknowns, and the limit is"],
  ["u_t[j] = u[j] u[j+1]", "invarients", 'Did you mean "invariants"'],
])("refuses %s for %s", (scheme, asked, reason) =>
  expect(derive(`scheme: ${scheme}\nderive: ${asked}`)).rejects.toThrow(reason),
);
