/**
 * A flow in two or three dimensions. It is also the spherical flow of its means over angles, which holds the spherical part
 * of its metric, its accounts and its excision surface.
 */
import type { Threads } from "../../../core/batch.js";
import { distribute } from "../../../numerics/allocation.js";
import type { Loop } from "../../../numerics/compiler/index.js";
import { maxAbs } from "../../../numerics/dense.js";
import type { Angles } from "../../../numerics/finite-volume/harmonics.js";
import { HEUN, stageLoops } from "../../../numerics/runge-kutta.js";
import type { Steps } from "../../../numerics/simulation.js";
import { sumAll } from "../../../numerics/weights.js";
import { GHOSTS, MARKS } from "../cells.js";
import { type Coupling, Flow, NO_METRIC, type Setup } from "../flow.js";
import type { Closure } from "../matter/matter.js";
import { STRESS } from "../metric.js";
import { Recovery } from "../recovery.js";
import { SpatialFluxes } from "./fluxes.js";
import { Gravity } from "./gravity.js";
import { CONSERVED, Grid, type Ray, SPINS } from "./grid.js";
import { findHorizon, type Horizon } from "./horizon.js";
import { type Block, level, mergeCells } from "./merging.js";
import { Waves } from "./waves.js";

export interface SpatialSetup extends Setup {
  readonly angles: Angles;
  /** Without gravity, for tests. */
  readonly isFlat?: boolean;
  /** If neutrinos are transported: the density above which they are trapped, and the doubles that they need. */
  readonly radiation?: { readonly trapped: number; readonly room: number } | undefined;
  readonly threads?: Threads | undefined;
}

/** The steps between two solutions for what is not spherical in the metric. Fewer where the lapse is below `COLLAPSED`. */
const INTERVALS = { usual: 8, collapsing: 3 };
const COLLAPSED = 0.4;

/** The recovery sets `momentum` from 1 to 0 where the atmosphere is held at rest. It then needs the size of the momentum there. */
const STILL = `
  stilled = Sφ * (1 - momentum); S = S * momentum; Sθ = Sθ * momentum; Sφ = Sφ * momentum
  momentum = sqrt(S^2 + (Sθ / centroid)^2 + (Sφ / arm)^2)`;
const PSI = "psi = sphere.psi * (1 + δψ); psi6 = psi^6";
const COMPONENTS = `
  scale = momentum > 0 ? u / momentum : 0; ur = scale * S; uθ = scale * Sθ / centroid; uφ = scale * Sφ / arm; ${STRESS}`;

/** What the recovery tells of the atmosphere in each cell. */
const OF_ATMOSPHERE = ["added", "addedElectrons", "hasMatter"] as const;

/** The fields that both the grid and the spherical flow have. */
type Shared = keyof Grid["fields"] & keyof Flow["cells"]["fields"];

export class SpatialFlow extends Flow {
  readonly grid: Grid;
  readonly gridClosure: Closure;
  readonly gridFluxes: SpatialFluxes;
  readonly gravity: Gravity;
  readonly waves: Waves;
  readonly blocks: readonly Block[];
  readonly #isFlat: boolean;
  readonly #recovery: Recovery;
  readonly #offsets: Int32Array;
  readonly #stages: readonly Loop[];
  readonly #dt: Float64Array;
  /** For each ray, whether its recovery failed. */
  readonly #hasFailed: Float64Array;
  /** The cell up to which the atmosphere is filled, and ψ is set. */
  readonly #filled: Float64Array;
  /** The mean of the angular momentum that the atmosphere took. */
  readonly #stilled: Float64Array;
  readonly #averages: Readonly<Record<"sources" | "stress" | "psi" | "tau" | "records", () => void>>;
  #rows: { readonly first: number; readonly all: Float64Array[] } | undefined;
  readonly #tasks: { readonly stages: readonly (() => void)[] } & Readonly<Record<"floor" | "recover", () => void>>;

  constructor(setup: SpatialSetup) {
    super({ ...setup, isMean: true });
    const {
      angles,
      matter,
      atmosphere,
      hasElectrons = false,
      isCore = false,
      isFlat = false,
      radiation,
      threads,
    } = setup;
    const grid = new Grid(this.cells, angles, (radiation?.room ?? 0) + 1e5, threads);
    const { work, length, fields, rays, state } = grid;
    const own = work.arrays(length, "momentum", "stilled");
    this.grid = grid;
    this.#isFlat = isFlat;
    this.#hasFailed = work.array(rays.length);
    this.#filled = work.array(1);
    this.#stilled = new Float64Array(this.cells.length);
    this.#offsets = Int32Array.from(rays, ({ offset }) => offset);
    this.#dt = work.array(1);
    this.blocks = mergeCells(grid);
    this.gridClosure = matter.closureOn(grid);
    this.#recovery = new Recovery(
      { work, length, fields: { ...fields, S: own.momentum } },
      this.gridClosure,
      atmosphere,
      matter.hasComposition,
    );
    this.gridFluxes = new SpatialFluxes(grid, { hasElectrons, isCore }, radiation?.trapped);
    this.gravity = new Gravity(grid, this, this.#dt);
    this.waves = new Waves(grid);
    this.#stages = stageLoops(work, { state: state.evolved, rate: state.rate, dt: this.#dt }, HEUN, 1e-100);
    const [still, setPsi, components] = [STILL, PSI, COMPONENTS].map((formulas) => grid.loop(formulas, own));
    this.#tasks = {
      stages: this.#stages.map((stage, k) =>
        grid.task((ray, index) => {
          for (let at = ray.offset; at < CONSERVED.length * length; at += length)
            stage(at + grid.first, at + grid.reach);
          if (k === 0) this.gravity.drift(ray, index);
        }),
      ),
      floor: grid.task((ray) => {
        const filled = this.#filled[0] | 0;
        own.momentum.fill(1, ray.offset + grid.first, ray.offset + filled);
        this.#recovery.fillAtmosphere(ray.offset + grid.first, ray.offset + filled);
        still(ray, filled);
      }),
      recover: grid.task((ray, index) => {
        setPsi(ray, this.#filled[0] | 0);
        this.#hasFailed[index] = Number(this.#recover(ray) !== undefined);
        components(ray, grid.reach);
        this.gridFluxes.fillGhosts(ray, index);
      }),
    };
    const withMeans = (...names: readonly Shared[]): [Float64Array, Float64Array][] =>
      names.map((name) => [fields[name], this.cells.fields[name]]);
    this.#averages = {
      sources: grid.averager([
        ...withMeans("D", "S", "tau", ...(radiation ? (["radiationEnergy", "radiationMomentum"] as const) : [])),
        ...OF_ATMOSPHERE.map((name) => [this.#recovery[name], this.recovery[name]] as const),
        [own.stilled, this.#stilled],
      ]),
      stress: grid.averager([[fields.stress, this.gravity.meanStress]]),
      psi: grid.averager(withMeans("psi")),
      tau: grid.averager(withMeans("tau")),
      records: grid.averager(withMeans("rho", "K", "DY")),
    };
  }

  #recover(ray: Ray): string | undefined {
    const { first, reach } = this.grid;
    return this.#recovery.recover(ray.offset + first, ray.offset + reach, ray.offset);
  }

  #onRay({ theta, phi }: Ray, fault: string): string {
    const degrees = (angle: number): string => `${Math.round((180 * angle) / Math.PI)}°`;
    return `at θ = ${degrees(theta)}${this.grid.angles.azimuthal > 1 ? ` and φ = ${degrees(phi)}` : ""}, ${fault}`;
  }

  /** A cell of a ray with its values, and what is wrong with it. */
  describe(ray: Ray, cell: number, reason: string): string {
    return this.#onRay(ray, this.#recovery.describe(ray.offset + cell, reason, ray.offset));
  }

  /** What a checkpoint holds of the grid, beside its totals and marks. */
  get #kept(): Float64Array[] {
    const { grid } = this;
    if (this.#rows?.first !== grid.first) {
      const kept = Object.entries(grid.state.fields).flatMap(([name, values]) => (name.endsWith("_t") ? [] : [values]));
      this.#rows = { first: grid.first, all: grid.rowsOf(...kept) };
    }
    return this.#rows.all;
  }

  get #numbers(): Float64Array[] {
    const { totals, marks } = this.grid.state;
    return [this.cells.state, totals, marks, this.waves.state, this.metric.energySurplus, this.gravity.stressSurplus];
  }

  override get saved(): Float64Array[] {
    return [...this.#numbers, ...this.#kept];
  }

  override restore(state: Float64Array): number {
    const ofNumbers = distribute(state, this.#numbers);
    this.grid.first = this.cells.first;
    const ofCells = distribute(state.subarray(ofNumbers), this.#kept);
    this.gravity.restoreGhosts();
    return ofNumbers + ofCells;
  }

  /** Sets a field of the spherical flow to the mean of the grid's. `records` are the density, the entropy and the electrons. */
  average(name: "psi" | "tau" | "records"): void {
    this.#averages[name]();
  }

  #merge(): void {
    const { fields, first, reach } = this.grid;
    for (const name of CONSERVED) {
      const [values, arm] = [fields[name], name === "Sφ" ? fields.arm : undefined];
      for (const block of this.blocks)
        if (block.radial >= first && block.radial < reach) level(block, values, this.#offsets, arm);
    }
  }

  protected override solve(isWithinStep: boolean): string | undefined {
    const { cells, grid, gravity, metric, gridFluxes, recovery } = this;
    const { first, end, isExcised, marks, fields: means } = cells;
    const filled = isWithinStep ? cells.reach : end;
    grid.first = first;
    grid.reach = cells.reach;
    this.#merge();
    this.#recovery.configure(marks[MARKS.isQuiet] > 0, isExcised);
    this.#filled[0] = filled;
    this.#tasks.floor();
    this.#averages.sources();
    this.countAtmosphere(filled);
    grid.state.totals[SPINS.lostSpin] += cells.integral(this.#stilled, filled);
    if (!isWithinStep) this.followMatter(recovery.hasMatter);
    grid.reach = cells.reach;
    if (!this.#isFlat && !metric.solveSpace()) return NO_METRIC;
    gravity.sharePsi();
    this.#tasks.recover();
    const failed = grid.rays[this.#hasFailed.indexOf(1)];
    if (failed) return this.#onRay(failed, this.#recover(failed) ?? "a state is outside the matter");
    this.#averages.stress();
    for (let i = first; i < end; i++) metric.stress[i] = gravity.meanStress[i] + gravity.stressSurplus[i];
    if (!this.#isFlat) metric.solveTime();
    gravity.shareMetric();
    gridFluxes.apply(isWithinStep);

    const passing = gridFluxes.law.sweeps[0].faces;
    const { faces } = this.fluxes;
    for (const name of ["FD", "FS", "Ftau", "FDY"] as const)
      for (const i of [first, cells.reach]) faces[name][i] = grid.sumAt(passing[name], i);
    grid.state.totalRates[SPINS.holeSpin] = -4 * Math.PI * grid.sumAt(passing.FSφ, first);
    grid.state.totalRates[SPINS.lostSpin] = 4 * Math.PI * grid.sumAt(passing.FSφ, cells.reach);
    means.rho[first] = this.#isFlat ? 0 : grid.sumAt(grid.fields.rho, first) / grid.rays.length;
    return undefined;
  }

  protected override pace(): number {
    return maxAbs(this.gridFluxes.paces);
  }

  protected override takeStage(stage: number, dt: number): void {
    const { rate } = this.grid.state;
    super.takeStage(stage, dt);
    this.#dt[0] = dt;
    this.#tasks.stages[stage]();
    this.#stages[stage](CONSERVED.length * this.grid.length, rate.length);
  }

  protected override endStep(): void {
    const { first, isExcised, fields, marks } = this.cells;
    const interval = !isExcised && fields.lapseFace[first] < COLLAPSED ? INTERVALS.collapsing : INTERVALS.usual;
    if (marks[MARKS.steps] % interval > 0) return;
    this.solveGravity();
    if (isExcised) this.waves.strains.fill(0);
    else this.waves.observe(this.time);
  }

  solveGravity(): void {
    if (!this.#isFlat) this.gravity.solve();
  }

  override *stepsTo(until: number, coupling?: Coupling): Steps<string | undefined> {
    const fault = yield* super.stepsTo(until, coupling);
    this.average("records");
    return fault;
  }

  override excise(part: number): boolean {
    const { grid } = this;
    if (!super.excise(part)) return false;
    for (const ray of grid.rays)
      grid.state.totals[SPINS.holeSpin] += grid.integral(grid.fields.Sφ, ray, this.cells.first);
    grid.first = this.cells.first;
    return true;
  }

  /** The hole, if the mean of the metric has trapped spheres. */
  horizon(): Horizon | undefined {
    const trapped = this.trappedFace();
    return trapped > 0 ? findHorizon(this.grid, this.gravity.harmonics, this.cells.fields.face[trapped]) : undefined;
  }

  /** The mass of a spinning hole is partly outside any sphere around it, so its account ends at the excision. */
  override massError(): number {
    const { isExcised, marks } = this.cells;
    return isExcised && this.grid.state.totals[SPINS.holeSpin] !== 0 ? marks[MARKS.massError] : super.massError();
  }

  /** All that there was at the start. */
  angularMomentum(): number {
    const { grid } = this;
    return sumAll(grid.rays.map((ray) => grid.integral(grid.fields.Sφ, ray))) + sumAll(grid.state.totals);
  }

  override continuedMass(): number {
    const { grid, gridClosure } = this;
    const { D, perVolume } = grid.fields;
    const outside = Math.max(grid.first, this.trappedFace(), GHOSTS);
    let mass = 0;
    for (const { offset } of grid.rays)
      for (let i = offset + outside; i < offset + grid.end; i++)
        if (gridClosure.isContinuedAt(i)) mass += D[i] / perVolume[i];
    return 4 * Math.PI * mass;
  }
}
