/** The cards that hold the plots. */
import { button, download, make, part } from "./dom.js";

export type FileMaker = (
  kind: string,
  deliver: (files: { readonly svg: string; readonly csv: string }) => void,
) => void;

const PNG_SCALE = 3;
const cards = new Map<string, HTMLElement>();

/** Keeps the cards of these plots, in this order. An old picture stays until its successor is drawn, so nothing jumps. */
export function arrangeFigures(kinds: readonly string[], makeFiles: FileMaker): void {
  if (`${[...cards.keys()]}` === `${kinds}`) return;
  const kept = kinds.map((kind) => [kind, cards.get(kind) ?? cardFor(kind, makeFiles)] as const);
  cards.clear();
  for (const [kind, card] of kept) cards.set(kind, card);
  part("#figures").replaceChildren(...cards.values());
}

/** The markup is the library's own, in which every text of the user is escaped. */
export function showFigure(kind: string, svg: string | undefined): void {
  const card = cards.get(kind);
  if (!card?.firstElementChild) return;
  card.firstElementChild.innerHTML = svg ?? "";
  card.style.display = svg ? "" : "none";
}

function cardFor(kind: string, makeFiles: FileMaker): HTMLElement {
  const buttons = (["svg", "png", "csv"] as const).map((format) => {
    const save = (): void =>
      makeFiles(kind, async ({ svg, csv }) => {
        const image = new Blob([svg], { type: "image/svg+xml" });
        download(
          `${kind}.${format}`,
          format === "csv" ? new Blob([csv], { type: "text/csv" }) : format === "svg" ? image : await toPng(image),
        );
      });
    return button(`↓ ${format.toUpperCase()}`, save, `Download the ${kind} plot as ${format.toUpperCase()}`);
  });
  const card = make("figure", { className: "card" }, make("div"), make("figcaption", {}, ...buttons));
  card.dataset.kind = kind;
  card.style.display = "none";
  return card;
}

async function toPng(svg: Blob): Promise<Blob> {
  const image = make("img", { src: URL.createObjectURL(svg) });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}
