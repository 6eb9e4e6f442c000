import { stableRegion } from "../../src/analysis/stability/region.js";
import { analyzeStability } from "../../src/analysis/stability/stability.js";
import { catalogFiles } from "../../src/catalog/catalog.js";
import { NotApplicableError } from "../../src/model/errors.js";
import { readScheme } from "../../src/model/scheme/read-scheme.js";
import type { Scheme } from "../../src/model/scheme/scheme.js";
import { kindOf } from "../../src/verbs/kinds.js";
import { openInput } from "../../src/verbs/open.js";
import { distanceFromAstroid } from "../support/astroid.js";
import { duration, seconds, table } from "./harness.js";

const SLOWEST_SHOWN = 6;

const open = (name: string) => openInput(name, {}, new Set());

/** A decision is kept with its scheme, so each timed call reads the scheme anew. */
const read = (name: string): Scheme => readScheme(open(name));

const timed = [];
for (const { name, text } of catalogFiles) {
  if (!/^scheme:/m.test(text) || kindOf(open(name)).noun !== "a scheme") continue;
  const { axes, form } = read(name);
  if (axes.length !== 1 || (form !== "discrete" && form !== "semi-discrete")) continue;
  try {
    const { basis } = analyzeStability(read(name));
    timed.push({ name, basis, time: await seconds(() => analyzeStability(read(name)), 3) });
  } catch (error) {
    if (!(error instanceof NotApplicableError)) throw error;
  }
}
timed.sort((a, b) => b.time - a.time);
const proved = timed.filter(({ basis }) => basis === "proved").length;
table(
  `Stability in one dimension: the slowest of ${timed.length} catalogue schemes, of which ${proved} are proved`,
  ["Scheme", "Basis", "Time"],
  timed.slice(0, SLOWEST_SHOWN).map(({ name, basis, time }) => [name, basis, duration(time)]),
);

let region = stableRegion(read("upwind-2d"));
const time = await seconds(() => {
  region = stableRegion(read("maccormack-two-cycle"));
}, 1);
const points = region.rings.flat();
const error = Math.max(...points.map(({ at }) => distanceFromAstroid(at)));
table(
  "The region of two-cycle MacCormack against the astroid",
  ["Points", "Largest error", "Cusps", "Root tests", "Time"],
  [[points.length, error.toExponential(1), region.cusps.length, region.evaluations, duration(time)]],
);
