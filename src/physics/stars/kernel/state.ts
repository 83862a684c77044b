/** The variables of a star at one radius, by name. equations.ts defines each. */
import { STAR_VARIABLES, type StarVariable } from "../equations.js";

/** A view of their values, in the order of STAR_VARIABLES. It copies nothing. */
class View {
  values: Float64Array;
  at: number;

  constructor(values: Float64Array, at: number) {
    this.values = values;
    this.at = at;
  }
}

for (const [place, name] of STAR_VARIABLES.entries())
  Object.defineProperty(View.prototype, name, {
    get(this: View): number {
      return this.values[this.at + place];
    },
  });

export type StarState = Readonly<Record<StarVariable, number>>;

export function viewState(values: Float64Array, at = 0): StarState & View {
  return new View(values, at) as StarState & View;
}
