import { deadlineIn, LimitError, secondsLeft, withDeadline } from "../algebra/limits.js";
import { NotApplicableError } from "../model/errors.js";

/** The analyses that make up one result. One that does not apply or meets a limit is left out, and the others go on. */
export class Parts {
  private readonly missing: Record<string, string> = {};
  private stoppedByLimit = false;

  /** Runs one analysis on a share of the time that is left, so that the later ones get theirs. */
  run<T>(name: string, share: number, work: () => T): T | undefined {
    try {
      return withDeadline(deadlineIn(share * secondsLeft()), work);
    } catch (error) {
      if (!(error instanceof NotApplicableError || error instanceof LimitError)) throw error;
      this.missing[name] = error instanceof NotApplicableError ? error.reason : error.message;
      if (error instanceof LimitError) this.stoppedByLimit = true;
      return undefined;
    }
  }

  skip(name: string, reason: string): void {
    this.missing[name] = reason;
  }

  /** The reason for each analysis that was left out, and whether a limit is among them. */
  summary(): { missing: Readonly<Record<string, string>>; stoppedByLimit?: boolean } {
    return { missing: this.missing, ...(this.stoppedByLimit ? { stoppedByLimit: true } : {}) };
  }
}
