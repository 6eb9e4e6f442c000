/** The live run: the scheme's own kernel steps in a worker, and each frame is drawn beside the exact solution. */
import { formatNumber } from "../report/numbers.js";
import type { Frame } from "../solvers/solution.js";
import { part } from "./dom.js";
import { Lane } from "./lane.js";
import type { Session } from "./session.js";

const FRAME_MILLISECONDS = 33;
const REST_MILLISECONDS = 1500;

export class Player {
  private readonly lane = new Lane();
  private readonly toggle = part("#play");
  private playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  private session: Session | undefined;
  private finished = false;
  private held = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onShown: () => void) {
    this.toggle.onclick = () => {
      this.playing = !this.playing;
      this.held = false;
      this.schedule();
    };
  }

  async start(session: Session): Promise<void> {
    clearTimeout(this.timer);
    this.session = session;
    this.held = false;
    let shown = false;
    const { cancelled } = await this.lane.run("start", session, (frame) => {
      shown = true;
      part("#animation").hidden = false;
      this.onShown();
      this.show(frame);
    });
    if (cancelled || shown) return;
    part("#animation").hidden = true;
    this.onShown();
  }

  /** Takes no further step until the next `start`. */
  hold(): void {
    clearTimeout(this.timer);
    this.held = true;
  }

  private show(frame: Frame): void {
    draw(part<HTMLCanvasElement>("canvas"), frame);
    part(".key.exact").hidden = !frame.exact;
    part("#clock").textContent =
      `${frame.label}, t = ${formatNumber(frame.time, 3)}${frame.state === "diverged" ? ": diverged" : ""}`;
    this.finished = frame.state !== "running";
    this.schedule();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    const label = this.playing ? "Pause" : "Play";
    if (this.toggle.textContent !== label) this.toggle.textContent = label;
    if (!this.playing || this.held) return;
    const next = (): void => {
      if (document.hidden) this.schedule();
      else if (this.finished && this.session) this.start(this.session);
      else this.lane.run("advance", {}, (frame) => this.show(frame));
    };
    this.timer = setTimeout(next, this.finished ? REST_MILLISECONDS : FRAME_MILLISECONDS);
  }
}

function draw(canvas: HTMLCanvasElement, { numerical, exact, range: [low, high] }: Frame): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [across, down] = [width, height].map((length) => Math.round(length * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  const trace = (values: readonly number[], key: string, dashes: number[]): void => {
    pen.beginPath();
    for (const [k, value] of values.entries())
      pen.lineTo((width * k) / (values.length - 1), (height * (high - value)) / (high - low));
    pen.setLineDash(dashes);
    Object.assign(pen, {
      strokeStyle: getComputedStyle(part(key)).color,
      lineWidth: dashes.length > 0 ? 1.2 : 2,
      lineJoin: "round",
    });
    pen.stroke();
  };
  if (exact) trace(exact, ".key.exact", [5, 4]);
  trace(numerical, ".key.numerical", []);
}
