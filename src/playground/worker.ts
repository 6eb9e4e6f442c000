/** Runs the library off the page's thread, and sends back finished markup. */
import { LimitError } from "../algebra/limits.js";
import { InputError } from "../language/errors.js";
import { comparisonReport } from "../report/comparison.js";
import { reportToHtml } from "../report/html.js";
import { reportToLatex } from "../report/latex.js";
import { figureToCsv } from "../report/plot/csv.js";
import { figureToSvg } from "../report/plot/svg.js";
import type { Report } from "../report/report.js";
import type { Animation } from "../solvers/solution.js";
import { describe, explore, withoutFigures } from "../verbs/explore.js";
import { generate, verify } from "../verbs/verbs.js";
import type { Message, Problem, Request, Task, Tasks } from "./protocol.js";
import type { Session } from "./session.js";

const NAME = "scheme";
const FIGURE_WIDTH = 430;

let animation: Animation | undefined;

function sourcesOf({ text, pins }: Session): { name: string; text: string }[] {
  return [
    { name: NAME, text },
    ...pins.filter((pin) => pin !== text).map((pin, k) => ({ name: `pin ${k + 1}`, text: pin })),
  ];
}

/** The report of the text, with the verdicts of the pinned schemes beside its own. */
async function reportOf(session: Session): Promise<Report> {
  const [own, ...pinned] = sourcesOf(session);
  const report = withoutFigures(await describe(own));
  if (pinned.length === 0) return report;
  const others = await Promise.allSettled(pinned.map((pin) => describe(pin)));
  const [table] = comparisonReport([
    report,
    ...others.flatMap((other) => (other.status === "fulfilled" ? other.value.report() : [])),
  ]).blocks;
  return { ...report, blocks: [{ ...table, heading: "Comparison" }, ...report.blocks] };
}

const handlers: {
  [T in Task]: (request: Tasks[T]["request"], send: (reply: Tasks[T]["reply"]) => void) => Promise<void>;
} = {
  report: async (session, send) => send({ html: await reportToHtml(await reportOf(session), { math: "katex" }) }),
  latex: async (session, send) => send({ text: reportToLatex(await reportOf(session)) }),
  code: async ({ lang, ...session }, send) =>
    send({ text: (await generate(sourcesOf(session)[0], { lang })).result.code }),
  verify: async (session, send) => {
    const [own] = sourcesOf(session);
    const { set } = await explore([own], session.values);
    send({ html: await reportToHtml((await verify(own, { set })).report(), { math: "katex" }) });
  },
  plots: async (session, send) => {
    const { choices, kinds, figure } = await explore(sourcesOf(session), session.values);
    send({ choices, kinds });
    for (const kind of kinds) {
      const drawn = await figure(kind);
      send({ kind, svg: drawn && (await figureToSvg(drawn, { theme: "page", width: FIGURE_WIDTH })) });
    }
  },
  file: async ({ kind, ...session }, send) => {
    const drawn = await (await explore(sourcesOf(session), session.values)).figure(kind);
    if (drawn) send({ svg: await figureToSvg(drawn), csv: figureToCsv(drawn) });
  },
  start: async (session, send) => {
    animation = undefined;
    animation = await (await explore(sourcesOf(session).slice(0, 1), session.values)).animate();
    if (animation) send(animation.frame());
  },
  advance: async (_, send) => {
    animation?.advance();
    if (animation) send(animation.frame());
  },
};

function problemOf(error: unknown): Problem {
  if (error instanceof InputError) {
    return {
      message: [`${error.reason}.`, error.hint].filter(Boolean).join(" "),
      place: error.place?.file === NAME ? error.place : undefined,
    };
  }
  if (error instanceof LimitError) return { message: `${error.message}.` };
  return { message: `This is a fault in Schemescope: ${error instanceof Error ? error.message : error}` };
}

self.onmessage = async ({ data: { task, request } }: MessageEvent<Request>) => {
  const post = (message: Message): void => self.postMessage(message);
  try {
    await handlers[task](request as never, (reply) => post({ reply }));
    post({ finished: true });
  } catch (error) {
    post({ finished: true, problem: problemOf(error) });
  }
};
