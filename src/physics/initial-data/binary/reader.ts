/**
 * The fields of a patch at any place. They are summed over φ first. Points along x share that angle, so that a row of a grid
 * leaves only small sums over θ and r. The sums are products in a kernel of its own, which keeps the fields in its memory.
 */

import { memoised } from "../../../core/memo.js";
import { concatenate } from "../../../numerics/allocation.js";
import { type Expression, formula, sum } from "../../../numerics/compiler/index.js";
import { type ExpansionData, read, type Wave } from "../../../numerics/compiler/readings.js";
import { buildMatrix, leftProduct } from "../../../numerics/dense.js";
import { DenseKernel } from "../../../numerics/kernels/dense.js";
import type { Sphere } from "../../../numerics/spectral/sphere.js";
import type { Patch } from "./patch.js";

/** Each is cos(order φ − phase). Those of even order come first. */
function listWaves(count: number): Wave[] {
  return Array.from({ length: count }, (_, mode) => ({
    order: Math.ceil(mode / 2),
    phase: mode > 0 && mode % 2 === 0 ? Math.PI / 2 : 0,
  })).sort((a, b) => (a.order % 2) - (b.order % 2));
}

/** From a row of values for each direction to one for each wave and polar node. Those of odd order are kept over sin θ. */
function analyse(
  { polar, azimuthal, phis, sines, size }: Sphere,
  waves: readonly Wave[],
  values: Float64Array,
): Float64Array {
  const analysis = buildMatrix(waves.length, azimuthal, (w, k) => {
    const { order, phase } = waves[w];
    return ((order === 0 ? 1 : 2) * Math.cos(order * phis[k * polar] - phase)) / azimuthal;
  });
  const length = values.length / size;
  const kept = leftProduct(analysis, values);
  const even = waves.filter(({ order }) => order % 2 === 0).length;
  for (let n = even * polar * length; n < kept.length; n++) kept[n] /= sines[Math.floor(n / length) % polar];
  return kept;
}

/** One domain. Places are in the kernel's memory. */
interface Block {
  readonly fields: number;
  /** The numbers on a ray: the fields of one node after those of another. */
  readonly length: number;
  /** The rays of a meridian for each wave; and for the even and the odd orders, summed at `phi`. */
  readonly waves: number;
  readonly summed: number;
  phi: number;
}

export class PatchReader {
  readonly #patch: Patch;
  readonly #kernel = new DenseKernel();
  readonly #memory: Float64Array;
  readonly #blocks: readonly Block[];
  readonly #waves: readonly Wave[];
  readonly #evenCount: number;
  /** The place of one ray. The weights of a sum lie at 0. */
  readonly #ray: number;

  /** The fields follow each other. Those of the fluid have only the nodes within a star. */
  constructor(patch: Patch, fields: Float64Array, fluid: Float64Array) {
    const { sphere, starts, size, width, domains } = patch.grid;
    const { polar, azimuthal } = sphere;
    const waves = listWaves(azimuthal - 1);
    const count = fields.length / size;
    const inside = sphere.size * starts[1];
    this.#patch = patch;
    this.#waves = waves;
    this.#evenCount = waves.filter(({ order }) => order % 2 === 0).length;
    this.#ray = 2 * polar + azimuthal;
    let end = this.#ray + (count + fluid.length / inside) * width;
    this.#blocks = domains.map(({ nodes }, d) => {
      const own = count + (d === 0 ? fluid.length / inside : 0);
      const length = own * nodes.length;
      const at = end;
      end += (waves.length + 2) * polar * length;
      return { fields: own, length, waves: at, summed: end - 2 * polar * length, phi: Number.NaN };
    });
    this.#memory = this.#kernel.scratch(end);
    for (const [d, block] of this.#blocks.entries()) {
      const { values } = buildMatrix(sphere.size, block.length, (a, n) => {
        const i = Math.floor(n / block.fields);
        const f = n % block.fields;
        return f < count
          ? fields[f * size + a * width + starts[d] + i]
          : fluid[(f - count) * inside + a * starts[1] + i];
      });
      this.#memory.set(analyse(sphere, waves, values), block.waves);
    }
  }

  #turnTo(block: Block, phi: number): void {
    const waves = this.#waves;
    const even = this.#evenCount;
    const plane = this.#patch.grid.sphere.polar * block.length;
    for (let w = 0; w < waves.length; w++) this.#memory[w] = Math.cos(waves[w].order * phi - waves[w].phase);
    this.#kernel.multiply(0, 0, block.waves, plane, block.summed, 0, 1, even, plane);
    this.#kernel.multiply(
      even,
      0,
      block.waves + even * plane,
      plane,
      block.summed + plane,
      0,
      1,
      waves.length - even,
      plane,
    );
    block.phi = phi;
  }

  /** A negative sine is the other half of the plane. */
  #addRay(block: Block, cosine: number, sine: number, radial: Float64Array, out: Float64Array): void {
    const memory = this.#memory;
    const weights = this.#patch.meridian.at(cosine);
    const { length, fields } = block;
    const polar = weights.length;
    for (let j = 0; j < polar; j++) {
      memory[j] = weights[j];
      memory[polar + j] = sine * weights[j];
    }
    this.#kernel.multiply(0, 0, block.summed, length, this.#ray, 0, 1, 2 * polar, length);
    for (let i = 0, n = this.#ray; i < radial.length; i++)
      for (let f = 0; f < fields; f++, n++) out[f] += radial[i] * memory[n];
  }

  /** Adds the fields to `out`, and then those of the fluid. Returns whether the place is within a star. */
  add(x: number, y: number, z: number, out: Float64Array): boolean {
    const { grid, space, layout } = this.#patch;
    const along = x - layout.centre;
    const across = Math.sqrt(y * y + z * z);
    const r = Math.sqrt(along * along + across * across);
    const cosine = r > 0 ? along / r : 1;
    const sine = r > 0 ? across / r : 0;
    const phi = Math.atan2(z, y);
    const { domain, x: place } =
      this.#patch.locate(r) ?? space.locate(r, grid.sphere.at(Math.atan2(across, along), phi, 1));
    const block = this.#blocks[domain];
    if (block.phi !== phi) this.#turnTo(block, phi);
    const even = grid.domains[domain].at(place, 1);
    if (!layout.isFilled || domain > 0) {
      this.#addRay(block, cosine, sine, even, out);
      return false;
    }
    // In a nucleus, the ray goes on through the centre.
    const odd = grid.domains[0].at(place, -1);
    for (const sign of [1, -1])
      this.#addRay(
        block,
        sign * cosine,
        sign * sine,
        even.map((each, i) => 0.5 * (each + sign * odd[i])),
        out,
      );
    return true;
  }

  readonly #expansion = memoised((domain: number): ExpansionData => {
    const { grid, meridian } = this.#patch;
    const { fields, length, waves: at } = this.#blocks[domain];
    const { kind, nodes } = grid.domains[domain];
    const { polar } = grid.sphere;
    const waves = this.#waves;
    const own = this.#memory.slice(at, at + waves.length * polar * length);
    const data = { kind: "expansion", fields, polar: meridian.nodes, waves } as const;
    if (kind !== "nucleus") return { ...data, radial: nodes, values: own };
    // Each ray goes on through the centre, as the opposite one.
    const { values } = buildMatrix(waves.length * polar, 2 * length, (row, n) => {
      if (n < length) return own[row * length + n];
      const wave = Math.floor(row / polar);
      return (-1) ** waves[wave].order * own[((wave + 1) * polar - 1 - (row % polar)) * length + n - length];
    });
    return { ...data, radial: concatenate([nodes, nodes.map((x) => -x)]), values };
  });

  /** The radius of the surface, and its part that is odd through the centre. */
  readonly #surface = memoised((): ExpansionData => {
    const { grid, space, meridian } = this.#patch;
    const both = [space.surfaces[0], grid.oddPart(space.surfaces[0], 1)];
    const waves = this.#waves;
    const values = analyse(grid.sphere, waves, buildMatrix(grid.sphere.size, 2, (a, k) => both[k][a]).values);
    return { kind: "expansion", fields: 2, radial: Float64Array.of(0), polar: meridian.nodes, waves, values };
  });

  /** What `add` adds and returns, as expressions. They are 0 where `when` is. */
  describe([x, y, z]: readonly Expression[], when: Expression): { fields: Expression[]; isInside: Expression } {
    const { layout, reach } = this.#patch;
    const along = formula`${x} - ${layout.centre}`;
    const across = formula`sqrt(${y}^2 + ${z}^2)`;
    const r = formula`sqrt(${along}^2 + ${across}^2)`;
    const direction = [
      formula`below(0, ${r}, ${along} / ${r}, 1)`,
      formula`below(0, ${r}, ${across} / ${r}, 0)`,
      formula`atan2(${z}, ${y})`,
    ];
    const [surface, odd] = read(this.#surface(), [0, ...direction], formula`below(${r}, ${reach}, ${when}, 0)`);
    const even = formula`${surface} - ${odd}`;
    const isInside = layout.isFilled ? formula`below(${r}, ${surface}, ${when}, 0)` : 0;
    const inNucleus = formula`2 * ${r} / (${even} + sqrt(${even}^2 + 4 * ${odd} * ${r}))`;
    const edges = [surface, ...layout.radii];
    const places = edges.map((low, k) => {
      const high = edges[k + 1];
      const isAbove = k === 0 ? formula`${when} - ${isInside}` : formula`below(${r}, ${low}, 0, ${when})`;
      if (high === undefined) return [formula`1 - ${low} / ${r}`, isAbove];
      return [formula`(${r} - ${low}) / (${high} - ${low})`, formula`below(${r}, ${high}, ${isAbove}, 0)`];
    });
    const domains = [...(layout.isFilled ? [[inNucleus, isInside]] : []), ...places].map(([place, isThere], d) =>
      read(this.#expansion(d), [place, ...direction], isThere),
    );
    return { fields: domains[0].map((_, f) => sum(domains.map((fields) => fields[f] ?? 0))), isInside };
  }
}
