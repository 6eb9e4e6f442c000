import { createRequire } from "node:module";

const FONTS = ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"];
/** Pixels of the picture per pixel of the SVG: over 300 per inch at the width of a printed page. */
const ZOOM = 3;

/** Rasterises a figure with the font that ships with the package, so that it looks the same on every machine. */
export async function svgToPng(svg: string): Promise<Uint8Array> {
  const { Resvg } = await import("@resvg/resvg-js");
  const { resolve } = createRequire(import.meta.url);
  const fontFiles = FONTS.map((name) => resolve(`dejavu-fonts-ttf/ttf/${name}`));
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: "DejaVu Sans", sansSerifFamily: "DejaVu Sans" };
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value: ZOOM }, logLevel: "off" }).render().asPng();
}
