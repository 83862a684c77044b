/** The hot matter of a nuclear model as a general-purpose table. */
import { type Chunk, type Computation, computeNow, type RunOptions } from "../../../core/batch.js";
import { InputError } from "../../../core/errors.js";
import { ATOMIC_MASS_UNIT, GRAM_PER_CM3, NEUTRON_MASS } from "../../../core/units.js";
import { concatenate } from "../../../numerics/allocation.js";
import { evenGrid, geometricGrid, indexBelow } from "../../../numerics/interpolation.js";
import type { Eos } from "../eos.js";
import { NUCLEAR_SPECIES, nuclearComposition } from "../general/composition.js";
import { Q, STORED, type TableData } from "../general/data.js";
import { FreeEnergySurface } from "../general/free-energy.js";
import { describePoint, Mesh } from "../general/mesh.js";
import { GeneralTable } from "../general/table.js";
import { stableIsotherm, WIDTH } from "./coexistence.js";
import { Electrons } from "./electrons.js";
import { FIRST_POINT, Nuclei, type Point } from "./nuclei.js";
import { coldNucleons, type HotNucleons, hotNucleons, type Interaction } from "./nucleons.js";
import { type Baryons, Vapour } from "./vapour.js";

/** Raised whenever the values change, so that no cache of older ones is used. */
const REVISION = 2;
const PER_DENSITY = GRAM_PER_CM3 / ATOMIC_MASS_UNIT;

/** The numbers of nodes in the temperature, the density and the charge fraction. */
type HotNodes = readonly [number, number, number];
const USUAL_NODES: HotNodes = [98, 251, 31];

/** A part of the baryons in nuclei, or of the volume in bubbles, below which they are not followed. */
const TRACE = 1e-13;

/** Visits the nuclei at each point of a path, for as long as they exist. `visit` says whether to go on. */
function march(nuclei: Nuclei, start: Point, path: readonly Point[], visit: (step: number) => boolean): void {
  let from = start;
  let solution = nuclei.solution;
  const past: Float64Array[] = [];
  for (const [step, to] of path.entries()) {
    const [a, b, c] = past;
    const guess = c && a.map((value, k) => 3 * (value - b[k]) + c[k]);
    if (!(guess && nuclei.solve(to, guess)) && !nuclei.follow(from, solution, to)) return;
    from = to;
    solution = nuclei.solution;
    past.unshift(solution);
    if (!visit(step)) return;
  }
}

/** The same along an axis of the table, both ways from a solution. */
function marchBothWays(
  nuclei: Nuclei,
  start: Point,
  axis: 0 | 1,
  nodes: Float64Array,
  visit: (place: number, point: Point) => boolean,
): void {
  const solution = nuclei.solution;
  const places = [...nodes.keys()];
  const split = indexBelow(nodes, start[axis]) + 1;
  for (const way of [places.slice(split), places.slice(0, split).reverse()]) {
    const path = way.map(
      (place): Point => [axis === 0 ? nodes[place] : start[0], axis === 1 ? nodes[place] : start[1], start[2]],
    );
    nuclei.solve(start, solution);
    march(nuclei, start, path, (step) => visit(way[step], path[step]));
  }
}

/** The baryons at one charge fraction, with the density running fastest: with nuclei, and without. A phase is NaN where it does not exist. */
function baryonSheets(create: () => HotNucleons, mesh: Mesh, Y: number): Float64Array[] {
  const [Ts, ns] = mesh.axes.map(({ values }) => values);
  const [clustered, uniform] = [0, 1].map(() => new Float64Array(WIDTH * Ts.length * ns.length).fill(Number.NaN));
  const store = (sheet: Float64Array, t: number, i: number, baryons: Baryons): void => {
    const at = WIDTH * (t * ns.length + i);
    const n = ns[i];
    const baryon = baryons.neutronPotential - NEUTRON_MASS;
    const charge = baryons.protonPotential - baryons.neutronPotential;
    sheet[at + Q.pressure] = baryons.pressure / n;
    sheet[at + Q.entropy] = baryons.entropyDensity / n;
    sheet[at + Q.baryon] = baryon;
    sheet[at + Q.charge] = charge;
    sheet[at + Q.free] = baryon + Y * charge - baryons.pressure / n;
    const { neutrons, protons, alphas, bound, massNumber } = baryons;
    sheet.set(
      [neutrons / n, protons / n, alphas / n, bound / (n * massNumber) || 0, massNumber, baryons.charge],
      at + STORED,
    );
  };
  const nuclei = new Nuclei(create);
  // With few protons, nuclei dissolve at a lower density.
  const start: Point = [1, Math.min(FIRST_POINT[1], 0.01 + 0.2 * Y), Y];
  if (!(nuclei.solve(FIRST_POINT) && nuclei.follow(FIRST_POINT, nuclei.solution, start, 10)))
    throw new InputError(`${mesh.name} forms no nuclei at ${describePoint(...start)}. Change its parameters less.`);
  marchBothWays(nuclei, start, 0, Ts, (t, point) => {
    const solution = nuclei.solution;
    marchBothWays(nuclei, point, 1, ns, (i) => {
      store(clustered, t, i, nuclei);
      return nuclei.bound > TRACE * ns[i] && nuclei.solution[4] < -Math.log(TRACE);
    });
    return nuclei.solve(point, solution);
  });
  const vapour = new Vapour(create());
  for (const [t, T] of Ts.entries())
    for (const [i, n] of ns.entries()) if (vapour.settle(T, n, Y)) store(uniform, t, i, vapour);
  return [clustered, uniform];
}

/** Adds electrons, positrons and photons to some sheets. */
function addElectrons(sheets: readonly Float64Array[], mesh: Mesh, Y: number): void {
  const [Ts, ns] = mesh.axes.map(({ values }) => values);
  const electrons = new Electrons();
  for (let at = 0, node = 0; at < sheets[0].length; at += WIDTH, node++) {
    const n = ns[node % ns.length];
    const { potential, pressure, entropyDensity } = electrons.moveTo(Ts[Math.floor(node / ns.length)], n * Y);
    for (const sheet of sheets) {
      sheet[at + Q.pressure] += pressure / n;
      sheet[at + Q.entropy] += entropyDensity / n;
      sheet[at + Q.lepton] = sheet[at + Q.charge] + potential;
      sheet[at + Q.free] += Y * potential - pressure / n;
    }
  }
}

/** The stable matter at one charge fraction, in the quantities of CompOSE. */
function wholeSheet(create: () => HotNucleons, mesh: Mesh, Y: number): Float64Array {
  const [Ts, ns] = mesh.axes.map(({ values }) => values);
  const phases = baryonSheets(create, mesh, Y);
  addElectrons(phases, mesh, Y);
  const logs = ns.map(Math.log);
  const row = WIDTH * ns.length;
  const sheet = concatenate(
    Array.from(Ts, (_, t) => {
      const [clustered, uniform] = phases.map((phase) => phase.subarray(t * row, (t + 1) * row));
      return stableIsotherm(logs, Y, clustered, uniform);
    }),
  );
  for (let at = 0, node = 0; at < sheet.length; at += WIDTH, node++) {
    const T = Ts[Math.floor(node / ns.length)];
    if (Number.isNaN(sheet[at + Q.free]))
      throw new InputError(
        `${mesh.name} has no hot matter at ${describePoint(T, ns[node % ns.length], Y)}, where its effective mass is not positive. Choose another model.`,
      );
    sheet[at + Q.internal] = sheet[at + Q.free] + T * sheet[at + Q.entropy];
    for (let k = Q.baryon; k < STORED; k++) sheet[at + k] /= NEUTRON_MASS;
  }
  return sheet;
}

function assemble(mesh: Mesh, protonMass: number, sheets: Iterable<Chunk>): TableData {
  const thermo = new Float64Array(STORED * mesh.size);
  const species = Array.from({ length: NUCLEAR_SPECIES }, () => new Float64Array(mesh.size));
  const fractions = mesh.axes[2].values.length;
  let first = 0;
  for (const chunk of sheets) {
    const sheet = chunk.sheet as Float64Array;
    for (let at = 0, node = first++; at < sheet.length; at += WIDTH, node += fractions) {
      for (let k = 0; k < STORED; k++) thermo[STORED * node + k] = sheet[at + k];
      for (let k = 0; k < NUCLEAR_SPECIES; k++) species[k][node] = sheet[at + STORED + k];
    }
  }
  return {
    format: "model",
    mesh,
    neutronMass: NEUTRON_MASS,
    protonMass,
    hasLeptons: true,
    thermo,
    surface: new FreeEnergySurface(mesh, thermo, NEUTRON_MASS),
    rows: mesh.size,
    additional: { indices: [], columns: new Map() },
    composition: nuclearComposition(species),
    repairs: [],
  };
}

/** A chunk for each charge fraction. Its `variant` names all that the values depend on. */
export function planHotTable(name: string, interaction: Interaction, nodes = USUAL_NODES): Computation<TableData> {
  const mesh = new Mesh(
    name,
    geometricGrid(0.05, 150, nodes[0]),
    geometricGrid(1e3 * PER_DENSITY, 3e15 * PER_DENSITY, nodes[1]),
    evenGrid(0.01, 0.61, nodes[2]),
  );
  const create = (): HotNucleons => hotNucleons(interaction);
  return {
    items: nodes[2],
    chunkSize: 1,
    variant: JSON.stringify([REVISION, nodes, interaction]),
    compute: (first) => ({ sheet: wholeSheet(create, mesh, mesh.axes[2].values[first]) }),
    finish: (sheets) => assemble(mesh, coldNucleons(interaction).masses[1], sheets()),
  };
}

export function interactionOf(name: string, model: Eos): Interaction {
  const { microphysics } = model;
  if (microphysics.interaction) return microphysics.interaction;
  throw new InputError(
    `${name} is cold matter. Only a mean-field or Skyrme model of nucleons under its own crust has a temperature, such as sfho, dd2 or sly4. Choose one, or a table of CompOSE or stellarcollapse.org.`,
  );
}

/**
 * The matter of a mean-field or Skyrme model from 1e3 to 3e15 g/cm³, 0.05 to 150 MeV and Yₑ = 0.01 to 0.61, with nuclei,
 * electrons, positrons and photons. It takes up to half a minute; `readGeneralTable` uses all cores and a cache.
 */
export function hotTable(model: Eos, options: RunOptions & { readonly nodes?: HotNodes } = {}): GeneralTable {
  const plan = planHotTable(model.name, interactionOf(model.name, model), options.nodes);
  return new GeneralTable(computeNow(plan, options));
}
