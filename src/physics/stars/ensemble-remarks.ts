/** What many equations of state say about themselves, in a few lines. */
import { type Remarks, RemarkTally } from "../../core/diagnostics.js";

const KINDS = ["notes", "warnings"] as const;

/** The remarks of one member in one text, without those that all members share. */
export function ownRemarks(texts: readonly string[], shared: readonly string[] = []): string {
  return texts.filter((text) => !shared.includes(text)).join(" ");
}

/** Each kind of remark is told once, with the number of members that have it. */
export class MatterTally {
  readonly #tallies = { notes: new RemarkTally(), warnings: new RemarkTally() };
  readonly #shared: Partial<Remarks>;
  #count = 0;

  /** `shared` are those of the tables under a model, which the result has already. */
  constructor(shared: Partial<Remarks>) {
    this.#shared = shared;
  }

  add(name: string, matter: Remarks): void {
    this.#count++;
    for (const kind of KINDS)
      for (const text of matter[kind]) if (!this.#shared[kind]?.includes(text)) this.#tallies[kind].add(name, text);
  }

  list(): Remarks {
    return { notes: this.#tallies.notes.list(this.#count), warnings: this.#tallies.warnings.list(this.#count) };
  }
}
