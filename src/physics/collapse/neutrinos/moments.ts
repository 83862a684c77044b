/**
 * Two-moment transport of neutrinos along a radius, in general relativity and to all orders in the velocity.
 *
 * A group holds the neutrinos of one energy in the frame of the fluid. Its variables are their number N, with the factor ψ⁶,
 * and the mean cosine f of their directions, both for the observer at rest in the slice. So number is conserved exactly. The
 * higher moments follow from f by Minerbo's closure. Redshift and Doppler shift move neutrinos between neighbouring groups
 * in a way that also gives each its exact change of energy (Müller, Janka & Dimmelmeier 2010). Fluxes are explicit, and
 * collisions implicit, with the matter's temperature and chemical potential linearised.
 */

import type { Loop, Names } from "../../../numerics/compiler/index.js";
import {
  allocateSweep,
  type Direction,
  inflow,
  numberedFaces,
  Sweep,
} from "../../../numerics/finite-volume/conservation-law.js";
import { LINE } from "../../../numerics/finite-volume/reconstruction.js";
import type { Cells } from "../cells.js";
import { type Groups, SPECIES } from "./weak.js";

/** No group has fewer, which keeps the numbers normal. */
const LEAST = 1e-70;
/** A group with fewer than this part of its states filled does not shorten the step. */
const FAINT = 1e-5;
/** The cells that light may cross in one step. */
export const LIGHT_COURANT = 0.45;

/** ⟨μ²⟩ and ⟨μ³⟩ for a mean cosine. */
export const eddington = (f: string): string => `(${1 / 3} + ${f}^2 * (0.4 - ${2 / 15} * abs(${f}) + 0.4 * ${f}^2))`;
const third = (f: string): string => `(${f} * (0.6 + 0.4 * ${f}^2))`;

/** What the matter gives for a step: its velocity on faces, its temperature, and μ of electron neutrinos. */
const GIVEN = ["vFace", "temperature", "potential"] as const;
/** Per baryon: 1 over its heat capacity, and ∂E/∂Yₑ and ∂μ/∂Yₑ at a fixed temperature. If they are 0, it stays as it is. */
const RESPONDING = ["perCapacity", "energyPerFraction", "potentialPerFraction"] as const;
/** What the step took from the matter, in its frame: leptons, energy, and minus the momentum. Then Σ εN, Σ εNf and the largest |f|. */
const FOUND = ["leptons", "heating", "force", "energy", "flux", "beaming"] as const;
const SCRATCH = [
  ...["v", "lorentz", "perLorentz", "lapseTime", "properTime", "perPsi6", "beta", "eta", "speed", "inertia"],
  ...["acceleration", "stretch", "spread", "focusing", "shear", "weight", "drift", "density", "relative"],
  ...["halfWeight", "perInertia", "carried", "signal", "highest", "lowest", "viscosity", "damped"],
  ...["wantedLeptons", "wantedEnergy", "byEta", "byBoth", "byBeta", "etaChange", "betaChange"],
] as const;

/** Where light would cross a cell too soon, it is slowed to `speed` by more inertia of the flux. That leaves steady flows as they are. */
const FACES = `
  weight = area * lapseFace * psiFace^4; halfWeight = 0.5 * weight; drift = shiftFace * psiFace^2 / lapseFace
  speed = min(1, LIGHT_COURANT * psiFace^2 / (lapseFace * dt * perWidth)); inertia = speed^2; perInertia = 1 / inertia
  viscosity = inertia * dt * lapseFace * perWidth / psiFace^2; damped = 20 * viscosity * speed
  carried = abs(vFace - drift); signal = 1 + abs(drift)
  highest = speed < 1 ? min(1, vFace + speed) : 1; lowest = speed < 1 ? max(-1, vFace - speed) : -1`;

/** For one step: the acceleration of the fluid and its expansion along and across the radius, and what turns the directions. */
const CELLS = `
  v = 0.5 * (vFace + vFace[1]); lorentz = 1 / sqrt(1 - v^2); perLorentz = 1 / lorentz; perPsi6 = 1 / psi6
  lapse = lapsePsi / psi; lapseTime = lapse * dt; properTime = lapseTime * perLorentz; beta = 1 / temperature; eta = potential * beta
  gravity = dt * (lapseFace[1] - lapseFace) * perWidth / psi^2; curvature = 0.5 * lapseTime * (C + C[1]) * perR3 * perPsi6
  opening = 0.5 * (dt * (weight[1] - weight) * perVolume * perPsi6 - gravity); rise = vFace[1] - vFace
  inTime = gravity + lorentz^2 * (v - vBefore - 0.5 * dt * (shiftFace + shiftFace[1]) * rise * perWidth)
  inSpace = 0.5 * dt * lorentz^2 * rise * (weight + weight[1]) * perVolume * perPsi6 - curvature
  acceleration = lorentz * (inTime + v * inSpace); stretch = lorentz * (v * inTime + inSpace)
  spread = lorentz * (0.5 * curvature + v * opening); focusing = opening - gravity; shear = 1.5 * curvature
  force = 0; wantedLeptons = 0; wantedEnergy = 0; byEta = 0; byBoth = 0; byBeta = 0`;

/**
 * A group sends its change of energy through its two edges, in the ratio of the harmonic means of the spectrum there.
 * At most half of it goes by taking from a neighbour, which would else roughen the spectrum, and no more than that one has.
 */
const SHIFT = (isFirst: boolean, isLast: boolean): string => `
  aberration = 1 - v * f; own = (f - v) / aberration; n = lorentz * aberration * N; k = ${eddington("own")}; l = ${third("own")}
  ofN = n * (own * acceleration + k * stretch + (1 - k) * spread)
  ofF = v * ofN + aberration * n * (k * acceleration + l * stretch + (own - l) * spread)
  upper = above * (N + below); smooth = upper / (upper + below * (N + above)); spare = 2 * (ofN < 0 ? below : above) / N
  upwards = ofN < 0 ? max(max(smooth, 0.5), 1 - spare) : min(min(smooth, 0.5), spare)
  ${isLast ? "upperN = 0; upperF = 0" : "upperN = -upwards * ofN * up; upperF = -upwards * ofF * up"}
  ${isFirst ? "lowerN = 0; lowerF = 0" : "lowerN += (upwards - 1) * ofN * down; lowerF += (upwards - 1) * ofF * down"}`;

/**
 * Lax and Friedrichs's flux. Its diffusion falls below the true one in opaque cells, and leaves upwind advection there.
 * In clear cells, Lax and Wendroff's viscosity keeps Euler's step from amplifying long waves.
 */
const RADIAL: Direction = {
  stride: 1,
  reconstructed: { density: LINE, relative: LINE },
  fluxes: `
    left = densityOuter[-1]; right = densityInner
    fl = max(lowest, min(highest, relativeOuter[-1] + vFace)); fr = max(lowest, min(highest, relativeInner + vFace))
    Fl = fl * left; Fr = fr * right;
    light = min(speed, 1 / depth) * signal; reach = max(carried, light)
    viscous = max(0, viscosity - damped * depth)
    FN = halfWeight * (Fl + Fr - drift * (left + right) - reach * (right - left) - viscous * (density - density[-1]))
    FF = halfWeight * (${eddington("fl")} * left + ${eddington("fr")} * right - drift * (Fl + Fr) - max(carried, light * perInertia) * (Fr - Fl)
      - viscous * (density * relative - density[-1] * relative[-1]))`,
};

/** The explicit step and the drag. Until `FINISH`, `f` holds the flux relative to the fluid. */
const UPDATE = `
  moved = N + dt * ${inflow("N", [1])} + lowerN - upperN
  turned = (1 - ${eddington("f")}) * focusing + (f - ${third("f")}) * shear
  pushed = N * (f + turned) + dt * ${inflow("F", [1])} + lowerF - upperF
  before = (f - vBefore) * N; f = (before + inertia * (pushed - v * moved - before)) / (1 + inertia * opacity * properTime)
  force += ε * opacity * f; N = moved
  x = ${1 / 256} * max(-100, min(100, ε * beta - sign * eta)); x = 1 + x * (1 + x * (0.5 + x * (${1 / 6} + x * ${1 / 24})))
  x = x^2; x = x^2; x = x^2; x = x^2; x = x^2; x = x^2; x = x^2; x = x^2; occupied = 1 / (1 + x)
  rate = absorption * lapseTime / (1 + absorption * properTime); full = states * psi6 * occupied
  deficit = rate * (full - moved * perLorentz + v * lorentz * f); response = rate * full * (1 - occupied)
  wantedEnergy += ε * deficit; byBeta += ε * ε * response`;
const UPDATE_LEPTONS = "wantedLeptons += sign * deficit; byEta += response; byBoth += sign * ε * response";

/**
 * The changes of η = μ/T and β = 1/T with which the matter pays for what it emits. The differential of its entropy is
 * β dE − η dY, so ∂β/∂Y is −∂η/∂E.
 */
const RESPONSE = `
  perD = 1 / max(D, LEAST); betaPerEnergy = -beta^2 * perCapacity * perD; etaPerEnergy = betaPerEnergy * energyPerFraction
  etaPerLepton = beta * potentialPerFraction * perD - etaPerEnergy * energyPerFraction
  a = 1 + etaPerEnergy * byBoth + etaPerLepton * byEta; b = -(etaPerEnergy * byBeta + etaPerLepton * byBoth)
  c = betaPerEnergy * byBoth - etaPerEnergy * byEta; d = 1 - betaPerEnergy * byBeta + etaPerEnergy * byBoth
  ofEta = -(etaPerEnergy * wantedEnergy + etaPerLepton * wantedLeptons)
  ofBeta = etaPerEnergy * wantedLeptons - betaPerEnergy * wantedEnergy; per = 1 / (a * d - b * c)
  etaChange = (d * ofEta - b * ofBeta) * per; betaChange = (a * ofBeta - c * ofEta) * per
  force = force * lapseTime * lorentz; vBefore = v; leptons = 0; heating = 0; energy = 0; flux = 0; beaming = 0`;

const FINISH = `
  after = max(LEAST, N + deficit + response * (sign * etaChange - ε * betaChange)); gained = after - N
  N = after; f = max(-1, min(1, v + f / after))
  leptons += sign * gained; heating += ε * gained; energy += ε * N; flux += ε * N * f; beaming = max(beaming, N > faint ? abs(f) : 0)`;

/** One group of one species. The opacities are in 1/km, and `depth` is the optical depth across a face. */
export interface Group extends Readonly<Record<"N" | "f" | "absorption" | "opacity" | "depth", Float64Array>> {
  readonly energy: number;
  readonly leptons: number;
  /** The N of a full group in flat space. */
  readonly states: number;
}

interface Kernels extends Readonly<Record<"shift" | "prepare" | "update" | "finish", Loop>> {
  readonly sweep: Sweep;
}

/** What passes outwards through a face in a unit of time, per steradian: net leptons, and Σε times the fluxes of N and of Nf. */
export class Passage {
  leptons = 0;
  energy = 0;
  momentum = 0;
}

export class Moments {
  /** Those of each species in turn. */
  readonly groups: readonly Group[];
  /** All that the future depends on. */
  readonly state: Float64Array;
  /** The opacities and the response of the matter, which may be kept for several steps. */
  readonly medium: Float64Array;
  readonly fields: Readonly<
    Record<(typeof GIVEN | typeof RESPONDING | typeof FOUND | typeof SCRATCH)[number] | "vBefore", Float64Array>
  >;
  /** Through the first and the last face, in the last step. */
  readonly inner = new Passage();
  readonly outer = new Passage();
  readonly #cells: Cells;
  readonly #dt: Float64Array;
  readonly #kernels: readonly Kernels[];
  readonly #loops: Readonly<Record<"faces" | "cells" | "response", Loop>>;
  readonly #perSpecies: number;

  /** N is counted in units of which one fm⁻³ has `perDensity`. */
  constructor(cells: Cells, { energies, states }: Groups, perDensity: number) {
    const { work, length } = cells;
    const count = energies.length;
    const kept = ["vBefore", "energy", "flux", "beaming"];
    this.#cells = cells;
    this.#perSpecies = count;
    this.#dt = work.array(1);
    this.state = work.array((2 * SPECIES.length * count + kept.length) * length);
    this.medium = work.array((3 * SPECIES.length * count + RESPONDING.length) * length);
    const [take, takeMedium] = [this.state, this.medium].map((block) => {
      let used = 0;
      return (): Float64Array => block.subarray(used * length, ++used * length);
    });
    this.fields = {
      ...work.arrays(length, ...GIVEN, ...FOUND, ...SCRATCH),
      ...Object.fromEntries(kept.map((name) => [name, take()])),
      ...Object.fromEntries(RESPONDING.map((name) => [name, takeMedium()])),
    } as Moments["fields"];
    this.groups = SPECIES.flatMap((species) =>
      Array.from(energies, (energy, g) => ({
        absorption: takeMedium(),
        opacity: takeMedium(),
        depth: takeMedium(),
        N: take().fill(LEAST),
        f: take(),
        energy,
        leptons: species.leptons,
        states: species.count * states[g] * perDensity,
      })),
    );
    const shared: Names = { ...cells.fields, ...this.fields, dt: this.#dt, LEAST, LIGHT_COURANT };
    const [faces, sides] = allocateSweep(work, length, ["N", "F"], RADIAL);
    // What crosses the edges of a group upwards. Three edges are in use at a time.
    const edges = [0, 1, 2].map(() => work.arrays(length, "N", "F"));
    const ratio = energies[1] / energies[0];
    this.#kernels = this.groups.map(({ energy, leptons, ...own }, index) => {
      const g = index % count;
      const [lower, upper] = [edges[g % 3], edges[(g + 1) % 3]];
      const names: Names = {
        ...shared,
        ...own,
        ...work.arrays(length, "deficit", "response"),
        ...{ lowerN: lower.N, lowerF: lower.F, upperN: upper.N, upperF: upper.F },
        ...{ below: this.groups[g > 0 ? index - 1 : index].N, above: g < count - 1 ? this.groups[index + 1].N : 0 },
        ...{ faint: FAINT * own.states, ε: energy, sign: leptons, up: 1 / (ratio - 1), down: ratio / (ratio - 1) },
      };
      const sweep = new Sweep(work, RADIAL, faces, sides, { ...shared, depth: own.depth });
      return {
        sweep,
        shift: work.loop(SHIFT(g === 0, g === count - 1), names),
        prepare: work.loop("density = N * perPsi6; relative = f - v", names),
        update: work.loop(`${UPDATE}; ${leptons === 0 ? "" : UPDATE_LEPTONS}`, { ...names, ...numberedFaces([sweep]) }),
        finish: work.loop(FINISH, names),
      };
    });
    this.#loops = {
      faces: work.loop(FACES, shared),
      cells: work.loop(CELLS, shared),
      response: work.loop(RESPONSE, shared),
    };
  }

  /** The centre is a mirror. Nothing enters through the outer boundary, and the excision surface lets all through. */
  #fillGhosts(): void {
    const { first, end, isExcised, fields, layout } = this.#cells;
    const { density, relative, v } = this.fields;
    for (let k = 0; k < 2; k++) {
      density[first - 1 - k] = density[isExcised ? first : first + k];
      relative[first - 1 - k] = isExcised ? relative[first] : -relative[first + k];
      const thinning = layout.isPlanar ? 1 : fields.r[end - 1] / fields.r[end + k];
      density[end + k] = density[end - 1] * thinning * thinning;
      relative[end + k] = Math.max(relative[end - 1], -v[end - 1]);
    }
  }

  #count(passage: Passage, face: number, { leptons, energy }: Group, { FN, FF }: Sweep["faces"]): void {
    passage.leptons += leptons * FN[face];
    passage.energy += energy * FN[face];
    passage.momentum += energy * FF[face];
  }

  step(dt: number): void {
    const { first, end } = this.#cells;
    const { inner, outer, groups } = this;
    const kernels = this.#kernels;
    this.#dt[0] = dt;
    this.#loops.faces(first, end + 1);
    this.#loops.cells(first, end);
    inner.leptons = inner.energy = inner.momentum = 0;
    outer.leptons = outer.energy = outer.momentum = 0;
    for (let index = 0; index < groups.length; index++) {
      const { prepare, sweep, update } = kernels[index];
      // The shift of a group needs the old numbers of both its neighbours.
      if (index % this.#perSpecies === 0) kernels[index].shift(first, end);
      if ((index + 1) % this.#perSpecies > 0) kernels[index + 1].shift(first, end);
      prepare(first, end);
      this.#fillGhosts();
      sweep.apply(first, end);
      this.#count(inner, first, groups[index], sweep.faces);
      this.#count(outer, end, groups[index], sweep.faces);
      update(first, end);
    }
    this.#loops.response(first, end);
    for (const { finish } of kernels) finish(first, end);
  }
}
