/** A binary at one resolution: all its fields, its surfaces and its orbit are improved together, until they stop changing. */

import { ConvergenceError } from "../../../core/errors.js";
import { memoised } from "../../../core/memo.js";
import { clamp } from "../../../core/numbers.js";
import { short } from "../../../core/text.js";
import { Anderson } from "../../../numerics/anderson.js";
import { addScaled, dot, maxAbs } from "../../../numerics/dense.js";
import { inFrame } from "../../../numerics/scratch.js";
import type { Steps } from "../../../numerics/simulation.js";
import { Grid } from "../../../numerics/spectral/grid.js";
import { Poisson } from "../../../numerics/spectral/poisson.js";
import type { Triple } from "../../../numerics/vectors.js";
import type { BinaryBody, BodyState, Response } from "./body.js";
import { type BinaryEquations, flatEquations, surfaceMomenta } from "./equations.js";
import {
  type Fields,
  LAPSE_PSI,
  type Orbit,
  orbitalVelocity,
  PSI,
  patchFields,
  SHIFT,
  sumPatches,
  UNKNOWNS,
} from "./fields.js";
import { guessMotion, guessPotentials } from "./guess.js";
import { Link } from "./link.js";
import { Patch, type PatchLayout, type Resolution } from "./patch.js";

/** In units of the total mass. The first body is at positive x. */
export interface Problem {
  readonly bodies: readonly BinaryBody[];
  readonly layouts: readonly PatchLayout[];
  readonly separation: number;
  readonly expansion: number;
  /** If it is fixed, and not to be solved for. */
  readonly angularVelocity?: number | undefined;
  /** Without it, the slice is maximal and conformally flat. */
  readonly curved?: BinaryEquations | undefined;
}

export interface Outcome {
  readonly orbit: Orbit;
  readonly sizes: readonly number[];
  readonly admMass: number;
  readonly komarMass: number;
  readonly momentum: Triple;
  readonly angularMomentum: Triple;
  readonly bodies: readonly (Pick<Response, "force" | "measures" | "fluid"> & {
    readonly spin: Triple;
    readonly surface: Float64Array;
    readonly fields: Fields;
  })[];
}

interface Parts {
  /** ln Ω, and the drift. */
  readonly orbit: Float64Array;
  readonly bodies: readonly (BodyState & { readonly unknowns: Fields })[];
}

/** How many earlier iterates Anderson's acceleration combines. Each costs two copies of the state. */
const ANDERSON_DEPTH = 24;
/** An iteration that has not converged by then has stalled. */
const MAX_ITERATIONS = 250;
/** Two stars begin with so many plain, short steps. Around a hole, plain steps would diverge. */
const PLAIN_ITERATIONS = 8;
/** The part of each correction that is applied, in those steps and afterwards. The whole of it would overshoot. */
const RELAXATION = { plain: 0.4, accelerated: 0.6 };
/** The corrections of the orbit rest on Newtonian estimates of its response, so they are damped. */
const ORBIT_DAMPING = 0.7;
/** Far from the solution, a longer step in ln Ω would overshoot. */
const MAX_FREQUENCY_STEP = 0.2;
/** The fields are of order 1, so a larger change means that they diverge. */
const DIVERGED = 1e3;
/** A state begins with ln Ω and the three components of the drift. */
const ORBIT_SIZE = 4;
/** A guess keeps its orbit until its fields change by less than this. */
const SETTLED = 0.01;

export class Relaxation {
  readonly patches: readonly Patch[];
  readonly size: number;
  readonly #problem: Problem;
  readonly #shapes: readonly (Float64Array | undefined)[];
  #solvers: (readonly Poisson[])[] = [];
  readonly #sizes: readonly (readonly number[])[];

  constructor(problem: Problem, resolution: Resolution) {
    const { bodies, layouts } = problem;
    this.#problem = problem;
    this.patches = layouts.map((layout, k) => new Patch(layout, resolution, bodies[k].radius));
    this.#shapes = this.patches.map((patch, k) => bodies[k].shape?.(patch));
    this.#sizes = this.patches.map(({ grid, layout }) => [
      grid.sphere.size,
      3,
      layout.isFilled ? grid.sphere.size * grid.starts[1] : 0,
      ...Array(UNKNOWNS).fill(grid.size),
    ]);
    this.size = ORBIT_SIZE + this.#sizes.flat().reduce((sum, each) => sum + each);
  }

  /** The curvature around a hole is steep, and needs the higher power to stay off the other patch. */
  readonly #linkTo = memoised((k: number): Link => {
    const power = this.#problem.bodies.every(({ isFilled }) => isFilled) ? 2 : 3;
    return new Link(this.patches[1 - k], this.patches[k], power);
  });

  /** Views of a state. */
  split(state: Float64Array): Parts {
    let at = ORBIT_SIZE;
    const take = (length: number): Float64Array => {
      at += length;
      return state.subarray(at - length, at);
    };
    return {
      orbit: state.subarray(0, ORBIT_SIZE),
      bodies: this.#sizes.map((sizes) => {
        const [surface, rotation, potential, ...unknowns] = sizes.map(take);
        return { surface, rotation, potential, unknowns };
      }),
    };
  }

  /** Two bodies alone, on an orbit of the first post-Newtonian order. */
  guess(): Float64Array {
    const { bodies, separation, expansion } = this.#problem;
    const state = new Float64Array(this.size);
    const parts = this.split(state);
    const angularVelocity =
      this.#problem.angularVelocity ?? (separation + 1 - (bodies[0].mass * bodies[1].mass) / 3) ** -1.5;
    parts.orbit[0] = Math.log(angularVelocity);
    for (const [k, { surface, rotation, potential, unknowns }] of parts.bodies.entries()) {
      const patch = this.patches[k];
      const body = bodies[k];
      const moving = orbitalVelocity({ angularVelocity, expansion, drift: [0, 0, 0] }, patch.layout.centre, 0, 0);
      const shape = this.#shapes[k];
      if (shape) patch.fitTo(shape.map((each) => each * (body.size ?? body.radius)));
      surface.set(patch.space.surfaces[0]);
      rotation.set(body.rotation);
      guessPotentials(patch, body, unknowns);
      if (!body.hasKnownShift) guessMotion(patch, body, moving, unknowns, potential);
    }
    return state;
  }

  /** The state of another resolution, at this one. */
  from(other: Relaxation, coarse: Float64Array): Float64Array {
    const state = new Float64Array(this.size);
    const before = other.split(coarse);
    const parts = this.split(state);
    parts.orbit.set(before.orbit);
    for (const [k, { surface, rotation, potential, unknowns }] of parts.bodies.entries()) {
      const [from, to] = [other, this].map(({ patches }) => patches[k].grid);
      const old = before.bodies[k];
      const resampler = from.resampler(to, 1);
      const [small, large] = [from, to].map(({ domains, sphere }) => new Grid(domains.slice(0, 1), sphere));
      surface.set(resampler.surface(old.surface));
      rotation.set(old.rotation);
      if (potential.length > 0) potential.set(small.resampler(large, 1).field(old.potential));
      for (const [f, field] of unknowns.entries()) field.set(resampler.field(old.unknowns[f]));
    }
    return state;
  }

  /** What the state stands for, and in `image` a better one. */
  step(state: Float64Array, image: Float64Array): Outcome {
    const { bodies, expansion, curved } = this.#problem;
    const { patches } = this;
    const now = this.split(state);
    const next = this.split(image);
    const orbit: Orbit = {
      angularVelocity: Math.exp(now.orbit[0]),
      expansion,
      drift: [now.orbit[1], now.orbit[2], now.orbit[3]],
    };
    const sizes = patches.map(({ weights }, k) => {
      const shape = this.#shapes[k];
      return shape ? dot(weights, now.bodies[k].surface) / dot(weights, shape) : 0;
    });
    const moment = { orbit, sizes };
    const own = patches.map((patch, k) => {
      patch.fitTo(this.#shapes[k]?.map((each) => each * sizes[k]) ?? now.bodies[k].surface);
      return patchFields(patch, now.bodies[k].unknowns, curved !== undefined);
    });
    const momentum: [number, number, number] = [0, 0, 0];
    const angularMomentum: [number, number, number] = [0, 0, 0];
    const improve = (patch: Patch, k: number) => {
      const body = bodies[k];
      const link = this.#linkTo(k);
      const { unknowns } = now.bodies[k];
      const { derivatives, pull } = own[k];
      const whole = sumPatches(own[k].fields, link.carry(own[1 - k].fields));
      const regular = body.prepare?.(patch, whole, own[k].fields) ?? whole;
      const sources = (curved ?? flatEquations()).sources(patch, regular, link.share, pull, moment);
      const near = surfaceMomenta(patch, whole, moment);
      const response = body.respond(now.bodies[k], { patch, whole, ...moment, spin: near.spin }, sources);
      this.#solvers[k] ??= this.#makeSolvers(patch, body);
      for (const [f, field] of unknowns.entries()) {
        const innerMiss = response.misses?.[f];
        const correction = this.#solvers[k][f].correction(patch.space, field, derivatives[f], sources[f], {
          innerMiss,
        });
        addScaled(field, 1, correction, next.bodies[k].unknowns[f]);
      }
      for (const key of ["surface", "rotation", "potential"] as const) next.bodies[k][key].set(response.next[key]);
      // On a curved background each patch measures the whole binary, far away, and gives half of that.
      const { momentum: linear, spin } = curved ? surfaceMomenta(patch, whole, moment, patch.grid.starts.at(-2)) : near;
      const part = curved ? 0.5 : 1;
      const orbital = [0, -patch.layout.centre * linear[2], patch.layout.centre * linear[1]];
      for (let i = 0; i < 3; i++) {
        momentum[i] = momentum[i] + part * linear[i];
        angularMomentum[i] = angularMomentum[i] + part * (spin[i] + orbital[i]);
      }
      const charges = [PSI, LAPSE_PSI].map((f) => patch.monopole(next.bodies[k].unknowns[f], sources[f]));
      return {
        force: response.force,
        measures: response.measures,
        fluid: response.fluid?.map((field) => field.slice()),
        charges,
        spin: response.spin ?? near.spin,
        surface: patch.space.surfaces[0],
        fields: own[k].fields,
      };
    };
    const responses = patches.map((patch, k) => inFrame(() => improve(patch, k)));
    const monopole = (field: number): number => responses[0].charges[field] + responses[1].charges[field];
    const outcome = {
      orbit,
      sizes,
      admMass: 2 * monopole(PSI),
      komarMass: monopole(PSI) - monopole(LAPSE_PSI),
      momentum,
      angularMomentum,
      bodies: responses,
    };
    next.orbit.set([
      now.orbit[0] + clamp(this.#frequencyCorrection(outcome), -MAX_FREQUENCY_STEP, MAX_FREQUENCY_STEP),
      ...orbit.drift.map((each, i) => each - ORBIT_DAMPING * momentum[i]),
    ]);
    return outcome;
  }

  #makeSolvers({ space, reach }: Patch, body: BinaryBody): Poisson[] {
    const conditions = body.conditions(body.radius);
    const drift = body.drift?.(space.radius[0], reach);
    if (!conditions) return Array(UNKNOWNS).fill(new Poisson(space));
    const shift = new Poisson(space, { inner: conditions[SHIFT], drift });
    return conditions.map((inner, f) => (f < SHIFT ? new Poisson(space, { inner }) : shift));
  }

  /** The part by which Ω should rise: so that no star is pulled aside, or else that the ADM and Komar masses agree. */
  #frequencyCorrection({ orbit: { angularVelocity }, admMass, komarMass, bodies }: Outcome): number {
    const { layouts, separation, bodies: given } = this.#problem;
    if (this.#problem.angularVelocity !== undefined) return 0;
    const stars = bodies.flatMap(({ force }, k) => (force === undefined ? [] : [{ force, centre: layouts[k].centre }]));
    const square = angularVelocity ** 2;
    if (stars.length === 0)
      return (
        (ORBIT_DAMPING * (admMass - komarMass)) / (2 * square * given[0].mass * given[1].mass * (separation + 2) ** 2)
      );
    return (
      (-ORBIT_DAMPING * stars.reduce((sum, { force, centre }) => sum + Math.sign(centre) * force, 0)) /
      (2 * square * stars.reduce((sum, { centre }) => sum + Math.abs(centre) + 1, 0))
    );
  }

  /** The state is replaced by the solution. `isRough` says that it is only a guess. */
  *solve(state: Float64Array, tolerance: number, isRough: boolean, signal?: AbortSignal): Steps<void> {
    const anderson = new Anderson(ANDERSON_DEPTH);
    const image = new Float64Array(this.size);
    let least = Number.POSITIVE_INFINITY;
    let isHeld = isRough;
    for (let steps = 0; steps < MAX_ITERATIONS; steps++) {
      yield;
      signal?.throwIfAborted();
      inFrame(() => this.step(state, image));
      const isPlain = isRough && this.#problem.bodies.every(({ isFilled }) => isFilled) && steps < PLAIN_ITERATIONS;
      if (isHeld) image.set(state.subarray(0, ORBIT_SIZE));
      const change = maxAbs(addScaled(image, -1, state, image));
      addScaled(state, isPlain ? RELAXATION.plain : RELAXATION.accelerated, image, image);
      if (change < tolerance && !isHeld) return;
      if (!(change < DIVERGED)) break;
      if (isHeld && !isPlain && change < SETTLED) {
        least = Number.POSITIVE_INFINITY;
        isHeld = false;
        anderson.forget();
        continue;
      }
      least = Math.min(least, change);
      if (isPlain) state.set(image);
      else anderson.next(state, image, state);
    }
    throw new ConvergenceError(
      `the fields of the binary still change by ${short(least, 2)}. Try a wider separation, smaller spins or another resolution.`,
    );
  }
}
