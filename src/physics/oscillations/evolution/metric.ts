/**
 * The metric of the moving star in the extended conformally flat approximation (Cordero-Carrión et al. 2009):
 *
 *   ΔX + ⅓∇(∇·X) = 8πψ⁶S,  Â = LX
 *   Δψ = −2πψ⁵E − Â²/8ψ⁷
 *   Δ(Nψ) = Nψ (2πψ⁴(E + 2 tr S) + 7Â²/8ψ⁸)
 *   Δβ + ⅓∇(∇·β) = 16πNS + 2Â·∇(N/ψ⁶)
 *
 * The matter comes with its evolved ψ, so only the lapse needs an iteration.
 */
import { define, directional, formula } from "../../../numerics/compiler/index.js";
import {
  contracted,
  inner,
  kronecker,
  type Matrix,
  overAxes,
  scaled,
  symmetric,
  times,
  upperEntries,
  type Vector,
  vector,
} from "../../../numerics/compiler/tensors.js";
import { maxAbs } from "../../../numerics/dense.js";
import { COMPONENTS, SCALAR } from "../../../numerics/spectral/ball/angles.js";
import type { Ball } from "../../../numerics/spectral/ball/ball.js";
import type { Poisson, Source } from "../../../numerics/spectral/ball/poisson.js";
import { asField, type Field, Sequence, valuesOf } from "../../../numerics/spectral/ball/sequence.js";
import { PAIR } from "../../../numerics/vectors.js";
import { type Fluid, type Gauge, type Spacetime, speedSquared, type Thermodynamics } from "./equations.js";

/** Of the lapse's change from equilibrium; and of the lapse itself, where rounding ends the iteration. */
const TOLERANCE = 3e-5;
const ROUNDING = 2e-15;
const MOST_ROUNDS = 60;
/** A round of the lapse overshoots by about this times ψ − 1 at the centre. */
const OVERSHOOT = 0.7;

/** Of the matter: the factor of U_i in S_i, and those of 1 and of Nψ in the two scalar equations. */
const SOURCES = `
  E = inertia / (1 - U2) - pressure
  trS = 3 * pressure + (E + pressure) * U2
  perVelocity = E + pressure
  ofPsi = -2 * π * psi^5 * E
  ofLapse = 2 * π * psi^4 * (E + 2 * trS)`;

export class Metric {
  readonly #ball: Ball;
  readonly #grid: Poisson;
  readonly #steps: Sequence;
  /** On the grid: ψ − 1, Nψ − 1 and β^i, now and in equilibrium. */
  readonly #fields: readonly Field[];
  readonly #resting: readonly Field[];
  /** At the fluid's nodes: the differences of those. */
  readonly #changes: readonly Field[];

  constructor(ball: Ball, grid: Poisson, fluid: Fluid, { pressure, inertia }: Thermodynamics) {
    const steps = new Sequence(ball.angles.work);
    this.#ball = ball;
    this.#grid = grid;
    this.#steps = steps;
    this.#fields = grid.newFields(5);
    this.#resting = grid.newFields(5);
    const [psi, lapsePsi, ...beta] = this.#fields;
    const matter = define(SOURCES, { psi: fluid.psi, U2: speedSquared(fluid), pressure, inertia, π: Math.PI });
    const momentum = scaled(matter.perVelocity, fluid.U);
    const [ofPsi, ofLapse, ...S] = steps.keep(ball.size, [matter.ofPsi, matter.ofLapse, ...momentum]);
    grid.follow(steps);

    const ofX = scaled(formula`${8 * Math.PI} * ${fluid.psi}^6`, S);
    const { A, A2 } = this.#curvature(this.#solveVector({ onGrid: [0, 0, 0], inFluid: ofX }, grid.newFields(3)));
    grid.solve(steps, [{ onGrid: formula`-${A2} / (8 * (1 + ${psi})^7)`, inFluid: ofPsi }], [SCALAR], [psi]);
    this.#solveLapse({ onGrid: formula`7 * ${A2} / (8 * (1 + ${psi})^8)`, inFluid: ofLapse });

    const [dPsi, dLapsePsi] = [psi, lapsePsi].map((field) => grid.gradient(steps, field, SCALAR));
    const lapsePerPsi6 = formula`(1 + ${lapsePsi}) / (1 + ${psi})^7`;
    const slopes = vector((i) =>
      directional([
        [psi, dPsi[i]],
        [lapsePsi, dLapsePsi[i]],
      ])(lapsePerPsi6),
    );
    const N = formula`(1 + ${grid.inFluid(steps, [lapsePsi])[0]}) / ${fluid.psi}`;
    const onGrid = steps.keep(grid.size, scaled(2, times(A, slopes)));
    this.#solveVector({ onGrid, inFluid: scaled(formula`${16 * Math.PI} * ${N}`, S) }, beta);

    const changes = this.#fields.map((field, k) => formula`${field} - ${this.#resting[k]}`);
    this.#changes = grid.inFluid(steps, changes, [SCALAR, SCALAR, ...COMPONENTS]);
  }

  /** ΔV + ⅓∇(∇·V) = source, by four scalar equations (Oohara, Nakamura & Shibata 1997). */
  #solveVector({ onGrid, inFluid }: Source<Vector>, V: readonly Field[]): readonly Field[] {
    const grid = this.#grid;
    const steps = this.#steps;
    const [far, near] = [grid, this.#ball].map(({ radius, frame }) => scaled(radius, frame.outwards));
    const moment = { onGrid: formula`-${inner(far, onGrid)}`, inFluid: formula`-${inner(near, inFluid)}` };
    const components = V.map((_, i) => ({ onGrid: onGrid[i], inFluid: inFluid[i] }));
    const [potential] = grid.solve(
      steps,
      [moment, ...components],
      [SCALAR, ...COMPONENTS],
      [...grid.newFields(1), ...V],
    );
    steps.assign([potential], [formula`${potential} + ${inner(far, V)}`]);
    const slopes = grid.gradient(steps, potential, SCALAR);
    steps.assign(
      V,
      vector((i) => formula`${V[i]} - ${slopes[i]} / 8`),
    );
    return V;
  }

  /** Â = LX, and its square. */
  #curvature(X: readonly Field[]): { A: Matrix; A2: Field } {
    const dX = X.map((component, i) => this.#grid.gradient(this.#steps, component, COMPONENTS[i]));
    const divergence = overAxes((i) => dX[i][i]);
    const A = symmetric((i, j) => formula`${dX[i][j]} + ${dX[j][i]} - 2 / 3 * ${divergence} * ${kronecker(i, j)}`);
    const [A2, ...entries] = this.#steps.keep(this.#grid.size, [contracted(A, A), ...upperEntries(A)]);
    return { A: symmetric((i, j) => entries[PAIR[3 * i + j]]), A2 };
  }

  /** Δ(Nψ) = Nψ times a factor, by rounds from its last value. Each is shortened by as much as it would overshoot. */
  #solveLapse(factor: Source): void {
    const grid = this.#grid;
    const { work } = grid.angles;
    const [psi, lapsePsi] = this.#fields;
    const part = work.array(1);
    const round = new Sequence(work);
    const onGrid = formula`(1 + ${lapsePsi}) * ${factor.onGrid}`;
    const inFluid = formula`(1 + ${grid.inFluid(round, [lapsePsi])[0]}) * ${factor.inFluid}`;
    const miss = formula`${grid.solve(round, [{ onGrid, inFluid }])[0]} - ${lapsePsi}`;
    const next = formula`${lapsePsi} + ${asField(part)} * ${miss}`;
    const [misses, changes] = grid.newFields(2);
    round.assign([lapsePsi, misses, changes], [next, miss, formula`${next} - ${this.#resting[1]}`]);
    this.#steps.add(() => {
      part[0] = 1 / (1 + OVERSHOOT * valuesOf(psi)[0]);
      for (let rounds = 0; rounds < MOST_ROUNDS; rounds++) {
        round.run();
        const left = (1 - part[0]) * maxAbs(valuesOf(misses));
        if (!(left > TOLERANCE * maxAbs(valuesOf(changes)) + ROUNDING)) return;
      }
    });
  }

  /** For the fluid as it is now. */
  solve(): void {
    this.#steps.run();
  }

  /** The last solution at the fluid's nodes, as a change of the equilibrium's metric there. */
  addedTo({ psi, N, beta }: Spacetime): Gauge {
    const [ofPsi, ofLapsePsi, ...ofBeta] = this.#changes;
    return {
      N: formula`(${N} * ${psi} + ${ofLapsePsi}) / (${psi} + ${ofPsi})`,
      beta: vector((i) => formula`${beta[i]} + ${ofBeta[i]}`),
    };
  }

  /** Takes the fluid as it is now for the equilibrium. */
  settle(): void {
    for (
      let round = 0;
      round === 0 || (maxAbs(valuesOf(this.#changes[1])) > ROUNDING && round < MOST_ROUNDS);
      round++
    ) {
      this.solve();
      for (const [k, field] of this.#fields.entries()) valuesOf(this.#resting[k]).set(valuesOf(field));
    }
  }

  /** Forgets the last solution, which is otherwise the guess for the next. */
  forget(): void {
    for (const [k, field] of this.#fields.entries()) valuesOf(field).set(valuesOf(this.#resting[k]));
  }
}
