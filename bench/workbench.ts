/** The first screen of the workbench, in Chromium. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "playwright-core";
import { figure, goal, MAIN, report } from "./harness.js";

/** In the page: the milliseconds from each move of a slider until its curves have changed. */
const DRAG = `(async () => {
  const slider = document.querySelector("input[type=range]");
  const times = [];
  for (let i = 0; i < 200; i++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    await new Promise((changed) => {
      const observer = new MutationObserver(() => changed(observer.disconnect()));
      observer.observe(document.querySelector(".board"), { subtree: true, attributeFilter: ["d"] });
      slider.value = 20 + i;
      slider.dispatchEvent(new Event("input"));
    });
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b);
})()`;

export async function workbench(): Promise<void> {
  const executablePath =
    process.env.HARTLE_CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath });
  const server = spawn(process.execPath, [MAIN, "web", "--port", "0", "--json"]);
  try {
    const page = await browser.newPage({ serviceWorkers: "block" });
    let bytes = 0;
    page.context().on("response", (response) => {
      bytes += Number(response.headers()["content-length"]);
    });
    await page.goto(JSON.parse((await once(server.stdout, "data"))[0]).url);
    await page.getByText("J0740", { exact: true }).waitFor();
    const times = await page.evaluate<number[]>(DRAG);
    report("The workbench with three equations of state", [
      ["sent before the first plot", figure(bytes / 1e3, "kB"), goal(bytes / 1e3, "≤", 400)],
      ["from a slider to six new panels, median", figure(times[100], "ms")],
      ["95th percentile", figure(times[190], "ms"), goal(times[190], "≤", 33)],
    ]);
  } finally {
    server.kill();
    await browser.close();
  }
}
