/** Draws a figure where there is no page. The code for each format is loaded on its first use. */
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { memoised } from "../../core/memo.js";
import type { Figure } from "../plots/figure.js";
import { loadFont, PIXELS_PER_MILLIMETRE, toPdf } from "../plots/print.js";
import type { Drawing } from "../plots/svg.js";

/** The chunk of a PNG that names its maker, with its length and its checksum. It follows the signature and the header. */
const SOFTWARE = Buffer.from("\0\0\0\x0ftEXtSoftware\0Hartle\xf0\x1b\x90\x80", "latin1");
const PNG_HEAD = 33;

const loadRasteriser = memoised(async () => {
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  await initWasm(readFile(createRequire(import.meta.url).resolve("@resvg/resvg-wasm/index_bg.wasm")));
  return Resvg;
});

async function toPng({ svg, width }: Drawing): Promise<Uint8Array> {
  const Resvg = await loadRasteriser();
  const value = Math.round(PIXELS_PER_MILLIMETRE * width);
  const renderer = new Resvg(svg, { fitTo: { mode: "width", value }, font: { fontBuffers: [await loadFont()] } });
  const image = renderer.render();
  const bytes = image.asPng();
  image.free();
  renderer.free();
  return Buffer.concat([bytes.subarray(0, PNG_HEAD), SOFTWARE, bytes.subarray(PNG_HEAD)]);
}

/** The content of a file with this extension: "svg", "pdf" or "png". */
export async function drawFile(figure: Figure, extension: string): Promise<string | Uint8Array> {
  const [{ parseHTML }, { drawFigure }] = await Promise.all([import("linkedom"), import("../plots/svg.js")]);
  const drawing = await drawFigure(figure, parseHTML("<html><body></body></html>").document);
  return extension === "pdf" ? toPdf(drawing) : extension === "png" ? toPng(drawing) : drawing.svg;
}
