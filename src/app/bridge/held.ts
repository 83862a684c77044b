/** The objects that Python holds: matter with its stars, or a likelihood. */

import { ConvergenceError, InputError, printable } from "../../core/index.js";
import type { Settings } from "../commands/delivery.js";
import type { Host } from "../commands/job.js";
import { type Answer, countNumbers } from "./frames.js";
import type { Held } from "./methods.js";

export interface HeldCall {
  readonly key: number | string;
  readonly kind: keyof typeof KINDS;
  readonly method?: string;
  readonly given: Settings;
  /** What is given to each method that Python expects to call. To answer them as the object is made saves messages. */
  readonly ahead?: Readonly<Record<string, Settings>>;
  /** The hashes that its files had when it was first made. */
  readonly files?: Readonly<Record<string, string>>;
}

/** Only so many are kept. Python has an older one made again when it needs it. */
const KINDS = {
  matter: { most: 2048, load: async () => (await import("./held-matter.js")).holdMatter },
  likelihood: { most: 16, load: async () => (await import("./held-likelihood.js")).holdLikelihood },
} as const;

const NO_NUMBERS = new Float64Array();

const kept = { matter: new Map<HeldCall["key"], Held>(), likelihood: new Map<HeldCall["key"], Held>() };
const makers: Partial<Record<HeldCall["kind"], (given: Settings, host: Host) => Promise<[Held, object]>>> = {};

async function requireUnchanged({ kind, files = {} }: HeldCall, host: Host): Promise<void> {
  for (const [path, hash] of Object.entries(files)) {
    if ((await host.status(path)) && (await host.hash(await host.peek(path))) === hash) continue;
    throw new InputError(
      `the files of this ${kind} have changed since it was made: ${printable(path)} differs, or is gone. Restore it, or make the ${kind} again.`,
    );
  }
}

/** The answer has its description, and the hashes of its files. Arrays travel with the object, and have none. */
export async function makeHeld(call: HeldCall, host: Host, arrays: ReadonlyMap<string, unknown>): Promise<Answer> {
  const { key, kind, given, ahead = {} } = call;
  await requireUnchanged(call, host);
  makers[kind] ??= await KINDS[kind].load();
  const [held, description] = await makers[kind](given, host);
  const objects = kept[kind].set(key, held);
  if (objects.size > KINDS[kind].most) objects.delete(objects.keys().next().value as HeldCall["key"]);
  const files: Record<string, string> = {};
  for (const [path, file] of host.opened) if (!arrays.has(path)) files[path] = await host.hash(file);
  const answers: [method: string, message: object, length: number][] = [];
  const numbers: ArrayLike<number>[] = [];
  for (const method in ahead) {
    try {
      const [message, parts = []] = await held[method](ahead[method] as never, NO_NUMBERS, () => host);
      answers.push([method, message, countNumbers(parts)]);
      numbers.push(...parts);
    } catch (error) {
      // It is raised if Python does make that call.
      if (!(error instanceof InputError || error instanceof ConvergenceError)) throw error;
    }
  }
  return [{ description, files, answers }, numbers];
}

/** Matter that is dropped at once is far cheaper to collect. */
export function releaseMatter(key: HeldCall["key"]): void {
  kept.matter.delete(key);
}

export function callHeld(
  { key, kind, method = "", given }: HeldCall,
  numbers: Float64Array,
  host: () => Host,
): Answer | Promise<Answer> {
  const held = kept[kind].get(key);
  if (!held) return [{ missing: true }];
  // A map keeps its order, so the one that was used last goes last.
  kept[kind].delete(key);
  kept[kind].set(key, held);
  return held[method](given as never, numbers, host);
}
