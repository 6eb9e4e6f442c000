/** What passes between a caller and the thread that does its work. */
import type { Place } from "../language/errors.js";
import type { Report } from "../report/report.js";

export interface ThreadJob {
  readonly name: string;
  readonly source: unknown;
  /** Without the signal and the callbacks. */
  readonly options: object;
  /** The files that were asked for so far, by `fileKey`. Undefined if the caller reads none. */
  readonly files?: ReadonlyMap<string, Uint8Array | undefined>;
  readonly hearsProgress: boolean;
}

export type ThreadMessage =
  | { readonly progress: readonly [done: number, total: number] }
  /** The work starts again once the caller has read this file. */
  | { readonly needs: readonly [path: string, from: string] }
  | { readonly answer: { readonly result: object; readonly report: Report } }
  | {
      readonly badInput: {
        readonly message: string;
        readonly reason: string;
        readonly hint?: string;
        readonly place?: Place;
      };
    }
  | { readonly limit: string };

export function fileKey(path: string, from: string): string {
  return JSON.stringify([path, from]);
}
