import { InputError } from "../../../core/errors.js";
import { ROUGH } from "../builder.js";

/** Refuses a model's parameter unless it is a number from `least` to `most`. If `name` is not its key, `parameter` is. */
export function requireWithin(
  name: string,
  value: number,
  least: number,
  most: number,
  unit = "",
  parameter = name,
): void {
  if (typeof value === "number" && value >= least && value <= most) return;
  throw new InputError(`${name} is ${value}, but must be from ${least} to ${most}${unit && ` ${unit}`}.`, {
    parameter,
  });
}

/** Refuses a list of parameters unless it has from `least` to `most` entries. */
export function requireLength(name: string, values: readonly number[], least: number, most = least): void {
  if (values.length >= least && values.length <= most) return;
  const wanted = least === most ? least : `${least} to ${most}`;
  throw new InputError(`${name} needs ${wanted} values, but has ${values.length}. Separate them with "/".`, {
    parameter: name,
  });
}

/** The name of an equation of state as it stands inside the name of another. */
export function nested({ name }: { readonly name: string }): string {
  return name.includes(",") ? `(${name})` : name;
}

/** The text of a model with these settings. */
export function modelText(name: string, settings: object): string {
  // Nobody reads the name of rough matter, and writing its numbers takes longer than building it.
  if ("tolerance" in settings && settings.tolerance === ROUGH) return name;
  const shown = (value: unknown): string =>
    Array.isArray(value)
      ? value.join("/")
      : typeof value === "object"
        ? nested(value as { name: string })
        : String(value);
  const given = Object.entries(settings).filter(([key, value]) => value !== undefined && key !== "tolerance");
  return given.length === 0 ? name : `${name}:${given.map(([key, value]) => `${key}=${shown(value)}`).join(",")}`;
}

/** Those of the values that are given, among these keys. */
export function pickGiven<K extends string>(
  values: Partial<Record<K, number | undefined>>,
  keys: readonly K[],
): Partial<Record<K, number>> {
  const given: Partial<Record<K, number>> = {};
  for (const key of keys) if (values[key] !== undefined) given[key] = values[key];
  return given;
}
