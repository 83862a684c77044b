/** Options that would have no effect. They are refused, but a stored run may have been begun with them. */
import { InputError } from "./errors.js";
import { type Schema, toFlag, type Values } from "./schema.js";

export class IdleOption extends InputError {
  declare parameter: string;

  /** The reason follows "since", and ends with the remedy. */
  constructor(key: string, reason: string) {
    super(`${toFlag(key)} would have no effect, since ${reason}.`, { parameter: key });
  }
}

/** Refuses the first option that has a reason to be idle, and that is given with another value than its default. */
export function refuseIdle(
  schema: Schema,
  options: object,
  reasons: Readonly<Record<string, string | false | undefined>>,
): void {
  for (const [key, reason] of Object.entries(reasons)) {
    const value = (options as Readonly<Record<string, unknown>>)[key];
    if (reason && value !== undefined && value !== schema[key]?.default) throw new IdleOption(key, reason);
  }
}

/** Does some work with the values of a stored run or of a point of a sweep, in which each option that proves idle goes back to its default. */
export async function despiteIdle<T>(
  schema: Schema,
  values: Values<Schema>,
  work: (values: Values<Schema>) => Promise<T>,
  onIdle?: (message: string) => void,
): Promise<T> {
  try {
    return await work(values);
  } catch (error) {
    if (!(error instanceof IdleOption)) throw error;
    const usual = schema[error.parameter]?.default;
    if (values[error.parameter] === usual) throw error;
    onIdle?.(error.message);
    return despiteIdle(schema, { ...values, [error.parameter]: usual } as Values<Schema>, work, onIdle);
  }
}
