/** The words by which `method` asks for the solver of balance laws. */

export const FLUXES = ["lax-friedrichs", "steger-warming", "rusanov", "roe", "hll", "hllc"] as const;
export type FluxName = (typeof FLUXES)[number];

export const WENO_ORDERS: readonly number[] = [3, 5, 7, 9, 11];

/** The name of a flux alone stands for the first-order method with that flux. */
export const CONSERVATION_METHODS: readonly string[] = [
  ...WENO_ORDERS.flatMap((order) => [`weno${order}-js`, `weno${order}`]),
  "weno-cu6-m2",
  "muscl",
  "kappa",
  "lagrange-burmann",
  "chakravarthy-osher",
  "harten-yee",
  "ostapenko",
  ...FLUXES,
];
