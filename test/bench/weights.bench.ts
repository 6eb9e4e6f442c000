import { execFileSync } from "node:child_process";
import { weights } from "../../src/verbs/weights.js";
import { pythonWith } from "../support/tools.js";
import { duration, ratio, seconds, table } from "./harness.js";

const PEER = `
import json, sys, time
from sympy import S, finite_diff_weights
start = time.perf_counter()
weights = finite_diff_weights(int(sys.argv[1]), [S(k) for k in range(-80, 81)], 0)[-1][-1]
print(json.dumps({"time": time.perf_counter() - start, "weights": [str(w) for w in weights]}))
`;

const python = pythonWith("sympy");
const rows = [];
for (const derivative of [1, 2, 4]) {
  const work = () => weights({ derivative, at: "-80..80" });
  const own = await seconds(work);
  const peer = python && JSON.parse(execFileSync(python, ["-c", PEER, `${derivative}`], { encoding: "utf8" }));
  if (peer && peer.weights.join() !== (await work()).result.weights.join()) throw new Error("the weights differ");
  rows.push([derivative, duration(own), ...(peer ? [duration(peer.time), ratio(peer.time / own)] : ["", ""])]);
}
table("Exact weights on 161 points", ["Derivative", "Schemescope", "SymPy", "Ratio"], rows);
