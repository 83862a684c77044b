/** When a kernel leaves WebAssembly for C. Both give the same bytes, so this decides only the speed. */
import { chosenBackEnd, type NativeKernel, requestKernel } from "./c/library.js";

/** Work is counted in operations on one point, of which WebAssembly does some ten in a nanosecond. */
const WORK = {
  /** A thread that has done less would not win back the time to load C. */
  ofThread: 3e8,
  /** A smaller call is over before C has been reached. */
  ofCall: 1500,
  /** Between two looks for a kernel that is being built. */
  ofLook: 1e7,
};
/** Writing the C of an operation takes as long as doing it at so many points. */
const POINTS_PER_SOURCE = 2e4;

let workOfThread = 0;

export class ChangeOver {
  readonly #source: () => string;
  readonly #isForced: boolean;
  /** The work that is left until the next look. */
  #patience: number;
  #poll: (() => NativeKernel | undefined | null) | undefined;
  #native: NativeKernel | undefined;

  /** `size` is the number of operations in the source. */
  constructor(source: () => string, size: number) {
    const backEnd = chosenBackEnd();
    this.#source = source;
    this.#isForced = backEnd === "c";
    this.#patience = backEnd === "wasm" ? Number.POSITIVE_INFINITY : POINTS_PER_SOURCE * size;
  }

  /** The kernel in C, if it is ready and a call of so much work is to use it. */
  nativeFor(work: number): NativeKernel | undefined {
    if (work < WORK.ofCall && !this.#isForced) return undefined;
    if (this.#native) return this.#native;
    workOfThread += work;
    this.#patience -= work;
    if (this.#isForced || (this.#patience < 0 && workOfThread > WORK.ofThread)) this.#look();
    return this.#native;
  }

  #look(): void {
    this.#poll ??= requestKernel(this.#source());
    const native = this.#poll();
    this.#native = native ?? undefined;
    this.#patience = native === null ? Number.POSITIVE_INFINITY : WORK.ofLook;
  }
}
