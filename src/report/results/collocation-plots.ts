import type { Samples } from "../../solvers/solution.js";
import type { Chart, Curve } from "../figure.js";

export interface History {
  readonly label: string;
  readonly solver: "sweeps" | "newton";
  readonly history: readonly number[];
}

/** How the iteration on the finest grid of each run converged. */
export function historyChart(title: string, runs: readonly History[]): Chart {
  const solvers = [...new Set(runs.map(({ solver }) => solver))];
  const axis = (ofSweeps: string, ofNewton: string): string =>
    solvers.map((solver) => (solver === "sweeps" ? ofSweeps : ofNewton)).join(" or ");
  const curves = runs.map(
    ({ label, solver, history }): Curve => ({
      label,
      points: history.map((size, k) => [solver === "sweeps" ? k + 1 : k, size > 0 ? size : Number.NaN]),
      style: solver === "sweeps" ? "line" : "line-markers",
    }),
  );
  return {
    type: "chart",
    title,
    x: { label: axis("sweep", "Newton step") },
    y: { label: axis("largest change of a coefficient", "residual"), scale: "log" },
    curves,
  };
}

export interface Profile {
  readonly label: string;
  readonly unknown: string;
  /** On a line along one axis. */
  readonly samples: Samples;
}

export function profileChart(title: string, profiles: readonly Profile[]): Chart {
  const listed = (names: readonly string[]): string => [...new Set(names)].join(", ");
  const curves = profiles.map(({ label, unknown, samples: { coordinates, fields } }): Curve => {
    const [[axis, places]] = Object.entries(coordinates);
    return {
      label: [`${unknown}(${axis})`, label].filter((part) => part !== "").join(", "),
      points: Array.from(places, (place, k) => [place, fields[unknown][k]]),
    };
  });
  return {
    type: "chart",
    title,
    x: { label: listed(profiles.flatMap(({ samples }) => Object.keys(samples.coordinates))) },
    y: { label: listed(profiles.map(({ unknown }) => unknown)) },
    curves,
  };
}
