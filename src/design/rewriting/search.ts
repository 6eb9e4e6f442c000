/** The terms that rules reach from a start. Terms are kept as they are written, and normalised only to compare results. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { checkDeadline } from "../../algebra/limits.js";
import { type Matcher, sorted } from "./match.js";
import type { Rules } from "./rules.js";

/** The sides of the equations, with the step that led to them. */
export interface State {
  readonly sides: readonly Expr[];
  readonly from?: { readonly rule: string; readonly state: State };
}

export interface Search {
  /** Those with nothing left to discretise. */
  readonly finished: readonly State[];
  /** One to which no rule applies, though it is not finished. */
  readonly stuck?: State;
  /** No limit cut the search short. */
  readonly complete: boolean;
}

const MAX_STATES = 3000;
/** A state may have this many times the nodes of the start. */
const MAX_GROWTH = 12;

/**
 * `isOpen` marks the derivatives that must go. A rule rewrites all copies of a subterm at once. States with the least
 * left under their derivatives are taken first, so that a search that is cut short still has results.
 */
export function searchFrom(
  sides: readonly Expr[],
  { rules, inOrder }: Rules,
  matcher: Matcher,
  isOpen: (node: Expr) => boolean,
): Search {
  function* successors(state: State): Generator<State> {
    const nodes = expr.nodesOf(...state.sides).reverse();
    for (const rule of rules)
      for (const node of nodes)
        for (const result of matcher.rewrites(rule, node)) {
          const changed = state.sides.map((side) => expr.rewrite(side, (each) => (each === node ? result : undefined)));
          yield { sides: changed, from: { rule: rule.name, state } };
        }
  }
  const keyOf = (state: State): string => state.sides.map((side) => sorted(side).id).join();
  const workOf = (state: State): number =>
    expr
      .nodesOf(...state.sides)
      .filter(isOpen)
      .reduce((total, node) => total + expr.nodesOf(node).length, 0);

  const queues: State[][] = [];
  const visited = new Set<string>();
  const add = (state: State): boolean => {
    if (visited.has(keyOf(state))) return false;
    visited.add(keyOf(state));
    const work = workOf(state);
    queues[work] ??= [];
    queues[work].push(state);
    return true;
  };
  const take = (): State | undefined => queues.find((queue) => queue?.length > 0)?.shift();
  const finished: State[] = [];
  let stuck: State | undefined;
  let complete = true;
  const largest = MAX_GROWTH * expr.nodesOf(...sides).length;
  add({ sides });
  for (let state = take(); state; state = take()) {
    checkDeadline();
    if (workOf(state) === 0) finished.push(state);
    else if (visited.size > MAX_STATES || expr.nodesOf(...state.sides).length > largest) complete = false;
    else {
      let moved = false;
      for (const next of successors(state)) {
        moved = add(next) || moved;
        if (moved && inOrder) break;
      }
      if (!moved) stuck ??= state;
    }
  }
  return { finished, stuck, complete };
}

/** The states from the start to this one. */
export function pathTo(state: State): State[] {
  return [...(state.from ? pathTo(state.from.state) : []), state];
}
