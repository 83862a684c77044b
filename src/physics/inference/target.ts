/** A prior and its measurements, as the sampler sees them. */

import { skipFailure } from "../../core/errors.js";
import { ROUGH } from "../eos/builder.js";
import { cubeFor, valuesAtPoint } from "../eos/models/ranges.js";
import { GENERAL_RELATIVITY } from "../stars/theories/general-relativity.js";
import { theoryOf } from "../stars/theories/theory.js";
import { type Analysis, admit, type Prior, scoreTrack, trackOptions } from "./analysis.js";
import { roughTrack } from "./rough-track.js";
import type { Target } from "./sampler.js";
import type { Track } from "./track.js";

/** `keep` gives what a state is to hold of its track, after the scores. */
export function samplerTarget(prior: Prior, analysis: Analysis, keep: (track: Track) => number[] = () => []): Target {
  const options = trackOptions(analysis);
  const { massPrior, isSparse = false } = options;
  const { cut = false } = prior;
  const isRescored = analysis.likelihood !== undefined;
  const estimate: Target["estimate"] = (point, isStrict) => {
    try {
      const eos = prior.build(valuesAtPoint(prior.ranges, point), ROUGH);
      const track =
        theoryOf(eos) === GENERAL_RELATIVITY ? roughTrack(eos, { massPrior, isSparse, cut, isStrict }) : "unsure";
      return typeof track === "string" ? track : scoreTrack(analysis, track)[0];
    } catch (error) {
      return skipFailure(error) ?? "excluded";
    }
  };
  return {
    cube: cubeFor(prior.ranges),
    isRescored,
    estimate: isRescored || theoryOf(prior) !== GENERAL_RELATIVITY ? undefined : estimate,
    evaluate(point) {
      const track = admit(prior, options, valuesAtPoint(prior.ranges, point));
      return typeof track === "string" ? undefined : scoreTrack(analysis, track).concat(keep(track));
    },
  };
}
