/** The length of each time step. */
import { evaluate } from "../../algebra/evaluate.js";
import { InputError } from "../../language/errors.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import { timeStepOf } from "../../model/problem.js";
import { isMultistep, usualCourant } from "./expectations.js";
import type { Grid } from "./grid.js";

/** A flow that starts from rest has no speed to go by, so its steps start short and at most double. */
const MOST_GROWTH = 2;
/** A multistep method needs equal steps. It keeps one until the Courant number is off by these factors. */
const HELD = { above: 1.1, below: 0.5 };
const ROUNDING = 1e-9;

export class StepRule {
  /** The step that the file fixes, if it does. */
  readonly fixed?: number;
  private readonly courant: number = 0;
  private last?: number;

  constructor(
    private readonly model: Conservation,
    private readonly grid: Grid,
    private readonly until: number,
  ) {
    const { step } = model.problem;
    if (!step) this.courant = usualCourant(model, grid[0].step);
    else if (step.name.toLowerCase() === "cfl") {
      this.courant = evaluate(step.value);
      if (!(this.courant > 0 && Number.isFinite(this.courant)))
        throw new InputError("the Courant number must be a positive number", step.span);
    } else this.fixed = timeStepOf(step, new Map(grid.map((each) => [`d${each.axis}`, each.step])));
  }

  /** The step from time t, for a flow with this pace. The last one ends the run exactly. */
  next(t: number, pace: number): number {
    const left = this.until - t;
    const wanted = this.fixed ?? Math.min(this.courant / pace, this.longest(pace));
    if (!isMultistep(this.model.method.integrator)) this.last = wanted;
    else if (!this.last || this.last > HELD.above * wanted || this.last < HELD.below * wanted) {
      this.last = Number.isFinite(left) ? left / Math.ceil(left / wanted - ROUNDING) : wanted;
    }
    return left <= this.last * (1 + ROUNDING) ? left : this.last;
  }

  private longest(pace: number): number {
    if (this.last) return MOST_GROWTH * this.last;
    const [{ cells, step }] = this.grid;
    if (!Number.isFinite(this.until)) return pace > 0 ? Number.POSITIVE_INFINITY : this.courant * step;
    return pace * this.until < this.courant ? this.until / cells : Number.POSITIVE_INFINITY;
  }
}
