/** Moves a surface onto a marginally trapped one, by Newton's method with a damping that fades as it arrives. */
import { clamp } from "../../../core/numbers.js";
import { maxAbs } from "../../../numerics/dense.js";
import { gmres } from "../../../numerics/nonlinear.js";
import type { Triple } from "../../../numerics/vectors.js";
import { jetsOn } from "../jets.js";
import { SingularPoint, type Slice } from "../slice.js";
import { type Harmonics, harmonicSlopes, type Slopes, type Surface, surfaceGeometry } from "./surface.js";

export interface Relaxed extends Surface {
  /** Those of ln r. */
  readonly coefficients: Float64Array;
}

const MOST_STEPS = 50;
/** Of ln r. */
const LONGEST_STEP = 0.25;
const PROBE = 1e-5;
/** The least radius over the greatest. A surface that is thinner has pinched off. */
const THINNEST = 0.08;

/** The change of the coefficients. With its damping, it is an implicit step of the flow ∂f/∂t = −Θ. */
function flowStep(
  surface: Surface,
  expansion: Float64Array,
  radial: Float64Array,
  miss: Float64Array,
  damping: number,
): Float64Array {
  const { basis, slopes } = surface;
  const smoothed = (coefficients: Float64Array): Float64Array =>
    coefficients.map((value, k) => value / (basis.degrees[k] * (basis.degrees[k] + 1) + 1 + damping));
  const apply = (direction: Float64Array): Float64Array => {
    const change = basis.synthesise(smoothed(direction));
    const tilts = harmonicSlopes(basis, change);
    const small = 1e-7 / (maxAbs(change) + maxAbs(tilts[1]));
    const [first, second] = slopes.map((own, d) => own.map((value, n) => value + small * tilts[d][n]));
    const tilted = surfaceGeometry({ ...surface, slopes: [first, second] satisfies Slopes }).expansion;
    return basis.analyse(change.map((value, a) => (tilted[a] - expansion[a]) / small + (radial[a] + damping) * value));
  };
  return smoothed(gmres(apply, miss, clamp(0.01 * damping, 1e-5, 0.01)));
}

function iterate(
  slice: Slice,
  basis: Harmonics,
  centre: Triple,
  start: Float64Array,
  tolerance: number,
): Relaxed | undefined {
  let coefficients = start;
  let radial = new Float64Array(0);
  for (let steps = 0, length = 1; steps < MOST_STEPS; steps++) {
    const f = basis.synthesise(coefficients);
    const radii = f.map(Math.exp);
    if (!(Math.min(...radii) > THINNEST * Math.max(...radii))) return undefined;
    const surfaceAt = (moved: Float64Array): Surface => ({
      basis,
      radii: moved,
      slopes,
      jets: jetsOn(slice, basis.sphere, centre, moved),
    });
    const slopes = harmonicSlopes(basis, f);
    const surface = surfaceAt(radii);
    const { expansion } = surfaceGeometry(surface);
    const miss = basis.analyse(expansion);
    const size = maxAbs(basis.synthesise(miss));
    if (size < tolerance || (length < tolerance && size < 1e-6)) return { ...surface, coefficients };
    if (length > 1e-4) {
      const further = surfaceGeometry(surfaceAt(radii.map((r) => r * (1 + PROBE)))).expansion;
      radial = further.map((value, a) => (value - expansion[a]) / PROBE);
    }
    const step = flowStep(surface, expansion, radial, miss, 1.5 * size);
    length = maxAbs(basis.synthesise(step));
    coefficients = coefficients.map((value, k) => value - step[k] * Math.min(LONGEST_STEP / length, 1));
  }
  return undefined;
}

/** Undefined if the surface pinches off, meets a singularity or finds no rest. */
export function relax(...given: Parameters<typeof iterate>): Relaxed | undefined {
  try {
    return iterate(...given);
  } catch (error) {
    if (error instanceof SingularPoint) return undefined;
    throw error;
  }
}
