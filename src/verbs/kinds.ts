import { entryText } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { CONSERVATION_METHODS } from "../model/conservation/method-names.js";
import { asksForExpansion } from "../model/expansion-request.js";
import type { Input } from "../model/input.js";
import { isAboutOdes } from "../model/integrators/matching.js";
import { methodName } from "../model/method.js";
import { EXPANSION_KINDS } from "./expansion-kinds.js";
import type { Kind, Verb, VerbModules } from "./kind.js";

const BALANCE_LAW: Omit<Kind, "matches"> = {
  noun: "a balance law",
  verbs: {
    analyze: () => import("./conservation/analyze.js"),
    plot: () => import("./conservation/plot.js"),
    run: () => import("./conservation/run.js"),
    verify: () => import("./conservation/verify.js"),
  },
};

/** The keys of a file decide its kind: the first that matches. */
const KINDS: readonly Kind[] = [
  {
    noun: "a Galerkin method",
    matches: (document) => methodName(document) === "dg",
    verbs: {
      analyze: () => import("./galerkin/analyze.js"),
      derive: () => import("./galerkin/analyze.js"),
      plot: () => import("./galerkin/plot.js"),
      run: () => import("./galerkin/run.js"),
      verify: () => import("./galerkin/verify.js"),
    },
  },
  { ...BALANCE_LAW, matches: (document) => CONSERVATION_METHODS.includes(methodName(document) ?? "") },
  {
    noun: "a bicompact method",
    matches: (document) => methodName(document) === "bicompact",
    verbs: {
      analyze: () => import("./bicompact/analyze.js"),
      derive: () => import("./bicompact/analyze.js"),
      plot: () => import("./bicompact/plot.js"),
      run: () => import("./bicompact/run.js"),
      verify: () => import("./bicompact/verify.js"),
    },
  },
  {
    noun: "a collocation method",
    matches: (document) => methodName(document) === "clr",
    verbs: {
      analyze: () => import("./collocation/analyze.js"),
      derive: () => import("./collocation/analyze.js"),
      generate: () => import("./collocation/generate.js"),
      plot: () => import("./collocation/plot.js"),
      run: () => import("./collocation/run.js"),
      verify: () => import("./collocation/verify.js"),
    },
  },
  {
    noun: "an expansion of a flux",
    matches: ({ entries }) =>
      [...entries.values()].some((entry) => entry.key === "expand" && /^flux\s+in\s/.test(entryText(entry))),
    verbs: { analyze: () => import("./lagrange-burmann/flux.js"), derive: () => import("./lagrange-burmann/flux.js") },
  },
  {
    noun: "a rewriting problem",
    matches: ({ entries }) => entries.has("rules") && !entries.has("scheme"),
    verbs: { analyze: () => import("./rewriting/derive.js"), derive: () => import("./rewriting/derive.js") },
  },
  ...EXPANSION_KINDS,
  {
    noun: "an inequality",
    matches: ({ entries }) => entries.has("forall") || entries.has("supremum"),
    verbs: { analyze: () => import("./inequality/analyze.js") },
  },
  {
    noun: "a shell",
    matches: ({ entries }) =>
      [...entries.values()].some((entry) => entry.key === "element" && /^ans\b/.test(entryText(entry))),
    verbs: {
      analyze: () => import("./element/shell.js"),
      plot: () => import("./element/shell.js"),
      verify: () => import("./element/shell.js"),
      run: () => import("./element/shell.js"),
    },
  },
  {
    noun: "a finite element",
    matches: ({ entries }) => entries.has("element"),
    verbs: {
      analyze: () => import("./element/analyze.js"),
      derive: () => import("./element/derive.js"),
      design: () => import("./element/design.js"),
      plot: () => import("./element/plot.js"),
      verify: () => import("./element/verify.js"),
      run: () => import("./element/run.js"),
    },
  },
  {
    noun: "a Lagrange–Bürmann expansion",
    matches: asksForExpansion,
    verbs: {
      analyze: () => import("./lagrange-burmann/derive.js"),
      derive: () => import("./lagrange-burmann/derive.js"),
    },
  },
  {
    noun: "a multigrid cycle",
    matches: ({ entries }) => entries.has("operator"),
    verbs: {
      analyze: () => import("./multigrid/analyze.js"),
      plot: () => import("./multigrid/plot.js"),
      verify: () => import("./multigrid/verify.js"),
      run: () => import("./multigrid/run.js"),
    },
  },
  {
    noun: "a time integrator",
    matches: isAboutOdes,
    verbs: {
      analyze: () => import("./integrator/analyze.js"),
      derive: () => import("./integrator/derive.js"),
      plot: () => import("./integrator/plot.js"),
      run: () => import("./integrator/run.js"),
      verify: () => import("./integrator/verify.js"),
      design: () => import("./integrator/design.js"),
    },
  },
  {
    noun: "a scheme",
    matches: ({ entries }) => entries.has("scheme"),
    verbs: {
      analyze: () => import("./scheme/analyze.js"),
      derive: () => import("./scheme/derive.js"),
      generate: () => import("./scheme/generate.js"),
      design: () => import("./scheme/design.js"),
      plot: () => import("./scheme/plot.js"),
      verify: () => import("./scheme/verify.js"),
      run: () => import("./scheme/run.js"),
    },
  },
  // Its reader answers a misspelt method with the nearest name.
  { ...BALANCE_LAW, matches: ({ entries }) => entries.has("pde") && entries.has("method") },
];

export function kindOf({ document }: Input): Kind {
  const sweep = document.entries.get("sweep");
  if (sweep)
    throw new InputError("a sweep can only be run", sweep.keySpan, "Use schemescope run, or remove the sweep.");
  const kind = KINDS.find(({ matches }) => matches(document));
  if (kind) return kind;
  const equations = document.entries.get("pde");
  if (equations) {
    const hint = "Add a scheme, or a solver such as method: dg, clr, bicompact or weno5.";
    throw new InputError("these equations have neither a scheme nor a method", equations.keySpan, hint);
  }
  const reason = document.entries.size === 0 ? "the input is empty" : "the input describes no scheme";
  throw new InputError(
    reason,
    { source: document.source, start: 0, end: 0 },
    "Give a pde and a scheme; `schemescope show upwind` prints an example.",
  );
}

/** The code for a verb on this input. */
export function moduleFor<V extends Verb>(verb: V, input: Input): Promise<VerbModules[V]> {
  const { noun, verbs } = kindOf(input);
  const load: Kind["verbs"][V] = verbs[verb];
  if (load) return load();
  const place = { source: input.document.source, start: 0, end: 0 };
  throw new InputError(
    `${verb} does not apply to ${noun}`,
    place,
    `The commands for it are ${Object.keys(verbs).join(", ")}.`,
  );
}
