/** Where the speed of sound jumps. */

import { derivative, SEGMENT_SIZE, STIFFNESS, segmentAt } from "./segments.js";

export interface Kink {
  readonly enthalpy: number;
  /** The jump in dq/dh, times h². A step across it errs by a small part of this, over qh at the centre. */
  readonly strength: number;
}

/** Of dq/dh. Smaller jumps are those of an interpolation. */
const SLIGHTEST = 1e-3;

/** Those above an enthalpy, rising. */
export function findKinks(segments: Float64Array, lowest = 0): Kink[] {
  const kinks: Kink[] = [];
  for (let segment = segmentAt(segments, lowest) + 1; segment * SEGMENT_SIZE < segments.length; segment++) {
    const enthalpy = segments[segment * SEGMENT_SIZE];
    const width = enthalpy - segments[(segment - 1) * SEGMENT_SIZE];
    const below = derivative(segments, segment - 1, width, STIFFNESS);
    const jump = Math.abs(derivative(segments, segment, 0, STIFFNESS) - below);
    if (jump > SLIGHTEST * Math.abs(below)) kinks.push({ enthalpy, strength: jump * enthalpy * enthalpy });
  }
  return kinks;
}
