/** The `nystrom` entry: nodes and weights, a sequence of drifts and kicks, or a full tableau. */
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Context } from "../../language/context.js";
import type { Entry } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { spanText } from "../../language/source.js";
import type { Nystrom } from "../integrator.js";
import { namedLists } from "./cells.js";
import type { Form, ValueOf } from "./form.js";
import { symplecticNystrom } from "./methods.js";
import { labelled, typedTableaux } from "./read-tableau.js";

const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["alpha", "nodes"],
  ["gamma", "weights"],
  ["drifts", "drift"],
  ["kicks", "kick"],
]);

export function readNystrom(entry: Entry, context: Context): Form {
  if (/[|│&]/.test(spanText(entry.span).replace(/#.*/g, ""))) return fullTableau(entry, context);
  const lists = namedLists(entry.span).map(({ name, rows }) => ({
    name: SPELLINGS.get(name) ?? name,
    items: rows.flat().map((cell) => parseExpression(cell, context)),
  }));
  const names = lists
    .map(({ name }) => name)
    .sort()
    .join();
  if (names !== "nodes,weights" && names !== "drift,kick") {
    const hint = "Give nodes = … and weights = …; or drift = … and kick = …; or a tableau with two rows of weights.";
    throw new InputError("cannot read this Nyström method", entry.keySpan, hint);
  }
  const [first, second] = lists;
  const surplus = first.items.length - second.items.length;
  if (second.items.length === 0 || (surplus !== 0 && (names === "nodes,weights" || surplus !== 1))) {
    const reason = `${first.name} has ${first.items.length} entries and ${second.name} has ${second.items.length}`;
    const hint = names === "drift,kick" ? "They alternate, and the list that is given first begins." : undefined;
    throw new InputError(reason, entry.span, hint);
  }
  const build = (value: ValueOf): Nystrom => {
    const values = Object.fromEntries(lists.map(({ name, items }) => [name, items.map((item) => value(item))]));
    if (names === "nodes,weights") return symplecticNystrom(values.nodes, values.weights);
    return splitting(first.name === "kick" ? [RationalFunction.zero, ...values.drift] : values.drift, values.kick);
  };
  return { entries: lists.flatMap(({ name, items }) => labelled(items, (k) => `${name}[${k}]`)), build, notes: [] };
}

/** x += drift·dt·v and v += kick·dt·f(x) in turn: the nodes are the partial sums of the drifts. */
function splitting(drifts: readonly RationalFunction[], kicks: readonly RationalFunction[]): Nystrom {
  const nodes = kicks.map((_, i) => RationalFunction.sum(drifts.slice(0, i + 1)));
  return symplecticNystrom(nodes, kicks, RationalFunction.sum(drifts));
}

function fullTableau(entry: Entry, context: Context): Form {
  const [tableau, extra] = typedTableaux(entry, context);
  if (extra) throw new InputError("a Nyström method has one tableau", extra.span);
  const build = (value: ValueOf): Nystrom => {
    const { a, b, c, embedded } = tableau.build(value);
    if (embedded) return { family: "nystrom", a, c, positionWeights: b, b: embedded, drift: RationalFunction.one };
    const hint = "Give the weights of the position, then those of the velocity.";
    throw new InputError("a Nyström tableau has two rows of weights", entry.span, hint);
  };
  const entries = tableau.entries.map(({ label, syntax }) => ({
    label: label.replace(/^b\[/, "position weight [").replace(/^bhat/, "velocity weight "),
    syntax,
  }));
  return { entries, build, notes: [] };
}
