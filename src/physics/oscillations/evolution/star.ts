/**
 * The rates of an oscillating star. Its state is the change from equilibrium of H, U_i and ψ at each node, and then of
 * the surface. The rates of the equilibrium itself, which are only the error of the grid, are taken off, so the scheme
 * is well balanced.
 */

import { PER_KM2 } from "../../../core/units.js";
import { type Expression, formula, type Product, Workspace } from "../../../numerics/compiler/index.js";
import { inner, type Vector } from "../../../numerics/compiler/tensors.js";
import { Angles, COMPONENTS, type Kind, SCALAR } from "../../../numerics/spectral/ball/angles.js";
import { Ball, radialNodesFor } from "../../../numerics/spectral/ball/ball.js";
import { Poisson } from "../../../numerics/spectral/ball/poisson.js";
import { asField, type Field, rowsOf, Sequence, valuesOf } from "../../../numerics/spectral/ball/sequence.js";
import type { Eos } from "../../eos/eos.js";
import { PRESSURE } from "../../eos/segments.js";
import type { RotatingStar } from "../../rotating/star.js";
import { MatterTable } from "../../stars/kernel/matter.js";
import {
  coordinateVelocity,
  type Evolved,
  type Fluid,
  fluidRates,
  surfaceRate,
  type Thermodynamics,
} from "./equations.js";
import { Equilibrium } from "./equilibrium.js";
import { Metric } from "./metric.js";

export interface Layout {
  /** Of the polynomials. */
  readonly degree: number;
  /** Nodes from the pole to the equator, and in half a turn. */
  readonly polar: number;
  readonly azimuthal: number;
  readonly isFrozen: boolean;
}

export type Filters = ReturnType<Ball["filters"]>;

/** An upper bound on the fields of the metric's size. Those of the fluid count half. */
const MOST_FIELDS = 420;
/** A node that overshoots the surface is given this. */
const LEAST_ENTHALPY = 1e-30;

function keepMatter(steps: Sequence, { angles, size }: Ball, { segments }: Eos, H: Field): Thermodynamics<Field> {
  const table = new MatterTable(angles.work, segments.length);
  table.load({ segments, surfacePressure: 0 });
  const [p, q, slope] = table.derivativesAt(formula`max(${H}, ${LEAST_ENTHALPY})`, PRESSURE);
  const values = [formula`${p} / ${PER_KM2}`, formula`${q} / ${PER_KM2}`, formula`${q} / (${slope} - ${q})`];
  const [pressure, inertia, soundSpeedSquared] = steps.keep(size, values);
  return { pressure, inertia, soundSpeedSquared };
}

function partsOf(all: Float64Array, size: number): Evolved<Field> {
  const [H, x, y, z, psi] = rowsOf(all.subarray(0, 5 * size), size);
  return { H, U: [x, y, z], psi, surface: asField(all.subarray(5 * size)) };
}

export class MovingStar {
  readonly work: Workspace;
  readonly ball: Ball;
  readonly grid: Poisson;
  readonly equilibrium: Equilibrium;
  readonly state: Float64Array;
  readonly rate: Float64Array;
  /** The parts of the state. */
  readonly change: Evolved<Field>;
  /** Of the state that was last placed. */
  readonly fluid: Fluid<Field>;
  readonly matter: Thermodynamics<Field>;
  readonly #surface: Field;
  readonly #metric: Metric | undefined;
  readonly #placing: Sequence;
  readonly #rating: Sequence;

  constructor(eos: Eos, star: RotatingStar, { degree, polar, azimuthal, isFrozen }: Layout) {
    const width = 2 * radialNodesFor(degree);
    const tables = 16 * polar * (width * width + polar * azimuthal) + eos.segments.length;
    const work = new Workspace(polar * azimuthal * width * (3 * width + MOST_FIELDS) + tables);
    const ball = new Ball(new Angles(work, polar, azimuthal, width), degree);
    const { size, angles } = ball;
    this.work = work;
    this.ball = ball;
    this.grid = new Poisson(ball, width, 0.5 * star.coordinateRadius * (1 + star.axisRatio));
    this.equilibrium = new Equilibrium(star, ball);
    const { state, rate, residual } = work.arrays(5 * size + angles.size, "state", "rate", "residual");
    this.state = state;
    this.rate = rate;
    this.change = partsOf(state, size);

    const { change } = this;
    const { fields: resting, metric: background } = this.equilibrium;
    const placing = new Sequence(work);
    [this.#surface] = placing.keep(angles.size, [formula`${resting.surface} + ${change.surface}`]);
    ball.fitTo(placing, this.#surface);
    const [H, psi, ...U] = placing.keep(size, [
      formula`${resting.H} + ${change.H}`,
      isFrozen ? background.psi : formula`${resting.psi} + ${change.psi}`,
      ...resting.U.map((component, i) => formula`${component} + ${change.U[i]}`),
    ]);
    this.fluid = { H, U, psi };
    this.matter = keepMatter(placing, ball, eos, H);
    this.#placing = placing;
    this.#metric = isFrozen ? undefined : new Metric(ball, this.grid, this.fluid, this.matter);
    this.#rating = this.#rateSteps();
    this.#rating.assign([asField(rate)], [formula`${rate} - ${residual}`]);

    this.place();
    this.#metric?.settle();
    this.rates();
    residual.set(rate);
  }

  /** Fills its rate, and returns the speed of each node along its ray. */
  #moveSurface(steps: Sequence, v: readonly Field[], rate: Field): Field {
    const { ball, work } = this;
    const { angles } = ball;
    const { outwards, south, east, sine } = angles.frame(1);
    const [polar, azimuthal, ...onSurface] = Array.from({ length: 5 }, () => asField(work.array(angles.size)));
    steps.multiply([
      ...angles.derive(valuesOf(this.#surface), SCALAR, valuesOf(polar), valuesOf(azimuthal)),
      ...v.map((component, i) => angles.alongRays(valuesOf(component), ball.atSurface, valuesOf(onSurface[i]))),
    ]);
    const spherical = [outwards, south, east].map((unit) => inner(unit, onSurface));
    steps.assign([rate], [surfaceRate(this.#surface, polar, formula`${azimuthal} / ${sine}`, spherical)]);
    const [speed] = ball.newFields(1);
    ball.extend(steps, rate, speed);
    return speed;
  }

  #rateSteps(): Sequence {
    const { ball, fluid } = this;
    const steps = new Sequence(this.work);
    const rates = partsOf(this.rate, ball.size);
    const metric = this.#metric?.addedTo(this.equilibrium.metric) ?? this.equilibrium.metric;
    const [N, ...beta] = steps.keep(ball.size, [metric.N, ...metric.beta]);
    const gauge = { N, beta };
    const speed = this.#moveSurface(steps, steps.keep(ball.size, coordinateVelocity(fluid, gauge)), rates.surface);
    const gradient = (field: Field, kind: Kind = SCALAR): Vector => ball.gradient(steps, field, kind);
    const [dH, dPsi, dN] = [fluid.H, fluid.psi, N].map((field) => gradient(field));
    const [dU, dBeta] = [fluid.U, beta].map((field) => COMPONENTS.map((kind, i) => gradient(field[i], kind)));
    const atPlace = fluidRates(fluid, this.matter.soundSpeedSquared, gauge, { dH, dU, dPsi, dN, dBeta });
    const atNode = (rate: Expression, slopes: Vector): Expression =>
      formula`${rate} + ${speed} * ${inner(ball.frame.outwards, slopes)}`;
    steps.assign(
      [rates.H, rates.psi, ...rates.U],
      [
        atNode(atPlace.H, dH),
        this.#metric ? atNode(atPlace.psi, dPsi) : 0,
        ...atPlace.U.map((rate, i) => atNode(rate, dU[i])),
      ],
    );
    this.filter(steps, rates);
    return steps;
  }

  /** By default it only drops what the polynomials cannot hold. */
  filter(steps: Sequence, parts: Evolved<Field>, { inside, surface }: Filters = this.ball.filters(() => 1)): void {
    const { angles } = this.ball;
    const inPlace = (field: Field, kind: Kind, tables = inside): Product[] =>
      angles.byHarmonic(valuesOf(field), kind, tables, valuesOf(field));
    angles.dropUnpaired(steps, parts.U[0], parts.U[1]);
    steps.multiply([
      ...inPlace(parts.H, SCALAR),
      ...COMPONENTS.flatMap((kind, i) => inPlace(parts.U[i], kind)),
      ...(this.#metric ? inPlace(parts.psi, SCALAR) : []),
      ...inPlace(parts.surface, SCALAR, surface),
    ]);
  }

  /** Sets the grid and the fluid to the state. */
  place(): void {
    this.#placing.run();
  }

  /** Fills `rate` from the state. */
  rates(): void {
    this.place();
    this.#metric?.solve();
    this.#rating.run();
  }

  /** After it, the rates do not depend on earlier calls. */
  forget(): void {
    this.#metric?.forget();
  }
}
