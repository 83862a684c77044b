/** The peak of the sound speed. */

import type { Eos } from "./eos.js";
import { derivative, ENTHALPY_DENSITY, STIFFNESS, segmentAt, segmentStart } from "./segments.js";

const STEPS_IN_SEGMENT = 4;
/** Matter below this part of the enthalpy is crust, which never holds the peak. */
const CRUST_PART = 0.02;

/** The largest c_s² up to an enthalpy, to about 1e-3. Both sides of every kink count. */
export function peakSoundSpeedSquared({ segments }: Eos, top: number): number {
  let peak = 0;
  let end = top;
  for (let segment = segmentAt(segments, top); segment >= 0 && end > CRUST_PART * top; segment--) {
    const start = segmentStart(segments, segment);
    for (let step = 0; step <= STEPS_IN_SEGMENT; step++) {
      const offset = ((end - start) * step) / STEPS_IN_SEGMENT;
      const q = derivative(segments, segment, offset, ENTHALPY_DENSITY);
      peak = Math.max(peak, q / (derivative(segments, segment, offset, STIFFNESS) - q) || 0);
    }
    end = start;
  }
  return peak;
}
