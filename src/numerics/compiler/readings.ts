/** The data that an expression can look up. docs/evolution-codes.md says how each kind is evaluated. */
import { type Expression, share } from "./graph.js";

/** A table is interpolated between so many entries in each direction. The first lies so many before the point's cell. */
export const TABLE_STENCIL = { width: 8, before: 3 };

/** Its place is two angles from 0 to π. */
export interface TableData {
  readonly kind: "table";
  readonly fields: number;
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export interface Wave {
  /** It is cos(order φ − phase), times sin θ if the order is odd. */
  readonly order: number;
  readonly phase: number;
}

/** Polynomials through nodes in x and in cos θ, times waves in φ. Its place is x, cos θ, sin θ and φ. */
export interface ExpansionData {
  readonly kind: "expansion";
  readonly fields: number;
  readonly radial: Float64Array;
  readonly polar: Float64Array;
  /** Those of even order come first. */
  readonly waves: readonly Wave[];
  /** By wave, polar node, radial node and field. */
  readonly values: Float64Array;
}

/** Polynomials in the distance from the start of a piece, which holds its upper end. Its place is one number. */
export interface PiecesData {
  readonly kind: "pieces";
  readonly fields: number;
  readonly starts: Float64Array;
  readonly terms: number;
  /** By piece, field and rising power. */
  readonly values: Float64Array;
}

export type Data = TableData | ExpansionData | PiecesData;

/** The fields at a place. Where `when` is 0 they are 0, and cost nothing. */
export function read(data: Data, place: readonly Expression[], when: Expression = 1): Expression[] {
  const reading = share("reading", [...place, when], data);
  return Array.from({ length: data.fields }, (_, index) => share("part", [reading], undefined, index));
}

/** Of a function of x alone. The values are by node and field. */
export function lineExpansion(radial: Float64Array, values: Float64Array): ExpansionData {
  const waves = [{ order: 0, phase: 0 }];
  return { kind: "expansion", fields: values.length / radial.length, radial, polar: Float64Array.of(0), waves, values };
}
