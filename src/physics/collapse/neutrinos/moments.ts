/**
 * Two-moment transport of neutrinos along a radius, in general relativity and to all orders in the velocity.
 *
 * A group holds the neutrinos of one energy in the frame of the fluid. Its variables are their number N, with the factor ψ⁶,
 * and the mean cosine f of their directions, both for the observer at rest in the slice. So number is conserved exactly. The
 * higher moments follow from f by Minerbo's closure. Redshift and Doppler shift move neutrinos between neighbouring groups
 * in a way that also gives each its exact change of energy (Müller, Janka & Dimmelmeier 2010). Fluxes are explicit, and
 * collisions implicit, with the matter's temperature and chemical potential linearised.
 */

import { type Expression, formula, type Loop, type Names, parsePass } from "../../../numerics/compiler/index.js";
import { LINE, sidesOfFace } from "../../../numerics/finite-volume/reconstruction.js";
import type { Cells } from "../cells.js";
import { fermiDirac } from "./fermi.js";
import { type Groups, SPECIES } from "./weak.js";

/** No group has fewer, which keeps the numbers normal. */
const LEAST = 1e-70;
/** A group with fewer than this part of its states filled does not shorten the step. */
const FAINT = 1e-5;
/** The cells that light may cross in one step. */
export const LIGHT_COURANT = 0.45;

/** ⟨μ²⟩ and ⟨μ³⟩ for a mean cosine. */
export const eddington = (f: Expression): Expression => formula`1 / 3 + 2 / 15 * ${f}^2 * (3 - abs(${f}) + 3 * ${f}^2)`;
const third = (f: Expression): Expression => formula`${f} * (3 / 5 + 2 / 5 * ${f}^2)`;

/** What the matter gives for a step: its velocity on faces, its temperature, and μ of electron neutrinos. */
const GIVEN = ["vFace", "temperature", "potential"] as const;
/** Per baryon: 1 over its heat capacity, and ∂E/∂Yₑ and ∂μ/∂Yₑ at a fixed temperature. If they are 0, it stays as it is. */
const RESPONDING = ["perCapacity", "energyPerFraction", "potentialPerFraction"] as const;
/** What the step took from the matter, in its frame: leptons, energy, and minus the momentum. Then Σ εN, Σ εNf and the largest |f|. */
const FOUND = ["leptons", "heating", "force", "energy", "flux", "beaming"] as const;
const SCRATCH = [
  ...["v", "lorentz", "lapseTime", "properTime", "beta", "eta", "speed", "inertia"],
  ...["acceleration", "stretch", "spread", "focusing", "shear", "weight", "drift", "FN", "FF", "occupied"],
  ...["carried", "signal", "highest", "lowest", "viscosity", "damped"],
  ...["wantedLeptons", "wantedEnergy", "byEta", "byBoth", "byBeta", "etaChange", "betaChange"],
] as const;

/** Where light would cross a cell too soon, it is slowed to `speed` by more inertia of the flux. That leaves steady flows as they are. */
const FACES = `
  weight = area * lapseFace * psiFace^4; drift = shiftFace * psiFace^2 / lapseFace
  speed = min(1, LIGHT_COURANT * psiFace^2 / (lapseFace * dt * perWidth)); inertia = speed^2
  viscosity = inertia * dt * lapseFace * perWidth / psiFace^2; damped = 20 * viscosity * speed
  carried = abs(vFace - drift); signal = 1 + abs(drift)
  highest = speed < 1 ? min(1, vFace + speed) : 1; lowest = speed < 1 ? max(-1, vFace - speed) : -1`;

/** For one step: the acceleration of the fluid and its expansion along and across the radius, and what turns the directions. */
const CELLS = `
  v = (vFace + vFace[1]) / 2; lorentz = 1 / sqrt(1 - v^2)
  lapse = lapsePsi / psi; lapseTime = lapse * dt; properTime = lapseTime / lorentz; beta = 1 / temperature; eta = potential * beta
  gravity = dt * (lapseFace[1] - lapseFace) * perWidth / psi^2; curvature = lapseTime * (C + C[1]) / (2 * r^3 * psi6)
  opening = (dt * (weight[1] - weight) * perVolume / psi6 - gravity) / 2; rise = vFace[1] - vFace
  inTime = gravity + lorentz^2 * (v - vBefore - dt * (shiftFace + shiftFace[1]) / 2 * rise * perWidth)
  inSpace = dt * lorentz^2 * rise * (weight + weight[1]) / 2 * perVolume / psi6 - curvature
  acceleration = lorentz * (inTime + v * inSpace); stretch = lorentz * (v * inTime + inSpace)
  spread = lorentz * (0.5 * curvature + v * opening); focusing = opening - gravity; shear = 1.5 * curvature
  force = 0; wantedLeptons = 0; wantedEnergy = 0; byEta = 0; byBoth = 0; byBeta = 0`;

/**
 * A group sends its change of energy through its two edges, in the ratio of the harmonic means of the spectrum there.
 * At most half of it goes by taking from a neighbour, which would else roughen the spectrum, and no more than that one has.
 */
const SHIFT = `
  aberration = 1 - v * f; own = (f - v) / aberration; n = lorentz * aberration * N; k = eddington(own); l = third(own)
  ofN = n * (own * acceleration + k * stretch + (1 - k) * spread)
  ofF = v * ofN + aberration * n * (k * acceleration + l * stretch + (own - l) * spread)
  upper = above * (N + below); smooth = upper / (upper + below * (N + above)); spare = 2 * (ofN < 0 ? below : above) / N
  upwards = ofN < 0 ? max(smooth, 0.5, 1 - spare) : min(smooth, 0.5, spare)
  upperN = -upwards * ofN * up; upperF = -upwards * ofF * up
  lowerN += (upwards - 1) * ofN * down; lowerF += (upwards - 1) * ofF * down`;

/** What is reconstructed. */
const PRIMITIVES = "density = N / psi6; relative = f - v";

/**
 * Lax and Friedrichs's flux. Its diffusion falls below the true one in opaque cells, and leaves upwind advection there.
 * In clear cells, Lax and Wendroff's viscosity keeps Euler's step from amplifying long waves.
 */
const FLUXES = `
  left = onFace.density.left; right = onFace.density.right
  fl = clamp(onFace.relative.left + vFace, lowest, highest); fr = clamp(onFace.relative.right + vFace, lowest, highest)
  Fl = fl * left; Fr = fr * right
  light = min(speed, 1 / depth) * signal; viscous = max(0, viscosity - damped * depth)
  FN = weight / 2 * (Fl + Fr - drift * (left + right) - max(carried, light) * (right - left) - viscous * (density - density[-1]))
  FF = weight / 2 * (eddington(fl) * left + eddington(fr) * right - drift * (Fl + Fr) - max(carried, light / inertia) * (Fr - Fl)
    - viscous * (density * relative - density[-1] * relative[-1]))`;

/** The bound on (ε − μ)/T keeps the numbers normal. */
const EQUILIBRIUM = "occupied = fermiDirac(clamp(ε * beta - sign * eta, -100, 100))";

/** The explicit step and the drag. Until `FINISH`, `f` holds the flux relative to the fluid. */
const UPDATE = `
  moved = N + dt * (FN - FN[1]) * perVolume + lowerN - upperN
  turned = (1 - eddington(f)) * focusing + (f - third(f)) * shear
  pushed = N * (f + turned) + dt * (FF - FF[1]) * perVolume + lowerF - upperF
  before = (f - vBefore) * N; f = (before + inertia * (pushed - v * moved - before)) / (1 + inertia * opacity * properTime)
  force += ε * opacity * f; N = moved
  rate = absorption * lapseTime / (1 + absorption * properTime); full = states * psi6 * occupied
  deficit = rate * (full - moved / lorentz + v * lorentz * f); response = rate * full * (1 - occupied)
  wantedEnergy += ε * deficit; wantedLeptons += sign * deficit
  byBeta += ε^2 * response; byEta += sign^2 * response; byBoth += sign * ε * response`;

/**
 * The changes of η = μ/T and β = 1/T with which the matter pays for what it emits. The differential of its entropy is
 * β dE − η dY, so ∂β/∂Y is −∂η/∂E.
 */
const RESPONSE = `
  baryons = max(D, LEAST); betaPerEnergy = -beta^2 * perCapacity / baryons; etaPerEnergy = betaPerEnergy * energyPerFraction
  etaPerLepton = beta * potentialPerFraction / baryons - etaPerEnergy * energyPerFraction
  a = 1 + etaPerEnergy * byBoth + etaPerLepton * byEta; b = -(etaPerEnergy * byBeta + etaPerLepton * byBoth)
  c = betaPerEnergy * byBoth - etaPerEnergy * byEta; d = 1 - betaPerEnergy * byBeta + etaPerEnergy * byBoth
  ofEta = -(etaPerEnergy * wantedEnergy + etaPerLepton * wantedLeptons)
  ofBeta = etaPerEnergy * wantedLeptons - betaPerEnergy * wantedEnergy; determinant = a * d - b * c
  etaChange = (d * ofEta - b * ofBeta) / determinant; betaChange = (a * ofBeta - c * ofEta) / determinant
  force = force * lapseTime * lorentz; vBefore = v; leptons = 0; heating = 0; energy = 0; flux = 0; beaming = 0`;

const FINISH = `
  after = max(LEAST, N + deficit + response * (sign * etaChange - ε * betaChange)); gained = after - N
  N = after; f = clamp(v + f / after, -1, 1)
  leptons += sign * gained; heating += ε * gained; energy += ε * N; flux += ε * N * f; beaming = max(beaming, N > faint ? abs(f) : 0)`;

/** One group of one species. The opacities are in 1/km, and `depth` is the optical depth across a face. */
export interface Group extends Readonly<Record<"N" | "f" | "absorption" | "opacity" | "depth", Float64Array>> {
  readonly energy: number;
  readonly leptons: number;
  /** The N of a full group in flat space. */
  readonly states: number;
}

interface Kernels extends Readonly<Record<"shift" | "update" | "finish", Loop>> {
  readonly primitives: Readonly<Record<"density" | "relative", Float64Array>>;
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
  readonly bySpecies: readonly (readonly Group[])[];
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

  /** N is counted in units of which one fm⁻³ has `perDensity`. */
  constructor(cells: Cells, { energies, states }: Groups, perDensity: number) {
    const { work, length } = cells;
    const count = energies.length;
    const kept = ["vBefore", "energy", "flux", "beaming"];
    this.#cells = cells;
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
    this.bySpecies = SPECIES.map((species) =>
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
    this.groups = this.bySpecies.flat();
    const known = { dt: this.#dt, LEAST, LIGHT_COURANT, eddington, third, fermiDirac };
    const shared: Names = { ...cells.fields, ...this.fields, ...known };
    // What crosses the edges of a group upwards. Three edges are in use at a time, and nothing crosses the lowest of all.
    const [lowest, ...edges] = [0, 1, 2, 3].map(() => work.arrays(length, "N", "F"));
    const scratch = [0, 1].map(() => work.arrays(length, "density", "relative"));
    const ratio = energies[1] / energies[0];
    this.#kernels = this.groups.map(({ energy, leptons, ...own }, index) => {
      const g = index % count;
      const [isFirst, isLast] = [g === 0, g === count - 1];
      const [lower, upper] = [isFirst ? lowest : edges[g % 3], edges[(g + 1) % 3]];
      const primitives = scratch[g % 2];
      const names: Names = {
        ...{ ...shared, ...own, ...primitives, ...work.arrays(length, "deficit", "response") },
        ...{ lowerN: lower.N, lowerF: lower.F, upperN: upper.N, upperF: upper.F },
        ...{ below: this.groups[isFirst ? index : index - 1].N, above: isLast ? 0 : this.groups[index + 1].N },
        ...{ up: isLast ? 0 : 1 / (ratio - 1), down: isFirst ? 0 : ratio / (ratio - 1) },
        ...{ faint: FAINT * own.states, ε: energy, sign: leptons },
      };
      const [density, relative] = [primitives.density, primitives.relative].map((f) => sidesOfFace(LINE, f, 1));
      const fluxes = parsePass(FLUXES, { ...names, onFace: { density, relative } });
      return {
        primitives,
        shift: work.loop(`${SHIFT}; ${PRIMITIVES}`, names),
        update: work.kernel([{ ...fluxes, to: 1 }, parsePass(EQUILIBRIUM, names), parsePass(UPDATE, names)]),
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
  #fillGhosts({ density, relative }: Kernels["primitives"]): void {
    const { first, end, isExcised, fields, layout } = this.#cells;
    const { v } = this.fields;
    for (let k = 0; k < 2; k++) {
      density[first - 1 - k] = density[isExcised ? first : first + k];
      relative[first - 1 - k] = isExcised ? relative[first] : -relative[first + k];
      const thinning = layout.isPlanar ? 1 : fields.r[end - 1] / fields.r[end + k];
      density[end + k] = density[end - 1] * thinning * thinning;
      relative[end + k] = Math.max(relative[end - 1], -v[end - 1]);
    }
  }

  #count(passage: Passage, face: number, { leptons, energy }: Group): void {
    const { FN, FF } = this.fields;
    passage.leptons += leptons * FN[face];
    passage.energy += energy * FN[face];
    passage.momentum += energy * FF[face];
  }

  step(dt: number): void {
    const { first, end } = this.#cells;
    const { inner, outer, groups } = this;
    const kernels = this.#kernels;
    const count = this.bySpecies[0].length;
    this.#dt[0] = dt;
    this.#loops.faces(first, end + 1);
    this.#loops.cells(first, end);
    inner.leptons = inner.energy = inner.momentum = 0;
    outer.leptons = outer.energy = outer.momentum = 0;
    for (let index = 0; index < groups.length; index++) {
      const { primitives, update } = kernels[index];
      // The shift of a group needs the old numbers of both its neighbours.
      if (index % count === 0) kernels[index].shift(first, end);
      if ((index + 1) % count > 0) kernels[index + 1].shift(first, end);
      this.#fillGhosts(primitives);
      update(first, end);
      this.#count(inner, first, groups[index]);
      this.#count(outer, end, groups[index]);
    }
    this.#loops.response(first, end);
    for (const { finish } of kernels) finish(first, end);
  }
}
