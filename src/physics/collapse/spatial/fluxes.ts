/** The spherical grid as the mesh of a fluid, and the fluxes through it on all threads. */
import { define, load, parsePass } from "../../../numerics/compiler/index.js";
import { ConservationLaw, largestOf } from "../../../numerics/finite-volume/conservation-law.js";
import { GHOSTS } from "../cells.js";
import { type Axis, type FluxOptions, fillRadialGhosts, fluidSystem, freeFall, MODERATE } from "../fluxes.js";
import { CONSERVED, type Grid, type Ray, type RayLoop } from "./grid.js";

/** The step is bounded by the sum of the directions, which may be so much longer than that of the radius alone. */
const COMBINED = 1.6;

/** The whole metric of a ray, from its spherical part and the departures from that. */
const METRIC = `
  lapse = sphere.lapse * (1 + δα); bend = sphere.bend
  psiFace = sphere.psiFace * (1 + (δψ + δψ[-1]) / 2); lapseFace = sphere.lapseFace * (1 + (δα + δα[-1]) / 2)
  shiftFace = sphere.shiftFace + (face > 0 ? (βr + βr[-1]) / 2 : 0)
  psiSlope = sphere.psiSlope * (1 + δψ) + sphere.psi * dψ.r; lapseSlope = sphere.lapseSlope * (1 + δα) + sphere.lapse * dα.r`;
/** On a face across θ or φ. `scale` is the length of a radian there. */
const LATERAL_FACE = `
  psi = sphere.psi * (1 + (δψ + δψ[-one]) / 2); lapse = sphere.lapse * (1 + (δα + δα[-one]) / 2)
  shift = scale * (β + β[-one]) / 2`;
/** Trapped neutrinos add their pressure, which the transport along rays leaves out. */
const LATERAL_SLOPES = "psi = sphere.psi * dψ; lapse = sphere.lapse * dα; radiation = rho > trapped ? dE / 3 : 0";
const PACE = `
  radial = max(speed, speed[1]) * perWidth
  pace = max(radial, (radial + polarSpeed * perWidth1 + azimuthalSpeed * perWidth2) / COMBINED)`;

/** If neutrinos are transported, `trapped` is the density above which they are trapped. */
function axesOf(grid: Grid, trapped: number | undefined): Axis[] {
  const { fields: f, names, strides } = grid;
  const [dψ, dα, dE, dβr, dβθ, dβφ] = [f.δψ, f.δα, f.radiationEnergy, f.βr, f.βθ, f.βφ].map((each) =>
    grid.gradient(each),
  );
  const { βr } = define("βr = (shiftFace[1] - shiftFace) * perWidth", names);
  const radial = {
    stride: 1,
    face: {
      area: f.area0,
      radius: names.face,
      distance: f.arm0,
      psi: f.psiFace,
      lapse: f.lapseFace,
      shift: f.shiftFace,
    },
    slopes: { lapse: load(f.lapseSlope), psi: load(f.psiSlope), βr, βθ: dβθ.r, βφ: dβφ.r },
  };
  const angles = [
    { x: "θ", area: f.area1, distance: f.arm1, scale: names.centroid, β: f.βθ },
    { x: "φ", area: f.area2, distance: f.arm, scale: f.arm, β: f.βφ },
  ];
  const lateral = strides.map((stride, k) => {
    const { x, area, distance, scale, β } = angles[k];
    const along = { dψ: dψ[x], dα: dα[x], dE: trapped ? dE[x] : 0, trapped: trapped ?? 0 };
    return {
      stride,
      face: { area, radius: names.centroid, distance, ...define(LATERAL_FACE, { ...names, one: stride, scale, β }) },
      slopes: { ...define(LATERAL_SLOPES, { ...names, ...along }), βr: dβr[x], βθ: dβθ[x], βφ: dβφ[x] },
    };
  });
  return [radial, ...lateral];
}

export class SpatialFluxes {
  readonly law: ConservationLaw;
  /** For each ray, its fastest wave, in cells for each unit of time. */
  readonly paces: Float64Array;
  readonly #grid: Grid;
  readonly #isWithinStep: Float64Array;
  readonly #divide: RayLoop;
  readonly #copied: readonly Float64Array[];
  readonly #homology: readonly Float64Array[];
  readonly #tasks: readonly (() => void)[];

  constructor(grid: Grid, options: FluxOptions, trapped: number | undefined) {
    const { work, length, fields, strides, rays, team } = grid;
    const homology = work.arrays(length, "homologyR", "homologyθ", "homologyφ");
    const mesh = { conserved: CONSERVED, fields, homology, cell: grid.names, axes: axesOf(grid, trapped) };
    const law = new ConservationLaw(work, fluidSystem(mesh, options), fields);
    this.law = law;
    this.paces = work.array(rays.length);
    this.#grid = grid;
    this.#isWithinStep = work.array(1);
    this.#homology = Object.values(homology);
    this.#copied = [fields.rho, fields.p, fields.e, fields.Y, fields.K, fields.sound, ...this.#homology];
    this.#divide = grid.loop("homologyR = ur / centroid; homologyθ = uθ / centroid; homologyφ = uφ / arm", homology);
    const metric = parsePass(METRIC, { ...grid.names, dψ: grid.gradient(fields.δψ), dα: grid.gradient(fields.δα) });
    const pace = work.array(length);
    const [speed, polarSpeed, azimuthalSpeed = 0] = law.sweeps.map(({ faces }) => faces.speed);
    const paces = parsePass(PACE, { ...grid.names, pace, speed, polarSpeed, azimuthalSpeed, COMBINED });
    const [radial, ...lateral] = law.sweeps;
    const findMetric = work.kernel([{ ...metric, to: 1 }]);
    const sweepRadius = work.kernel(radial.passes, MODERATE);
    const findRates = work.kernel([{ stores: [...law.rates.stores, ...paces.stores] }], MODERATE);
    const sweeps = lateral.map(({ reconstruction, fluxes }) => ({
      reconstruct: work.kernel([reconstruction]),
      findFluxes: work.kernel([fluxes], MODERATE),
    }));

    const { polar, azimuthal } = grid.angles;
    /** The rays of a sweep's faces and reconstructions: a ray itself, and beside the first and the last also a ghost. */
    const beside = (index: number, k: number, isBelow: boolean): number[] => {
      const place = k === 0 ? index % polar : Math.floor(index / polar);
      return [0, ...(isBelow && place === 0 ? [-1] : []), ...(place === [polar, azimuthal][k] - 1 ? [1] : [])].map(
        (step) => rays[index].offset + step * strides[k],
      );
    };
    const [cellRays, faceRays] = [true, false].map((isBelow) =>
      rays.map((_, index) => sweeps.map((_sweep, k) => beside(index, k, isBelow))),
    );
    this.#tasks = [
      grid.task((ray, index) => {
        const { first, reach } = grid;
        findMetric(ray.offset + first, ray.offset + (this.#isWithinStep[0] > 0 ? reach : grid.end));
        sweepRadius(ray.offset + first, ray.offset + reach);
        for (let k = 0; k < sweeps.length; k++)
          for (const offset of cellRays[index][k]) sweeps[k].reconstruct(offset + first, offset + reach);
      }),
      team.task(rays.length, (index) => {
        for (let k = 0; k < sweeps.length; k++)
          for (const offset of faceRays[index][k]) {
            grid.enter(offset);
            sweeps[k].findFluxes(offset + grid.first, offset + grid.reach);
          }
      }),
      grid.task((ray, index) => {
        const [first, end] = [ray.offset + grid.first, ray.offset + grid.reach];
        findRates(first, end);
        if (this.#isWithinStep[0] === 0) this.paces[index] = largestOf(pace, first, end);
      }),
    ];
  }

  /** Gives the ghost cells of a ray, and the ghost rays that repeat it, its primitive fields. */
  fillGhosts(ray: Ray, index: number): void {
    const grid = this.#grid;
    const { ur, r } = grid.fields;
    const [homology] = this.#homology;
    const first = ray.offset + grid.first;
    this.#divide(ray, grid.reach);
    fillRadialGhosts(this.#copied, first, ray.offset + grid.end, grid.first === GHOSTS);
    if (grid.first > GHOSTS)
      for (let i = first - GHOSTS; i < first; i++) homology[i] = freeFall(ur, r, first, i) / r[i];
    grid.repeat(index, this.#copied, this.#homology[1], grid.reach);
  }

  /** Sets the rates, once all ghosts are filled. Between steps it also sets the paces, and the metric beyond the reach. */
  apply(isWithinStep: boolean): void {
    this.#isWithinStep[0] = Number(isWithinStep);
    for (const task of this.#tasks) task();
  }
}
