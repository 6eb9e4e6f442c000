import type { Message, Problem, Task, Tasks } from "./protocol.js";

/** Work that is no longer wanted may run this long, since a new worker must load and warm up first. */
const PATIENCE_MILLISECONDS = 400;

export interface Ending {
  readonly cancelled?: boolean;
  readonly problem?: Problem;
}

interface Job {
  readonly message: unknown;
  readonly onReply: (reply: never) => void;
  readonly finish: (ending: Ending) => void;
  wanted: boolean;
}

function newWorker(): Worker {
  return new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
}

/** A worker that does one job at a time. A new job replaces the one before, and ends the worker if that is slow. */
export class Lane {
  private worker: Worker | undefined;
  private running: Job | undefined;
  private waiting: Job | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  run<T extends Task>(
    task: T,
    request: Tasks[T]["request"],
    onReply: (reply: Tasks[T]["reply"]) => void,
  ): Promise<Ending> {
    return new Promise((finish) => {
      this.waiting?.finish({ cancelled: true });
      this.waiting = { message: { task, request }, onReply, finish, wanted: true };
      if (!this.running) return this.next();
      this.running.wanted = false;
      this.timer ??= setTimeout(() => this.restart(), PATIENCE_MILLISECONDS);
    });
  }

  cancel(): void {
    this.waiting?.finish({ cancelled: true });
    this.waiting = undefined;
    if (this.running) this.restart();
  }

  private restart(ending: Ending = { cancelled: true }): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.end(ending);
  }

  private end(ending: Ending): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.running?.finish(this.running.wanted ? ending : { cancelled: true });
    this.next();
  }

  private next(): void {
    [this.running, this.waiting] = [this.waiting, undefined];
    if (!this.running) return;
    if (!this.worker) {
      this.worker = newWorker();
      this.worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if ("finished" in data) this.end({ problem: data.problem });
        else if (this.running?.wanted) this.running.onReply(data.reply as never);
      };
      this.worker.onerror = () => this.restart({ problem: { message: "The analysis stopped unexpectedly." } });
    }
    this.worker.postMessage(this.running.message);
  }
}
