import { describe, expect, it } from "vitest";
import { findTable } from "../../../src/io/formats/eos/read.js";
import { memoryFile } from "../../../src/io/formats/input.js";
import { openZip } from "../../../src/io/formats/zip.js";
import {
  button,
  card,
  copied,
  downloaded,
  drop,
  eventually,
  field,
  goTo,
  lacksChromium,
  run,
  solved,
  workbench,
} from "../../support/browser.js";
import { expectClose, hartleJson, lines, rowsOf } from "../../support/index.js";

const table = (model) => lines(rowsOf(model));
const status = (page) => page.getByRole("status").textContent();
const report = (page) => page.locator(".report").textContent();

describe.skipIf(lacksChromium())("the workbench hands out nothing stale", () => {
  const open = workbench();

  it("of a star whose mass was typed without Enter", async () => {
    const page = await open("#/?eos=h4&star=1.4,0&spin=0");
    const star = page.getByRole("region", { name: "Chosen star" });
    await star.locator("dd").first().waitFor();
    await page.getByLabel("Mass in M☉").fill("1.9");
    const command = await copied(page, button(star, "Copy command"));
    const [{ baryonMass }] = hartleJson(["stars", "h4", "--mass", "1.9"]).stars;
    expectClose(Number(/--baryon-mass (\S+)/.exec(command)[1]), baryonMass, 1e-5);
    await page.getByLabel("Mass in M☉").fill("0.9");
    const early = String(await downloaded(page, "SVG", star));
    expect(early).toContain("h4: 0.9 M☉");
    const paths = (svg) => svg.match(/ d="[^"]*"/g);
    expect(paths(early)).toEqual(paths(String(await downloaded(page, "SVG", star))));
  });

  it("of a model whose text was typed without Enter", async () => {
    const page = await open("#/?eos=sly&measurements=0");
    await solved(page, "sly");
    await card(page, "sly").getByText("Text and crust").click();
    await field(page, "eos").fill("dd2");
    expect(String(await downloaded(page, "SVG"))).toContain("Particles per baryon");
  });

  it("in the archive of all files of a job", async () => {
    const page = await open("#/eos+convert?eos=sly&to=compose&out=table");
    await run(page);
    const archive = await openZip(memoryFile("all.zip", await downloaded(page, /^All \d+ files$/)));
    expect(archive.entries).toContain("table/eos.thermo");
    expect((await findTable(archive, {})).format).toBe("compose");
  });

  it("after a file was written over, or replaced", async () => {
    const page = await open("#/stars");
    await button(page, "Run").waitFor();
    await drop(page, ["mine.csv", table("ms1")]);
    await eventually(() => field(page, "eos").inputValue()).toBe("mine.csv");
    await run(page);
    await drop(page, ["mine.csv", table("sly")]);
    await eventually(() => status(page)).toMatch(/^Out of date: mine.csv has changed/);
    await goTo(page, "eos convert");
    await field(page, "out").fill("mine.csv");
    await field(page, "eos").fill("mine.csv");
    await run(page);
    expect(await page.getByRole("alert").textContent()).toContain("is an input of this run");
    await field(page, "eos").fill("h4");
    await run(page);
    expect(await status(page)).toMatch(/^Done/);
    await page.getByText("The earlier mine.csv has been replaced.").waitFor();
    await goTo(page, "stars");
    await run(page);
    expect([await status(page), await report(page)]).toEqual([
      expect.stringMatching(/^Done/),
      expect.stringContaining("M = 2.01"),
    ]);
  });

  it("when qlimr is given another table, whatever its name", async () => {
    const page = await open("#/qlimr?eos_name=any");
    await button(page, "Run").waitFor();
    for (const [name, model, heaviest] of [
      ["eos_validated.csv", "ms1", 2.76],
      ["eos.csv", "sly", 2.05],
      ["mine.csv", "mpa1", 2.46],
    ]) {
      await drop(page, [name, table(model)]);
      await eventually(() => status(page)).not.toMatch(/^Done/);
      await page.getByText("--input_dir .").first().waitFor();
      await run(page);
      expectClose(JSON.parse(await downloaded(page, "JSON")).maximumMass, heaviest, 1e-2);
    }
  });
});

describe.skipIf(lacksChromium())("the workbench keeps the user's work", () => {
  const open = workbench();

  it("in a list, and of a file that has the name of another", async () => {
    const page = await open("#/stars");
    await field(page, "eos").fill("sly\nbag:B=60");
    for (const contents of ["one", "another"]) await drop(page, ["eos.zip", contents]);
    await eventually(() => field(page, "eos").inputValue()).toBe("sly\nbag:B=60\neos.zip\neos-2.zip");
    await page.getByText("so the new one is called eos-2.zip").waitFor();
    for (const contents of ["one", "two"]) await drop(page, ["eos.nb", contents], ["eos.thermo", contents]);
    await eventually(() => field(page, "eos").inputValue()).toMatch(/\ncompose\ncompose-2$/);

    await button(page, "Explore").click();
    for (const model of ["h4", "ms1"]) await drop(page, ["mine.csv", table(model)]);
    await button(page, "Keep both").click();
    const heaviest = async (name) => Number.parseFloat(await card(page, name).locator("dd").first().textContent());
    expectClose(await heaviest("mine-2.csv"), 2.01, 1e-2);
    expectClose(await heaviest("mine.csv"), 2.76, 1e-2);
  });

  it("when Enter is pressed in a running job, and when a run is cancelled or refused", async () => {
    const page = await open("#/ensemble?count=5&workers=1");
    await run(page);
    const first = await report(page);
    await field(page, "count").fill("1000000");
    await field(page, "count").press("Enter");
    await page.getByText(/^ensemble: \d+ %/).waitFor();
    await field(page, "count").fill("-1");
    await field(page, "count").press("Enter");
    expect(await status(page)).toMatch(/^ensemble: \d+ %/);
    await button(page, "Cancel").click();
    await run(page);
    await page.getByRole("alert").waitFor();
    expect(await report(page)).toBe(first);
    expect(await page.locator(".earlier").textContent()).toContain("--count 5");
    expect(JSON.parse(await downloaded(page, "JSON")).rows).toHaveLength(5);
  });
});
