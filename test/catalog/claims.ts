import { expect } from "vitest";
import { analyze } from "../../src/index.js";

/** These take a second or more each, and are checked in the long suite. */
export const SLOW_ENTRIES = [
  "maccormack-switched",
  "maccormack-2d-bb",
  "maccormack-2d-bf",
  "maccormack-2d-fb",
  "maccormack-two-cycle",
  "multigrid-gauss-seidel-2d",
  "upwind5-rk4",
  "yee-3d",
];

export async function expectClaims(name) {
  const { kind, claims, warnings } = await analyze(name);
  expect(claims.length).toBeGreaterThan(0);
  expect(claims.filter(({ holds }) => !holds)).toEqual([]);
  if (kind === "integrator") expect(warnings).toEqual([]);
}
