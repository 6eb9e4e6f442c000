/** Ties the parts of the page to one session: a text, the slider values and the pins. */
import { catalogFile } from "../catalog/catalog.js";
import { REPORT_STYLE } from "../report/html-style.js";
import { Player } from "./animation.js";
import { showCatalogue } from "./catalogue.js";
import { button, make, part } from "./dom.js";
import { Editor } from "./editor.js";
import { arrangeFigures, type FileMaker, showFigure } from "./figures.js";
import { Lane } from "./lane.js";
import type { Problem, Task, Tasks } from "./protocol.js";
import { fromFragment, type Session, toFragment } from "./session.js";
import { showSliders } from "./sliders.js";
import { announce, cancelJobs, watch } from "./status.js";
import { keep, recall } from "./storage.js";

const SETTLE_MILLISECONDS = 150;

const lanes = { report: new Lane(), plots: new Lane(), errands: new Lane() };
const player = new Player(showParameters);
let session: Session = { text: "", values: {}, pins: [] };

const editor = new Editor(part("#editor"), () => {
  if (editor.text !== session.text) change({ text: editor.text });
});

function change(changes: Partial<Session>): void {
  const before = session;
  session = { ...session, ...changes };
  if (editor.text !== session.text) editor.text = session.text;
  announce(keep("draft", toFragment(session)) ? "" : "This browser does not keep the draft.");
  part("#verification").hidden = true;
  if (session.pins !== before.pins) showPins();
  if (session.text !== before.text || session.pins !== before.pins) refreshReport();
  else refreshPlots();
}

function showProblem(problem: Problem | undefined): void {
  editor.underline(problem);
  part("#problem").textContent = problem
    ? `${problem.place ? `Line ${problem.place.line}: ` : ""}${problem.message}`
    : "";
  part("#problem").hidden = !problem;
}

/** The report comes first, so that nothing competes with it; the plots follow. */
async function refreshReport(): Promise<void> {
  part("main").classList.add("stale");
  player.hold();
  const job = lanes.report.run("report", session, ({ html }) => {
    part("#report").innerHTML = html;
    part("main").classList.remove("stale");
  });
  const { cancelled, problem } = await watch(job, lanes.report, "Analysing");
  if (cancelled) return;
  showProblem(problem);
  if (problem) return;
  const analysed = session;
  // The report is painted first, and a typist who goes on has no use for these plots.
  await new Promise((resolve) => setTimeout(resolve, SETTLE_MILLISECONDS));
  if (session === analysed) await refreshPlots();
}

async function refreshPlots(): Promise<void> {
  player.start(session);
  const job = lanes.plots.run("plots", session, (reply) => {
    if ("kind" in reply) return showFigure(reply.kind, reply.svg);
    showSliders(reply.choices, session.values, (name, value) =>
      change({ values: { ...session.values, [name]: value } }),
    );
    showParameters();
    arrangeFigures(reply.kinds, makeFiles);
  });
  const { problem } = await watch(job, lanes.plots, "Plotting");
  if (problem) announce(problem.message);
}

function showParameters(): void {
  part("#parameters").hidden = part("#sliders").childElementCount === 0 && part("#animation").hidden === true;
}

function showPins(): void {
  const chips = session.pins.map((text, k) => {
    const name = /^name\s*:\s*(\S.*)/im.exec(text)?.[1] ?? `Pin ${k + 1}`;
    const unpin = button("×", () => change({ pins: session.pins.toSpliced(k, 1) }), `Unpin ${name}`);
    return make(
      "li",
      {},
      button(name, () => change({ text }), `Open ${name}`),
      unpin,
    );
  });
  part("#pins").replaceChildren(...chips);
}

/** A job that the user asked for with a button. */
async function errand<T extends Task>(
  task: T,
  request: Tasks[T]["request"],
  doing: string,
  onReply: (reply: Tasks[T]["reply"]) => void,
): Promise<void> {
  const { problem } = await watch(lanes.errands.run(task, request, onReply), lanes.errands, doing);
  if (problem) announce(problem.message);
}

const makeFiles: FileMaker = (kind, deliver) => errand("file", { ...session, kind }, "Plotting", deliver);

async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    announce(`${what} copied.`);
  } catch {
    // Without leave to use the clipboard, the user can still copy by hand.
    const area = make("textarea", { value: text, readOnly: true, rows: 12, cols: 70, ariaLabel: what });
    const dialog = make(
      "dialog",
      { onclose: () => dialog.remove() },
      area,
      make(
        "p",
        {},
        button("Close", () => dialog.close()),
      ),
    );
    document.body.appendChild(dialog).showModal();
    area.select();
  }
}

/** A link's session replaces the draft. The draft's text stays one undo away. */
function openLink(): void {
  if (location.hash.length <= 1) return;
  const linked = fromFragment(location.hash);
  history.replaceState(null, "", location.pathname + location.search);
  if (linked) change(linked);
  else announce("The link is damaged, or is from a later version.");
}

function setTheme(theme: string | undefined): void {
  if (theme) document.documentElement.dataset.theme = theme;
}

part("#cancel").onclick = cancelJobs;
part("#share").onclick = () => copy(new URL(toFragment(session), location.href).href, "Link");
part("#pin").onclick = () => change({ pins: [...new Set([...session.pins, session.text])] });
part("#copy-latex").onclick = () => errand("latex", session, "Analysing", ({ text }) => copy(text, "LaTeX"));
part("#copy-code").onclick = () => {
  const lang = part<HTMLSelectElement>("#language").value;
  errand("code", { ...session, lang }, "Generating", ({ text }) => copy(text, "Code"));
};
part("#verify").onclick = () => {
  const asked = session;
  errand("verify", asked, "Running", ({ html }) => {
    Object.assign(part("#verification"), { innerHTML: html, hidden: asked !== session });
    part("#verification").scrollIntoView({ block: "nearest" });
  });
};
part("#theme").onclick = () => {
  const dark =
    (document.documentElement.dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches && "dark")) ===
    "dark";
  setTheme(dark ? "light" : "dark");
  keep("theme", dark ? "light" : "dark");
};
window.onhashchange = openLink;

document.head.append(make("style", {}, REPORT_STYLE));
setTheme(recall("theme"));
showCatalogue((text) => change({ text }));
change(fromFragment(recall("draft") ?? "") ?? { text: catalogFile("lax-wendroff").text });
openLink();
