/** Where a refusal lies, so that a front end can point at it. */
export interface Fault {
  /** The key of the option. With a `source`, it is the parameter inside that model, named as a range is: `base.B`. */
  readonly parameter?: string | undefined;
  /** The model or the file, as it was given. */
  readonly source?: string | undefined;
}

/** The input cannot be used. The message names the place, the cause and what to do about it. */
export class InputError extends Error implements Fault {
  override readonly name = "InputError";
  parameter: string | undefined;
  source: string | undefined;

  constructor(message: string, options: Fault & ErrorOptions = {}) {
    super(message, options);
    this.parameter = options.parameter;
    this.source = options.source;
  }
}

/** A solver missed its tolerance. The message names the quantity, how far it got and what to try. */
export class ConvergenceError extends Error {
  override readonly name = "ConvergenceError";
}

/** For a `catch` whose work may be refused or miss its tolerance. A bug is thrown again. */
export function skipFailure(error: unknown): undefined {
  if (error instanceof InputError || error instanceof ConvergenceError) return undefined;
  throw error;
}

let lastOfSetUp: InputError | undefined;

/** Refuses the set-up of the machine. A `catch` on the way may take that for a fault of one member or draw. */
export function refuseSetUp(message: string): never {
  lastOfSetUp = new InputError(message);
  throw lastOfSetUp;
}

/** Gives the outcome of some work, unless the set-up was refused during it, even if that was caught. */
export async function unlessSetUpRefused<T>(work: () => T | Promise<T>): Promise<T> {
  const before = lastOfSetUp;
  const [outcome] = await Promise.allSettled([(async () => work())()]);
  if (lastOfSetUp !== before) throw lastOfSetUp;
  if (outcome.status === "rejected") throw outcome.reason;
  return outcome.value;
}

/** For the `catch` of a promise. It throws the error again, with this fault if it is a refusal that has none. */
export function blame({ parameter, source }: Fault): (error: unknown) => never {
  return (error) => {
    if (error instanceof InputError && (error.parameter ?? error.source) === undefined)
      Object.assign(error, { parameter, source });
    throw error;
  };
}

/** The same around work that does not wait. */
export function blaming<T>(fault: Fault, work: () => T): T {
  try {
    return work();
  } catch (error) {
    return blame(fault)(error);
  }
}
