/** Free data that are not flat: superposed Kerr–Schild holes, and the post-Newtonian metric. Lengths are in total masses. */
import { type Expression, formula, sum } from "../../../numerics/compiler/index.js";
import {
  difference,
  gradient,
  inner,
  kronecker,
  type Matrix,
  norm,
  scaled,
  symmetric,
  type Vector,
  vector,
} from "../../../numerics/compiler/tensors.js";
import type { Triple } from "../../../numerics/vectors.js";
import { kerrSchild } from "../../spacetime/kerr-schild.js";
import { type FreeData, lieDerivative } from "../../spacetime/thin-sandwich.js";

export const BACKGROUNDS = ["flat", "kerr-schild", "post-newtonian"] as const;

/** A body on the x axis. These are parts of the stored format. */
export interface KerrSchildHole {
  readonly centre: number;
  readonly spin: Triple;
  readonly velocity: Triple;
  /** It fades as exp(−r²/width²). */
  readonly width: number;
}

export interface PointMass {
  readonly centre: number;
  readonly mass: number;
  /** Along y. */
  readonly momentum: number;
}

export type Background =
  /** A star has null. */
  | { readonly kind: "kerr-schild"; readonly holes: readonly (KerrSchildHole | null)[] }
  | { readonly kind: "post-newtonian"; readonly masses: readonly PointMass[] };

/** What changes while a binary relaxes. */
export interface Parameters {
  readonly angularVelocity: Expression;
  readonly expansion: Expression;
  readonly drift: Vector;
  /** Of each body. That of a Kerr–Schild hole is its mass. */
  readonly sizes: readonly Expression[];
}

/** The free data, and the parts of L − 1 and of the shift that are known beforehand. */
export interface KnownFields extends FreeData {
  readonly lapse: Expression;
  readonly shift: Vector;
}

/** In separations: where the post-Newtonian metric fades, since it holds only well within a wavelength. */
const NEAR_ZONE = 1.2;
/** Past exp(−this), a background counts as flat. */
const FADED = 25;

/** Of the point that moves with the orbit at `place`. Only the distance of `centre` from the origin expands. */
export function comovingVelocity(
  [x, y]: Vector,
  centre: number,
  { angularVelocity, expansion, drift }: Parameters,
): Vector {
  return [
    formula`${expansion} * ${centre} - ${angularVelocity} * ${y} + ${drift[0]}`,
    formula`${angularVelocity} * ${x} + ${drift[1]}`,
    drift[2],
  ];
}

/** γ̃ − δ and K of one part of a background, which is stationary in the frame of a velocity. */
interface Part {
  readonly excess: Matrix;
  readonly trace: Expression;
  readonly lapse: Expression;
  readonly shift: Vector;
  readonly velocity: Vector;
}

/** Lovelace et al. (2008). */
function fadedHole(place: Vector, hole: KerrSchildHole, mass: Expression, parameters: Parameters): Part {
  const x = difference(place, [hole.centre, 0, 0]);
  const { excess, trace, lapse, shift } = kerrSchild(x, mass, hole.spin, hole.velocity);
  const fade = formula`exp(-${inner(x, x)} * ${hole.width ** -2})`;
  return {
    excess: symmetric((i, j) => formula`${fade} * ${excess[i][j]}`),
    trace: formula`${fade} * ${trace}`,
    lapse: formula`${fade} * (${lapse} - 1)`,
    shift: scaled(fade, shift),
    velocity: comovingVelocity(place, hole.centre, parameters),
  };
}

/**
 * The transverse, traceless part of the metric in the near zone, at the second post-Newtonian order in the ADM gauge
 * (Jaranowski & Schäfer 1998, as Tichy et al. 2003 use it).
 */
export function nearZoneMetric(place: Vector, masses: readonly PointMass[]): Matrix {
  const offsets = masses.map(({ centre }) => difference(place, [centre, 0, 0]));
  const radii = offsets.map(norm);
  const normals = offsets.map((x, k) => scaled(formula`1 / ${radii[k]}`, x));
  const d = Math.abs(masses[0].centre - masses[1].centre);
  const perS = formula`1 / (${radii[0]} + ${radii[1]} + ${d})`;
  const halves = masses.map(({ centre, mass, momentum }, k) => {
    const other = masses[1 - k];
    const [r, q] = [radii[k], radii[1 - k]];
    const [n, m] = [normals[k], normals[1 - k]];
    const perR = formula`1 / ${r}`;
    const p: Triple = [0, momentum, 0];
    const line: Triple = [Math.sign(centre - other.centre), 0, 0];
    const np = inner(n, p);
    const moving = formula`${perR} / ${4 * mass}`;
    const pair = (mass * other.mass) / 8;
    const bound = {
      unit: formula`5 * ${r} / ${d ** 3} * (${r} / ${q} - 1) - 17 / ${d} * ${perR} + 4 * ${perR} / ${q} + 8 * ${perS} * (${perR} + 4 / ${d})`,
      radial: formula`5 / ${d} * ${perR} - (${q}^2 * ${perR} + 3 * ${r}) / ${d ** 3} - 8 * ${perS} * (${perR} + ${perS})`,
      line: formula`-32 * ${perS} * (1 / ${d} + ${perS})`,
      both: formula`(${r} + ${q}) / ${d ** 3} + 12 * ${perS}^2`,
      mixed: formula`16 * (2 * ${perS}^2 - 1 / ${d * d})`,
    };
    const unit = formula`${moving} * (${momentum ** 2} - 5 * ${np}^2) + ${pair} * ${bound.unit}`;
    const radial = formula`${moving} * (3 * ${np}^2 - 5 * ${momentum ** 2}) + ${pair} * ${bound.radial}`;
    // What multiplies n in the symmetric products.
    const partner = vector(
      (i) =>
        formula`${radial} / 2 * ${n[i]} + 6 * ${moving} * ${np} * ${p[i]} + ${pair} * (${bound.both} * ${m[i]} + ${bound.mixed} * ${line[i]})`,
    );
    return symmetric(
      (i, j) =>
        formula`${unit} * ${kronecker(i, j)} + ${moving} * ${2 * p[i] * p[j]} + ${bound.line} * ${pair * line[i] * line[j]} + ${n[i]} * ${partner[j]} + ${n[j]} * ${partner[i]}`,
    );
  });
  return symmetric((i, j) => formula`${halves[0][i][j]} + ${halves[1][i][j]}`);
}

/** γ̃ = δ + h/ψ⁴ and K = 0 (Tichy 2017, equations 147 to 152). */
function postNewtonian(place: Vector, masses: readonly PointMass[], parameters: Parameters): Part {
  const separation = Math.abs(masses[0].centre - masses[1].centre);
  const poles = masses.map(({ centre, mass, momentum }) => {
    const energy = mass + momentum ** 2 / (2 * mass) - (masses[0].mass * masses[1].mass) / (2 * separation);
    return formula`${energy / 2} / ${norm(difference(place, [centre, 0, 0]))}`;
  });
  const far = formula`${inner(place, place)} * ${(NEAR_ZONE * separation) ** -2}`;
  const factor = formula`(1 + ${far}) * exp(-${far}) / (1 + ${sum(poles)})^4`;
  const metric = nearZoneMetric(place, masses);
  const turning = comovingVelocity(place, 0, parameters);
  return {
    excess: symmetric((i, j) => formula`${factor} * ${metric[i][j]}`),
    trace: 0,
    lapse: 0,
    shift: [0, 0, 0],
    velocity: vector((i) => formula`${turning[i]} + ${parameters.expansion} * ${place[i]}`),
  };
}

function partsOf(background: Background, place: Vector, parameters: Parameters): Part[] {
  return background.kind === "kerr-schild"
    ? background.holes.flatMap((hole, k) => (hole ? [fadedHole(place, hole, parameters.sizes[k], parameters)] : []))
    : [postNewtonian(place, background.masses, parameters)];
}

/** Without a background, the slice is maximal and conformally flat. */
export function knownFields(background: Background | undefined, place: Vector, parameters: Parameters): KnownFields {
  const parts = background ? partsOf(background, place, parameters) : [];
  const all = (term: (part: Part, k: number) => Expression): Expression => sum(parts.map(term));
  const dragged = parts.map(({ velocity, excess }) => lieDerivative(velocity, excess));
  return {
    metric: symmetric((i, j) => formula`${kronecker(i, j)} + ${all(({ excess }) => excess[i][j])}`),
    trace: all(({ trace }) => trace),
    metricRate: symmetric((i, j) => formula`-${all((_, k) => dragged[k][i][j])}`),
    traceRate: formula`-${all(({ velocity, trace }) => inner(velocity, gradient(trace)))}`,
    lapse: all(({ lapse }) => lapse),
    shift: vector((i) => all(({ shift }) => shift[i])),
  };
}

/** The distance from either body beyond which the background is flat. */
export function flatBeyond(background: Background, separation: number): number {
  if (background.kind === "post-newtonian") return separation * (1 + NEAR_ZONE * Math.sqrt(FADED));
  return separation + Math.max(...background.holes.map((hole) => (hole ? hole.width * Math.sqrt(FADED) : 0)));
}
