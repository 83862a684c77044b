/**
 * The fields of a binary on a patch: ψ, L = Nψ, the shift β of a frame that does not rotate, and their derivatives. The
 * shear of the shift is σ_ij = ∂_iβ_j + ∂_jβ_i − ⅔δ_ij ∂·β.
 */

import { addScaled } from "../../../numerics/dense.js";
import { temporaries, temporary } from "../../../numerics/scratch.js";
import type { Derivatives } from "../../../numerics/spectral/space.js";
import type { Triple } from "../../../numerics/vectors.js";
import { cartesian, type Patch } from "./patch.js";

/** ψ, L and the three components of β are solved for. Their slopes and σ follow them in a list of fields. */
export const PSI = 0;
export const LAPSE_PSI = 1;
export const SHIFT = 2;
export const UNKNOWNS = 5;
export const PSI_SLOPE = 5;
export const LAPSE_PSI_SLOPE = 8;
export const SHEAR = 11;
/** On a curved background there follow a third of the shift's divergence and its curl, and six second derivatives of each unknown. */
export const STRAIN = 17;
export const HESSIANS = 21;

export type Fields = readonly Float64Array[];

/** The symmetry of the binary moves a point at the velocity Ω ẑ × x + ȧ x + drift. */
export interface Orbit {
  readonly angularVelocity: number;
  readonly expansion: number;
  readonly drift: Triple;
}

export function orbitalVelocity({ angularVelocity, expansion, drift }: Orbit, x: number, y: number, z: number): Triple {
  return [
    expansion * x - angularVelocity * y + drift[0],
    expansion * y + angularVelocity * x + drift[1],
    expansion * z + drift[2],
  ];
}

/** σ and a third of the divergence, in place of the gradients of a vector's components. */
export function shiftShear([[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]]: readonly Fields[]): {
  shear: Fields;
  thirds: Float64Array;
} {
  const thirds = temporary(xx.length);
  for (let n = 0; n < xx.length; n++) {
    const third = (xx[n] + yy[n] + zz[n]) / 3;
    thirds[n] = third;
    xx[n] = 2 * (xx[n] - third);
    yy[n] = 2 * (yy[n] - third);
    zz[n] = 2 * (zz[n] - third);
    xy[n] += yx[n];
    xz[n] += zx[n];
    yz[n] += zy[n];
  }
  return { shear: [xx, xy, xz, yy, yz, zz], thirds };
}

/** One patch's parts of the fields, with what its own equations need. */
export function patchFields(
  patch: Patch,
  unknowns: Fields,
  isCurved: boolean,
): { fields: Fields; derivatives: Derivatives[]; pull: Fields } {
  const { size } = patch.grid;
  const derivatives = unknowns.map((field) => patch.space.derivatives(field));
  const slopes = derivatives.map((each) => cartesian(patch.grid, each, temporaries(3, size)));
  const hessians = (isCurved ? slopes : []).flatMap((slope) =>
    slope.flatMap((each, i) => patch.gradient(each).slice(i)),
  );
  const curl = (isCurved ? [1, 2, 0] : []).map((i) => {
    const j = (i + 1) % 3;
    return addScaled(slopes[SHIFT + j][i], -1, slopes[SHIFT + i][j], temporary(size));
  });
  const { shear, thirds } = shiftShear(slopes.slice(SHIFT));
  return {
    fields: [
      ...unknowns,
      ...slopes[PSI],
      ...slopes[LAPSE_PSI],
      ...shear,
      ...(isCurved ? [thirds, ...curl, ...hessians] : []),
    ],
    derivatives,
    pull: patch.gradient(thirds),
  };
}

/** The whole fields. It adds to those that were carried from the other patch. */
export function sumPatches(own: Fields, carried: Fields): Fields {
  for (let f = 0; f < carried.length; f++) {
    const field = carried[f];
    const part = own[f];
    const far = f <= LAPSE_PSI ? 1 : 0;
    for (let n = 0; n < field.length; n++) field[n] += part[n] + far;
  }
  return carried;
}
