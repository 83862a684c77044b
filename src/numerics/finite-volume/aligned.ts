/** A vector that lies across two lines of the cache takes twice as long to load, and longer still to store. */
import { Workspace } from "../compiler/index.js";

/** The doubles in a line of the cache. */
const LINE = 8;

/** The least length from this one on that fills whole lines. */
export function inWholeLines(length: number): number {
  return LINE * Math.ceil(length / LINE);
}

/** In each of its arrays, a line begins at the first cell after the ghosts. */
export class AlignedWorkspace extends Workspace {
  readonly #padding: number;

  constructor(ghosts: number, doubles: number, sharing?: "shared" | object) {
    super(doubles, sharing);
    this.#padding = inWholeLines(ghosts) - ghosts;
  }

  override array(length: number): Float64Array {
    return super.array(this.#padding + length).subarray(this.#padding);
  }
}
