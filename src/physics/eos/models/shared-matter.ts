/** Matter that many draws of a model stand on, such as a crust. */
import { COARSEST, type MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import { FINEST } from "../panel.js";

/** Each is the tolerance of all that may have from this to the one before. */
const LEVELS = [COARSEST, 1e-8, FINEST];

/** Builds it once for each of a few tolerances. Every draw copies its segments, and coarse matter has a third as many. */
export function sharedMatter(build: (precision: MatterTolerance) => Eos): (precision?: MatterTolerance) => Eos {
  const built: Eos[] = [];
  return ({ tolerance = FINEST } = {}) => {
    let level = 0;
    while (level < LEVELS.length - 1 && !(tolerance >= LEVELS[level])) level++;
    built[level] ??= build({ tolerance: LEVELS[level] });
    return built[level];
  };
}
