import { expect, it } from "vitest";
import { spuriousModes } from "../../../src/analysis/elements/spurious.js";
import { BENDING, elementOf, SHEAR } from "../../support/elements.js";

/** Full, selective and uniformly reduced integration: the rules of the direct and of the shear terms. */
const RULES = { f: ["", ""], sr: ["", "with gauss(1)"], ur: ["with gauss(1)", "with gauss(1)"] };

it.each(Object.keys(RULES).flatMap((membrane) => Object.keys(RULES).map((bending) => [membrane, bending])))(
  "a faceted cylinder with %s membrane and %s bending has the spurious modes of Flaggs's Table 5.1",
  (membrane, bending) => {
    const element = elementOf(`element: lagrange(-1, 1) for u, v, w, a, b
cell: cylinder(R, v, w, a)
energy:
  K/2 (u_x^2 + 2 nu u_x v_y + v_y^2) ${RULES[membrane][0]}
  S/2 (u_y + v_x)^2 ${RULES[membrane][1]}
  ${BENDING} ${RULES[bending][0]}
  ${SHEAR} ${RULES[bending][1]}`);
    const atCorner = spuriousModes(element).filter(({ phases }) =>
      phases.every((phase) => phase === null || phase === Math.PI),
    );
    expect(Math.max(0, ...atCorner.map(({ nullity }) => nullity))).toBe(
      Number(membrane === "ur") + 2 * Number(bending === "ur"),
    );
  },
);
