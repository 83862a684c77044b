/**
 * One population of sequential Monte Carlo on the unit cube.
 *
 * The likelihood is raised to a power that goes from 0 to 1. At each power a mixture of Gaussians is fitted to the particles,
 * and new ones are drawn from it and weighed (Cappé et al. 2008). Where that wastes too many draws, as in many dimensions,
 * Markov chains take over, and every state of those is a particle (Dau & Chopin 2022). Only the last weighted draws count:
 * particles that a sampler was tuned on give thin modes too little weight, but new importance weights are right for any mixture.
 *
 * So all before may use a mere estimate of the likelihood. In the last draws it sets the chance that a point is evaluated,
 * and a point that is has its weight divided by that chance: Russian roulette, which is right for any estimate.
 */

import { ConvergenceError } from "../../core/errors.js";
import { clamp } from "../../core/numbers.js";
import { short } from "../../core/text.js";
import type { Cube } from "../../numerics/cube.js";
import { upperMedian } from "../../numerics/quantiles.js";
import { effectiveByGroup, fromLogarithms, resample, sumAll } from "../../numerics/weights.js";
import {
  effectiveSize,
  join,
  joinRounds,
  type Round,
  raise,
  temperingStep,
  typicalWeight,
  type Weighted,
} from "./particles.js";
import { Proposal } from "./proposal.js";

/** What an estimate gives in place of a number: that the prior is zero, or that only an evaluation can tell. */
export type Doubt = "excluded" | "unsure";

export interface Target {
  /** The prior, before `evaluate` has excluded any of it. */
  readonly cube: Cube;
  /** The caller adds to ln L of the states that the sampler hands out, many at a time. */
  readonly isRescored?: boolean;
  /** ln L at a point, and then whatever else is to be kept with it. Undefined where the prior is zero. */
  evaluate(point: Float64Array): readonly number[] | undefined;
  /**
   * A quick guess of that ln L, unless it is rescored. A bad one costs time, but biases no result.
   * If it `isStrict`, it gives a number only where the prior is surely not zero.
   */
  readonly estimate?: ((point: Float64Array, isStrict: boolean) => number | Doubt) | undefined;
}

export interface Effort {
  /** The effective number of particles at each power. */
  readonly particles: number;
  /** The effective number of samples of the posterior. */
  readonly samples: number;
}

/** It stops now and then, so that its caller can attend to other things, or rescore some states. */
type Work<T> = Generator<Float64Array[] | undefined, T>;

export interface Population extends Weighted {
  /** The weights over this number sum to the mean of L over the cube. */
  readonly draws: number;
  /** The prior admitted `admitted` of `tried` draws from the cube. */
  readonly tried: number;
  readonly admitted: number;
  /** What the corrections of wrong estimates add to the variance of that count. */
  readonly auditVariance: number;
  readonly evaluations: number;
}

const CHAINS = 40;
const STATES_AT_ONCE = 256;
/** Evaluations between two chances to pause. */
const AT_ONCE = 16;
/** The same, for a caller that rescores them. */
const RESCORED_AT_ONCE = 512;
const MOST_POWERS = 300;
/** The prior admits little if it takes more draws than this for one particle. */
const RARE = 6;
/** The most evaluations for each effective particle: of the prior, of chains, and of the mixture. */
const MOST_TRIED = 500;
const MOST_STEPS = 50;
const MOST_DRAWS = 150;
/** For chains, and for weighted draws. */
const FITTED_POINTS = [400, 1200];
/** The rounds that only improve the mixture, and do not count. */
const TRIAL_ROUNDS = 2;
/** In each of them, for each effective particle. */
const TRIAL_DRAWS = 4;

/** Weighted draws are given up for chains once it takes more than this many for each effective particle. */
const MOST_WASTE = 30;
/** The effective particles at a power below 1, as a part of those asked for. */
const ON_THE_WAY = 0.7;
/** The mixtures whose draws are kept together. */
const REMEMBERED = 3;

/** Whatever its estimate, a last draw is evaluated with this chance at least. */
const LEAST_CHANCE = 1 / 40;
/** If a larger part of the last draws would be evaluated in any case, it is quicker to make no estimates of them. */
const MOST_PASSING = 0.5;
/** One in so many draws of the prior is evaluated, to correct the count of those that it admits. */
const AUDITED = 16;
/** Estimates are dropped once this many of those have been wrong on whether the likelihood is above 0, and this part of them. */
const MOST_WRONG = { count: 3, part: 0.05 };
/** At each power so many particles are evaluated. Estimates are dropped if half of their weights are off by more than this, in the logarithm. */
const CHECKED = 9;
const MOST_MISS = 0.3;
/** A round that adds less than this part to the draws before it is not worth a new mixture. */
const TOP_UP = 0.5;

/** A covariance has more numbers in more dimensions, and takes so many times more particles to find. */
function effortFor(dimension: number): number {
  return Math.max(dimension / 10, 1);
}

class Sampler {
  evaluations = 0;
  readonly #target: Target;
  readonly #random: () => number;
  readonly #point: Float64Array;
  /** For the states to come. */
  #room = new Float64Array(0);
  /** How often the mixture proposes the step of a chain, and not a difference of two particles. */
  #independence = 0.8;
  /** For as long as it is trusted. */
  #estimate: Target["estimate"];

  constructor(target: Target, random: () => number) {
    this.#target = target;
    this.#random = random;
    this.#estimate = target.estimate;
    this.#point = new Float64Array(target.cube.dimension);
  }

  get isGuided(): boolean {
    return this.#estimate !== undefined;
  }

  #guess(isStrict = false): number | Doubt {
    this.evaluations++;
    return this.#estimate?.(this.#point, isStrict) ?? "unsure";
  }

  #evaluate(): Float64Array | undefined {
    const values = this.#target.evaluate(this.#point);
    return values && this.#stateWith(values);
  }

  /** A state that is good enough to guide the sampler. */
  #stateFrom(guess: number | Doubt): Float64Array | undefined {
    if (guess === "unsure") return this.#evaluate();
    return guess === "excluded" ? undefined : this.#stateWith([guess]);
  }

  #stateWith(values: readonly number[]): Float64Array {
    const width = this.#point.length + values.length;
    if (this.#room.length < width) this.#room = new Float64Array(STATES_AT_ONCE * width);
    const state = this.#room.subarray(0, width);
    this.#room = this.#room.subarray(width);
    state.set(this.#point);
    state.set(values, this.#point.length);
    return state;
  }

  #fitted(stage: number): number {
    return Math.ceil(FITTED_POINTS[stage] * effortFor(this.#point.length));
  }

  #pick({ states, logWeights }: Weighted, count: number): Float64Array[] {
    return resample(fromLogarithms(logWeights).weights, count, this.#random()).map((i) => states[i]);
  }

  /** Makes states of `count` points, each of which `propose` writes unless it fails. Those that the prior admits are returned. */
  *#evaluateMany(
    count: number,
    propose: (index: number) => boolean,
    stateOf = (_index: number): Float64Array | undefined => this.#stateFrom(this.#guess()),
  ): Work<(Float64Array | undefined)[]> {
    const states: (Float64Array | undefined)[] = [];
    const { isRescored } = this.#target;
    for (let first = 0; first < count; first = states.length) {
      const end = Math.min(first + (isRescored ? RESCORED_AT_ONCE : AT_ONCE), count);
      for (let i = first; i < end; i++) states.push(propose(i) ? stateOf(i) : undefined);
      yield isRescored ? this.#possible(states.slice(first)) : undefined;
    }
    return states;
  }

  /** The states with a likelihood above 0. */
  #possible(states: readonly (Float64Array | undefined)[]): Float64Array[] {
    const column = this.#point.length;
    return states.filter((state) => state && state[column] > Number.NEGATIVE_INFINITY) as Float64Array[];
  }

  *#drawMixture(proposal: Proposal, count: number): Work<Float64Array[]> {
    return this.#possible(yield* this.#evaluateMany(count, () => proposal.draw(this.#random, this.#point)));
  }

  /** Weighted draws that are evaluated. One whose estimated weight is below the `typical` may be passed over. */
  *#drawLast(proposal: Proposal, count: number, logTypical: number): Work<Weighted> {
    const { cube } = this.#target;
    const point = this.#point;
    const logPriorOverProposal = (): number => cube.logDensity(point) - proposal.logDensity(point);
    const logFactors = new Map<Float64Array, number>();
    const stateOf = (): Float64Array | undefined => {
      const guess = this.#guess();
      const logRatio = guess === "excluded" ? undefined : logPriorOverProposal();
      let chance = guess === "excluded" ? LEAST_CHANCE : 1;
      if (typeof guess === "number")
        chance = clamp(Math.exp(guess + (logRatio as number) - logTypical) || 0, LEAST_CHANCE, 1);
      const state = chance === 1 || this.#random() < chance ? this.#evaluate() : undefined;
      if (state) logFactors.set(state, (logRatio ?? logPriorOverProposal()) - Math.log(chance));
      return state;
    };
    const states = this.#possible(yield* this.#evaluateMany(count, () => proposal.draw(this.#random, point), stateOf));
    return { states, logWeights: states.map((state) => state[cube.dimension] + (logFactors.get(state) as number)) };
  }

  /** Draws from the prior until `count` draws have a likelihood above 0, or a third of that if they are rare. */
  *drawPrior(count: number): Work<Pick<Population, "states" | "tried" | "admitted" | "auditVariance">> {
    const states: Float64Array[] = [];
    const counts = { tried: 0, admitted: 0, auditVariance: 0, unsure: 0, audited: 0, wrong: 0 };
    const stateOf = (): Float64Array | undefined => {
      const guess = this.#guess(true);
      const state = this.#stateFrom(guess);
      if (state) counts.admitted++;
      if (guess === "unsure") counts.unsure++;
      else if (++counts.audited % AUDITED === 0) {
        const evaluated = this.#evaluate();
        const correction = AUDITED * (Number(Boolean(evaluated)) - Number(Boolean(state)));
        counts.admitted += correction;
        counts.auditVariance += correction * correction;
        counts.wrong += this.#possible([state, evaluated]).length % 2;
      }
      return state;
    };
    const propose = (): boolean => Boolean(this.#target.cube.draw(this.#random, this.#point));
    const fewest = clamp(count / 3, 6 * this.#point.length, count);
    const step = Math.ceil(count / 4);
    while (states.length < (counts.tried < RARE * count ? count : fewest) && counts.tried < MOST_TRIED * count) {
      states.push(...this.#possible(yield* this.#evaluateMany(step, propose, stateOf)));
      counts.tried += step;
      if (counts.unsure > counts.audited) this.#estimate = undefined;
      if (counts.wrong >= Math.max(MOST_WRONG.count, (MOST_WRONG.part * counts.audited) / AUDITED)) {
        this.#estimate = undefined;
        return yield* this.drawPrior(count);
      }
    }
    // The corrections may overshoot where the audits are few.
    const { tried, admitted, auditVariance } = counts;
    return { states, tried, admitted: clamp(admitted, Math.min(states.length, 1), tried), auditVariance };
  }

  /** If their estimates are too poor for this power, no more are made, and the particles are returned as evaluated. */
  *checkEstimates(particles: Weighted, power: number): Work<Weighted | undefined> {
    if (!this.#estimate) return undefined;
    const checked = yield* this.#correct(this.#pick(particles, CHECKED), power);
    const middle = upperMedian(checked.logWeights);
    if (upperMedian(checked.logWeights.map((value) => Math.abs(value - middle))) < MOST_MISS) return undefined;
    this.#estimate = undefined;
    return yield* this.#correct(particles.states, power, particles.logWeights);
  }

  /** Evaluates some states, and weighs those that are left by how far their estimates have missed. */
  *#correct(states: readonly Float64Array[], power: number, logWeights?: readonly number[]): Work<Weighted> {
    const column = this.#point.length;
    const place = (i: number): boolean => {
      this.#point.set(states[i].subarray(0, column));
      return true;
    };
    const corrected: Weighted = { states: [], logWeights: [] };
    for (const [i, state] of (yield* this.#evaluateMany(states.length, place, () => this.#evaluate())).entries()) {
      if (!(state && state[column] > Number.NEGATIVE_INFINITY)) continue;
      corrected.states.push(state);
      corrected.logWeights.push((logWeights?.[i] ?? 0) + power * (state[column] - states[i][column]));
    }
    return corrected;
  }

  /** Differential evolution (ter Braak 2006), with a scale from a twentieth of the difference to all of it. */
  #proposeNear(state: Float64Array, pool: readonly Float64Array[]): boolean {
    const [a, b] = [0, 1].map(() => pool[Math.floor(this.#random() * pool.length)]);
    const scale = 20 ** -(this.#random() ** 2) * Math.min(2 / Math.sqrt(this.#point.length), 1);
    // The jitter lets a pool of fewer particles than dimensions leave its plane.
    for (let k = 0; k < this.#point.length; k++)
      this.#point[k] = state[k] + scale * (a[k] - b[k]) * (1 + 0.2 * (this.#random() - 0.5));
    return a !== b && this.#point.every((value) => value >= 0 && value <= 1);
  }

  /** Adds a round of draws at one power, until all are worth `wanted` samples. Undefined if that takes too many. */
  *redraw(particles: Weighted, rounds: Round[], power: number, wanted: number): Work<Weighted | undefined> {
    const { cube } = this.#target;
    const proposal = new Proposal(this.#pick(particles, this.#fitted(0)), cube, effectiveSize(particles));
    const round: Round = { proposal, states: [], draws: 0 };
    rounds.push(round);
    if (rounds.length > REMEMBERED) rounds.shift();
    for (let goal = 2 * wanted; ; ) {
      const count = Math.ceil(goal - round.draws);
      round.states = round.states.concat(yield* this.#drawMixture(proposal, count));
      round.draws += count;
      const all = joinRounds(rounds, cube, power);
      const worth = effectiveSize(all);
      if (worth >= wanted) return all;
      if (round.draws >= MOST_WASTE * wanted || (round.draws > 8 * wanted && round.draws > 2 * MOST_WASTE * worth))
        return undefined;
      goal = round.draws * clamp((1.1 * wanted) / worth, 1.25, 2);
    }
  }

  /** Chains at one power, until they are worth `wanted` samples. */
  *explore(particles: Weighted, power: number, wanted: number): Work<Float64Array[]> {
    const random = this.#random;
    const { cube } = this.#target;
    const { dimension } = cube;
    const pool = this.#pick(particles, this.#fitted(0));
    const proposal = new Proposal(pool, cube, Math.min(new Set(pool).size, effectiveSize(particles)));
    let proposed = 1;
    let accepted = 0;
    const logDensity = (state: Float64Array, isIndependent: boolean): number =>
      power * state[dimension] + cube.logDensity(state) - (isIndependent ? proposal.logDensity(state) : 0);

    const ends = this.#pick(particles, CHAINS);
    const chains = ends.map((): Float64Array[] => []);
    const longest = Math.ceil((MOST_STEPS * wanted) / CHAINS);
    for (let length = Math.ceil((2 * wanted) / CHAINS); ; ) {
      while (chains[0].length < length) {
        const isIndependent = ends.map(() => random() < this.#independence);
        const steps = yield* this.#evaluateMany(CHAINS, (c) =>
          isIndependent[c] ? proposal.draw(random, this.#point) : this.#proposeNear(ends[c], pool),
        );
        for (const [c, next] of steps.entries()) {
          proposed += Number(isIndependent[c]);
          if (next && Math.log(random()) < logDensity(next, isIndependent[c]) - logDensity(ends[c], isIndependent[c])) {
            accepted += Number(isIndependent[c]);
            ends[c] = next;
          }
          chains[c].push(ends[c]);
        }
      }
      const states = chains.flat();
      const groups = states.map((_, i) => Math.floor(i / length));
      const variances = Array.from(
        { length: dimension + 1 },
        (_, k) =>
          1 /
          effectiveByGroup(
            states.map((state) => state[k]),
            groups,
          ),
      );
      const worth = variances.length / sumAll(variances);
      this.#independence = Math.min(0.1 + (5 * accepted) / proposed, 0.9);
      if (worth >= wanted || length >= longest) return states;
      length = Math.min(Math.ceil(length * Math.min((1.1 * wanted) / worth, 2)), longest);
    }
  }

  /** A mixture for the posterior, from the particles that were worth `known` samples and from the draws since. */
  #refit(particles: Weighted, known: number, all: Weighted, size: number): Proposal {
    // A weight far above the rest would draw the whole mixture to itself (Ionides 2008).
    const cap = all.states.length > 0 ? fromLogarithms(all.logWeights).logMean + 0.5 * Math.log(all.states.length) : 0;
    const capped = { states: all.states, logWeights: all.logWeights.map((value) => Math.min(value, cap)) };
    const worth = effectiveSize(capped);
    const fresh = Math.floor((size * worth) / (worth + known));
    const pool = [...this.#pick(particles, size - fresh), ...(fresh > 0 ? this.#pick(capped, fresh) : [])];
    return new Proposal(pool, this.#target.cube, known + worth);
  }

  /** Rounds of weighted draws, each from a mixture that is fitted to all before, until they are worth `wanted` samples. */
  *weigh(particles: Weighted, known: number, wanted: number): Work<Weighted & { draws: number }> {
    const { cube } = this.#target;
    let all: Weighted = { states: [], logWeights: [] };
    for (let round = 0; round < TRIAL_ROUNDS; round++) {
      const proposal = this.#refit(particles, known, all, this.#fitted(Math.min(round, 1)));
      const states = yield* this.#drawMixture(proposal, TRIAL_DRAWS * known);
      const logWeights = states.map(
        (state) => state[cube.dimension] + cube.logDensity(state) - proposal.logDensity(state),
      );
      all = join(all, { states, logWeights });
    }
    const logTypical = typicalWeight(all);
    const passing = sumAll(all.logWeights.map((value) => Math.min(Math.exp(value - logTypical), 1)));
    if (!(passing < MOST_PASSING * TRIAL_ROUNDS * TRIAL_DRAWS * known) || passing === 0) this.#estimate = undefined;
    const most = MOST_DRAWS * wanted;
    let counted: Weighted = { states: [], logWeights: [] };
    let proposal: Proposal | undefined;
    let draws = 0;
    while (effectiveSize(counted) < wanted && draws < most) {
      const needed = draws > 0 ? draws * ((1.03 * wanted) / effectiveSize(counted) - 1) : 2 * wanted;
      const batch = Math.ceil(clamp(needed, 0.3 * wanted, Math.max(0.7 * draws, 2 * wanted)));
      if (!proposal || batch > TOP_UP * draws)
        proposal = this.#refit(particles, known, join(all, counted), this.#fitted(1));
      counted = join(counted, yield* this.#drawLast(proposal, batch, logTypical));
      draws += batch;
    }
    // Populations are worth the same however many draws they took, so all are scaled to one number of draws.
    const scale = Math.log(most / draws);
    return { states: counted.states, logWeights: counted.logWeights.map((value) => value + scale), draws: most };
  }
}

/** It has no states if too little of the cube has a likelihood above 0. */
export function* growPopulation(target: Target, effort: Effort, random: () => number): Work<Population> {
  const { cube } = target;
  const { dimension } = cube;
  const { samples } = effort;
  const particles = Math.ceil(effort.particles * effortFor(dimension));
  const sampler = new Sampler(target, random);
  const { states: drawn, ...prior } = yield* sampler.drawPrior(2 * particles);
  // Fewer points cannot show the shape of what they were drawn from.
  const fewest = Math.min(2 * dimension + 2, particles);
  const unguided = { ...target, estimate: undefined };
  if (drawn.length < fewest && sampler.isGuided) return yield* growPopulation(unguided, effort, random);
  if (drawn.length < fewest)
    return { states: [], logWeights: [], draws: 0, ...prior, evaluations: sampler.evaluations };
  const equal = (states: Float64Array[]): Weighted => ({ states, logWeights: states.map(() => 0) });
  let rounds: Round[] | undefined = [{ proposal: cube, states: drawn, draws: prior.tried }];
  let current = equal(drawn);
  for (let [power, stage] = [0, 0]; power < 1; stage++) {
    if (stage === MOST_POWERS)
      throw new ConvergenceError(
        `the sampler reached the power ${short(power, 2)} of the likelihood in ${MOST_POWERS} steps, not 1. Narrow the ranges, or check the errors of the data.`,
      );
    const rise = temperingStep(current, dimension, 1 - power);
    power = rise >= 1 - power ? 1 : power + rise;
    let raised = raise(current, dimension, rise);
    const corrected = yield* sampler.checkEstimates(raised, power);
    if (corrected) {
      if (effectiveSize(corrected) < fewest) return yield* growPopulation(unguided, effort, random);
      raised = corrected;
      rounds &&= [];
    }
    const wanted = clamp(ON_THE_WAY * particles, 40, particles);
    const redrawn: Weighted | undefined =
      rounds && (yield* sampler.redraw(raised, rounds, power, power < 1 ? wanted : particles));
    if (!redrawn) rounds = undefined;
    current = redrawn ?? equal(yield* sampler.explore(raised, power, particles));
  }
  const weighed = yield* sampler.weigh(current, particles, samples);
  return { ...weighed, ...prior, evaluations: sampler.evaluations };
}

/** The same, all at once. */
export function samplePopulation(target: Target, effort: Effort, random: () => number): Population {
  const work = growPopulation(target, effort, random);
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}
