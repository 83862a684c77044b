/**
 * Near the centre and the axis, cells are narrower in angle than in radius. Neighbours are merged there into blocks that share
 * one state, so that they do not set the step.
 */
import { angularSteps } from "../../../numerics/finite-volume/harmonics.js";
import { GHOSTS } from "../cells.js";
import type { Grid } from "./grid.js";

/** A ring of cells keeps so many blocks unless it is all one, so that a flow can cross the axis. */
const LEAST_BLOCKS = 4;

export interface Block {
  readonly radial: number;
  /** The indices of its rays, and the part of its volume that each has. */
  readonly rays: Int32Array;
  readonly shares: Float64Array;
}

/** The least divisor of `count` that is at least `wanted`, or else `count`. */
function blockSize(count: number, wanted: number, leastBlocks = 1): number {
  for (let size = 1; size * leastBlocks <= count; size++) if (count % size === 0 && size >= wanted) return size;
  return count;
}

/** It also sets the widths that the step is taken from. A block that has no neighbour along a direction has no bound there. */
export function mergeCells(grid: Grid): Block[] {
  const { polar, azimuthal } = grid.angles;
  const { perWidth1, perWidth2 } = grid.fields;
  const [polarStep, azimuthalStep] = angularSteps(grid.angles);
  const blocks: Block[] = [];
  for (let i = GHOSTS; i < grid.end; i++) {
    const r = grid.shells.centroid[i];
    const width = 1 / grid.shells.perWidth[i];
    const tall = blockSize(polar, width / (r * polarStep));
    for (let j = 0; j < polar; j += tall) {
      const arc = r * Math.sin((j + 0.5 * tall) * polarStep) * azimuthalStep;
      const long = blockSize(azimuthal, width / arc, LEAST_BLOCKS);
      for (let k = 0; k < azimuthal; k += long) {
        const rays = Int32Array.from(
          { length: tall * long },
          (_, n) => j + (n % tall) + polar * (k + Math.floor(n / tall)),
        );
        const whole = rays.reduce((sum, ray) => sum + grid.rays[ray].share, 0);
        for (const ray of rays) {
          perWidth1[grid.rays[ray].offset + i] = tall < polar ? 1 / (r * tall * polarStep) : 0;
          perWidth2[grid.rays[ray].offset + i] = long < azimuthal ? 1 / (arc * long) : 0;
        }
        if (rays.length > 1)
          blocks.push({ radial: i, rays, shares: Float64Array.from(rays, (ray) => grid.rays[ray].share / whole) });
      }
    }
  }
  return blocks;
}

/**
 * Gives the cells of a block the mean of a field, whose rays begin at `offsets`. With `arm` it is the angular momentum, and is
 * shared out as in rigid rotation.
 */
export function level(
  { radial, rays, shares }: Block,
  values: Float64Array,
  offsets: Int32Array,
  arm?: Float64Array,
): void {
  let sum = 0;
  let inertia = arm ? 0 : 1;
  for (let n = 0; n < rays.length; n++) {
    const i = offsets[rays[n]] + radial;
    sum += shares[n] * values[i];
    if (arm) inertia += shares[n] * arm[i] * arm[i];
  }
  const mean = sum / inertia;
  for (let n = 0; n < rays.length; n++) {
    const i = offsets[rays[n]] + radial;
    values[i] = arm ? mean * arm[i] * arm[i] : mean;
  }
}
