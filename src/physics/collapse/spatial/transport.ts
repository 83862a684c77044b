/**
 * Transport ray by ray. Neutrinos move along each ray as in a spherical flow. Where they are trapped, the matter also carries
 * them from ray to ray, and feels their pressure across the rays.
 */
import { GRAM_PER_CM3, PER_KM2 } from "../../../core/units.js";
import { maxAbs } from "../../../numerics/dense.js";
import { sumAll } from "../../../numerics/weights.js";
import { GHOSTS } from "../cells.js";
import type { Setup } from "../flow.js";
import { type Emission, type Radiation, Transport } from "../neutrinos/transport.js";
import { SPECIES } from "../neutrinos/weak.js";
import type { SpatialFlow } from "./flow.js";
import type { Ray } from "./grid.js";
import { level } from "./merging.js";
import { Rays } from "./rays.js";

export const TRAPPED = (1e12 * GRAM_PER_CM3) / PER_KM2;

/** The doubles that the neutrinos of a ray with so many cells need: two moments and three opacities of each group, and a few more. */
export function rayRoom(length: number, groups: number): number {
  return (5 * SPECIES.length * groups + 16) * length;
}

export class RayTransport implements Radiation {
  readonly #flow: SpatialFlow;
  readonly #rays: Rays;
  readonly #transport: Transport;
  /** For each ray, the `parts` of the transport. */
  readonly #stores: readonly (readonly Float64Array[])[];
  /** All of them, where the state of each ray begins in that, and where the number of each group begins in a state. */
  readonly #whole: Float64Array;
  readonly #offsets: Int32Array;
  readonly #numbers: readonly number[];
  /** Of the baryons at the start of a step, for each direction. */
  readonly #firstFluxes: readonly Float64Array[];
  readonly #results: Readonly<Record<"pace" | "luminosity" | "failedCell", Float64Array>>;
  readonly #dt: Float64Array;
  readonly #peak = new Float64Array(1);
  readonly #tasks: Readonly<Record<"along" | "across", () => void>>;

  constructor(flow: SpatialFlow, setup: Setup, groups: number) {
    const { grid, gridFluxes } = flow;
    const { work, rays } = grid;
    this.#flow = flow;
    this.#rays = new Rays(flow, setup);
    const transport = new Transport(this.#rays.sphere, groups);
    const sizes = transport.parts.map(({ length }) => length);
    this.#transport = transport;
    this.#whole = work.array(rays.length * sumAll(sizes));
    this.#offsets = Int32Array.from(rays, (_, index) => index * sumAll(sizes));
    this.#stores = Array.from(this.#offsets, (offset) =>
      sizes.map((size, k) => this.#whole.subarray(offset + sumAll(sizes.slice(0, k))).subarray(0, size)),
    );
    this.#numbers = transport.moments.groups.map(
      ({ N }) => (N.byteOffset - transport.parts[0].byteOffset) / N.BYTES_PER_ELEMENT,
    );
    this.#firstFluxes = gridFluxes.law.sweeps.map(() => work.array(grid.length));
    this.#results = work.arrays(rays.length, "pace", "luminosity", "failedCell");
    this.#dt = work.array(1);
    this.#tasks = {
      along: this.#rays.task((ray, index) => this.#stepRay(ray, index)),
      across: grid.team.task(grid.end - GHOSTS, (k) => this.#carry(GHOSTS + k)),
    };
  }

  /** Gives every ray the empty groups that a transport begins with. */
  fill(): void {
    for (const [state] of this.#stores) state.set(this.#transport.parts[0]);
  }

  #load(index: number): void {
    for (const [k, part] of this.#transport.parts.entries()) part.set(this.#stores[index][k]);
  }

  #stepRay({ offset, share }: Ray, index: number): void {
    const { grid, gridFluxes } = this.#flow;
    const { first, end } = grid;
    const { cells, fluxes } = this.#rays.sphere;
    const transport = this.#transport;
    const giveFlux = (flux: Float64Array): void => {
      for (let i = first; i <= end; i++) fluxes.faces.FD[i] = flux[offset + i] / share;
    };
    this.#load(index);
    giveFlux(this.#firstFluxes[0]);
    transport.prepare();
    giveFlux(gridFluxes.law.sweeps[0].faces.FD);
    const kept = transport.parts.slice(0, transport.isDue ? 3 : 2);
    this.#results.failedCell[index] = transport.exchange(this.#dt[0]);
    for (const [k, part] of kept.entries()) this.#stores[index][k].set(part);
    this.#results.pace[index] = transport.prepare();
    this.#results.luminosity[index] = transport.luminosity;
    for (const name of ["radiationEnergy", "radiationMomentum"] as const)
      grid.fields[name].set(cells.active(cells.fields[name]), offset + first);
    grid.repeat(index, [grid.fields.radiationEnergy]);
  }

  /** Moves the trapped neutrinos of one shell with the baryons that crossed between its rays, from the upwind side. */
  #carry(i: number): void {
    const { grid, gridFluxes } = this.#flow;
    const { rays, angles } = grid;
    const { D, rho, perVolume } = grid.fields;
    const whole = this.#whole;
    if (i < grid.first) return;
    for (let d = 1; d < this.#firstFluxes.length; d++)
      for (let index = 0; index < rays.length; index++) {
        const before = d === 1 ? index - 1 : (index + rays.length - angles.polar) % rays.length;
        const above = rays[index].offset + i;
        if ((d === 1 && rays[index].polar === 0) || rho[above] < TRAPPED) continue;
        const below = rays[before].offset + i;
        const mass = 0.5 * this.#dt[0] * (this.#firstFluxes[d][above] + gridFluxes.law.sweeps[d].faces.FD[above]);
        const part = mass / D[mass > 0 ? below : above];
        const [from, to] = [this.#offsets[before] + i, this.#offsets[index] + i];
        for (const number of this.#numbers) {
          const moved = part * whole[(mass > 0 ? from : to) + number];
          whole[from + number] -= moved * perVolume[below];
          whole[to + number] += moved * perVolume[above];
        }
      }
    for (const block of this.#flow.blocks)
      if (block.radial === i) for (const number of this.#numbers) level(block, whole.subarray(number), this.#offsets);
  }

  prepare(): number {
    for (const [d, { faces }] of this.#flow.gridFluxes.law.sweeps.entries()) this.#firstFluxes[d].set(faces.FD);
    return maxAbs(this.#results.pace);
  }

  step(dt: number): string | undefined {
    const { rays } = this.#flow.grid;
    const { luminosity, failedCell } = this.#results;
    this.#dt[0] = dt;
    this.#tasks.across();
    this.#tasks.along();
    this.#peak[0] = Math.max(this.#peak[0], sumAll(rays.map(({ share }, index) => share * luminosity[index])));
    const failed = failedCell.findIndex((cell) => cell > 0);
    return failed < 0 ? undefined : this.#flow.describe(rays[failed], failedCell[failed], Transport.FAILURE);
  }

  get peakLuminosity(): number {
    return this.#peak[0];
  }

  get saved(): Float64Array[] {
    return [this.#peak, this.#results.pace, ...this.#stores.flatMap((parts) => parts.slice(0, 2))];
  }

  begin(): void {
    const { grid } = this.#flow;
    for (const [index, [, marks]] of this.#stores.entries()) {
      Transport.makeDue(marks);
      grid.repeat(index, [grid.fields.radiationEnergy]);
    }
  }

  /** The mean over the rays. */
  emission(): Emission {
    const { rays } = this.#flow.grid;
    const all = rays.map((ray, index) => {
      this.#rays.enter(ray);
      this.#load(index);
      return this.#transport.emission();
    });
    const mean = (of: (emission: Emission) => ArrayLike<number>): Float64Array =>
      Float64Array.from(of(all[0]), (_, k) =>
        sumAll(all.map((emission, index) => rays[index].share * of(emission)[k])),
      );
    return {
      energies: mean(({ energies }) => energies),
      spectra: SPECIES.map((_, s) => mean(({ spectra }) => spectra[s])),
      luminosities: Array.from(mean(({ luminosities }) => luminosities)),
      rates: Array.from(mean(({ rates }) => rates)),
    };
  }

  leptonsAt(i: number): number {
    const { groups } = this.#transport.moments;
    let sum = 0;
    for (const [index, { share }] of this.#flow.grid.rays.entries())
      for (const [k, number] of this.#numbers.entries())
        sum += share * groups[k].leptons * this.#whole[this.#offsets[index] + number + i];
    return sum;
  }
}
