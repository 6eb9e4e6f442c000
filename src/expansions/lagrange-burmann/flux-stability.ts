/** The stability of the κ-flux for u_t + a·u_x = 0, with a weight r and a time integrator. */

import { range } from "../../algebra/combinatorics.js";
import { checkDeadline } from "../../algebra/limits.js";
import { coefficientsOf } from "../../analysis/fourier/modes.js";
import { dispersionRelation } from "../../analysis/fourier/relation.js";
import { catalogFile } from "../../catalog/catalog.js";
import { readDocument, withEntry } from "../../language/document.js";
import { dimensionless } from "../../model/groups.js";
import type { Input } from "../../model/input.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import { polynomialRoots } from "../../numerics/polynomial-roots.js";
import { bisect } from "../../numerics/scalar.js";

export type StabilityTest = (weight: number, courant: number) => boolean;

const WAVES = 256;
const ROUNDING = 1e-13;
const SCAN = 200;
const BISECTIONS = 30;

/** For the waves of a periodic grid with this many cells, or else for all. */
export function stabilityTest(input: Input, kappa: number, cells?: number): StabilityTest {
  const free = withEntry(readDocument(catalogFile("kappa-flux")), "let", { name: "let", text: "nu = a dt/dx" });
  const time = input.document.entries.get("time");
  const document = time ? { ...free, entries: new Map([...free.entries, ["time", time]]) } : free;
  const scheme = readScheme({ ...input, document, settings: [] });
  const relation = dispersionRelation(scheme, dimensionless(scheme));
  const coefficients = coefficientsOf(relation.polynomial, relation);
  const count = Math.min(cells ?? 2 * WAVES, 2 * WAVES);
  const longest = (2 * Math.PI) / (cells ?? 20 * WAVES);
  const waves = [longest, ...range(Math.floor(count / 2)).map((k) => (2 * Math.PI * (k + 1)) / count)];
  return (r, nu) => {
    checkDeadline();
    const at = coefficients(new Map(Object.entries({ r, nu, kappa })));
    return (
      Number.isFinite(r) && waves.every((kh) => polynomialRoots(at([kh])).every((root) => root.abs() <= 1 + ROUNDING))
    );
  };
}

/** The last interval below `limit` in which a test holds; undefined if a scan finds none. */
export function lastInterval(
  holds: (value: number) => boolean,
  limit: number,
): { min: number; max: number } | undefined {
  const step = limit / SCAN;
  const last = range(SCAN).findLast((k) => holds((k + 1) * step));
  if (last === undefined) return undefined;
  const edge = (inside: number, outside: number): number => bisect(holds, inside, outside, BISECTIONS).inside;
  const gap = range(last).findLast((k) => !holds((k + 1) * step));
  return {
    min: gap === undefined ? 0 : edge((gap + 2) * step, (gap + 1) * step),
    max: edge((last + 1) * step, (last + 2) * step),
  };
}
