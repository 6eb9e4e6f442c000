// Builds the playground into dist/playground: static files that need no server logic.
import { build } from "vite";

/** The library loads *.node.ts files only where it finds Node, so a browser gets an empty module for each. */
const withoutNode = () => ({
  name: "without-node",
  enforce: "pre",
  resolveId: (id) => (id.endsWith(".node.js") ? "\0node-only" : undefined),
  load: (id) => (id === "\0node-only" ? "export {};" : undefined),
});

/** Every browser that runs the page reads WOFF2, so KaTeX's other font formats are left out. */
const onlyWoff2 = {
  postcssPlugin: "only-woff2",
  Once: (sheet) =>
    sheet.walkDecls("src", (declaration) => {
      declaration.value = declaration.value.split(",")[0];
    }),
};

export default function buildPlayground() {
  return build({
    root: "src/playground",
    base: "./",
    configFile: false,
    logLevel: "error",
    plugins: [withoutNode()],
    css: { postcss: { plugins: [onlyWoff2] } },
    worker: { format: "es", plugins: () => [withoutNode()] },
    build: {
      outDir: "../../dist/playground",
      emptyOutDir: true,
      target: "es2023",
      cssTarget: "chrome123",
      reportCompressedSize: false,
    },
  });
}
