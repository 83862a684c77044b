/** A star of a binary, with a fitted surface. Its enthalpy follows from a first integral. */

import { addScaled, addToRows, dot, takeColumns } from "../../../numerics/dense.js";
import { linear } from "../../../numerics/interpolation.js";
import { inFrame, temporary } from "../../../numerics/scratch.js";
import { Grid } from "../../../numerics/spectral/grid.js";
import { Space } from "../../../numerics/spectral/space.js";
import type { Eos } from "../../eos/eos.js";
import { projectFluid, projectRestMass } from "../../spacetime/projected-fluid.js";
import type { isotropicInterior } from "../../stars/isotropic.js";
import type { BinaryBody, BodyState, Response, Spin, Surroundings } from "./body.js";
import { type Fields, orbitalVelocity, UNKNOWNS } from "./fields.js";
import { baryonWeights, current, lockedFlow, matterSources, potentialFlow, rotatingFrame } from "./flow.js";
import { cartesian, placesIn } from "./patch.js";
import { improvedPotential } from "./potential.js";

/** The part of Newton's step that the surface takes. The mass is held, so that a whole one overshoots. */
const CAUTION = 0.4;
/**
 * The part of the radial degrees that the projected matter keeps. The sources multiply it by the metric. With all degrees, the
 * product would pass those of the grid and be aliased, which moves the binding energy by 3 % if the density has a jump.
 */
const KEPT_DEGREES = 5 / 6;

/** The star alone: lengths are in km. */
export interface IsolatedStar {
  readonly eos: Eos;
  readonly centralEnthalpy: number;
  readonly mass: number;
  readonly baryonMass: number;
  readonly radius: number;
  readonly inertia: number;
  /** A denser stable star has the same mass. */
  readonly hasTwin: boolean;
  readonly interior: ReturnType<typeof isotropicInterior>;
}

/** An enthalpy that is raised by so much, less x² times what it then has on the surface. */
function levelled({ domains: [{ nodes }], size, width }: Grid, enthalpy: Float64Array, rise: number): Float64Array {
  const result = temporary(size);
  for (let ray = 0; ray < size; ray += width) {
    const left = enthalpy[ray + width - 1] + rise;
    for (let i = 0; i < width; i++) result[ray + i] = enthalpy[ray + i] + rise - nodes[i] * nodes[i] * left;
  }
  return result;
}

/** `unit` is the total mass in km, and `others` is ψ − 1 of the companion at the star. */
export function makeStar(
  { eos, centralEnthalpy, mass, baryonMass, radius, interior }: IsolatedStar,
  spin: Spin,
  unit: number,
  others: number,
): BinaryBody {
  const shrink = unit * (1 + others) ** 2;
  const isLocked = spin === "corotating";
  // The true speed of sound has kinks that the grid cannot hold, and matters little to the flow.
  const stiffness = eos.soundSpeedSquared(0.6 * centralEnthalpy) / (0.6 * centralEnthalpy);

  function respond(
    { surface, rotation, potential }: BodyState,
    { patch, whole, orbit, spin: own }: Surroundings,
    sources: Fields,
  ): Response {
    const grid = new Grid(patch.grid.domains.slice(0, 1), patch.grid.sphere);
    const space = new Space(grid, [surface]);
    const { width, sphere } = grid;
    const inStar = (field: Float64Array): Float64Array =>
      takeColumns(field, patch.grid.width, temporary(grid.size), width);
    const [psi, lapsePsi, ...beta] = whole.slice(0, UNKNOWNS).map(inStar);
    const place = placesIn(space, patch.normals);
    const centreRow = grid.domains[0].at(0, 1);
    const atCentre = (field: Float64Array): number => dot(centreRow, sphere.mean(field));
    const { angularVelocity, expansion } = orbit;
    const moving = orbitalVelocity(orbit, patch.layout.centre, 0, 0);
    const frame = rotatingFrame({
      psi,
      lapsePsi,
      beta,
      place,
      moving,
      angularVelocity,
      expansion,
      rotation: [...rotation],
    });
    const slopes = cartesian(grid, space.slopes(potential));
    const flowFor = (constant: number) => (isLocked ? lockedFlow : potentialFlow)({ ...frame, psi, slopes, constant });
    // The slope at the centre is taken off, which keeps the star in the middle of its grid. So is what is left on the surface.
    const first = atCentre(frame.lapse) * Math.exp(centralEnthalpy);
    const constant = first * Math.exp(centralEnthalpy - atCentre(flowFor(first).enthalpy));
    const { enthalpy: raw, lorentz, velocity } = flowFor(constant);
    const forces = cartesian(grid, space.slopes(raw)).map(atCentre);
    for (const [i, force] of forces.entries()) addScaled(raw, -force, place[i], raw);
    const shaped = (rise: number): Float64Array => levelled(grid, raw, rise);
    const { weights } = baryonWeights({ volume: space.volumes(), lorentz, psi, unit });
    const baryonsOf = (rise: number): number =>
      inFrame(() => dot(weights, projectRestMass(eos, grid, shaped(rise), KEPT_DEGREES)));
    const wanted = baryonMass / unit;
    const [now, more] = [0, 0.01 * centralEnthalpy].map(baryonsOf);
    const rough = (0.01 * centralEnthalpy * (wanted - now)) / (more - now);
    const rise = rough + (0.01 * centralEnthalpy * (wanted - baryonsOf(rough))) / (more - now);
    const enthalpy = shaped(rise);
    const { inertia, pressure } = projectFluid(eos, [0], grid, enthalpy, { keptPart: KEPT_DEGREES });
    const matter = matterSources({ psi, lapse: frame.lapse, inertia, pressure, lorentz, velocity, unit });
    for (const [f, added] of matter.sources.entries()) addToRows(sources[f], patch.grid.width, added, width);
    const falls = takeColumns(space.slopes(raw).radial.subarray(width - 1), width, temporary(sphere.size), 1);
    const moved = surface.map(
      (R, a) => R - (CAUTION * (raw[(a + 1) * width - 1] + rise)) / Math.min(falls[a], (-0.1 * centralEnthalpy) / R),
    );
    const { kappa, rest } = current({ ...frame, psi, enthalpy, lorentz });
    const moment = (0.5 * mass * radius ** 2) / unit ** 3;
    const fallAt = (theta: number): number => dot(sphere.at(theta, Math.PI / 2, 1), falls);
    return {
      next: {
        surface: sphere.filter(moved, 1, 12),
        rotation: rotation.map((each, i) => (typeof spin === "string" ? 0 : each + (spin[i] - own[i]) / moment)),
        potential: isLocked ? potential : improvedPotential(space, potential, { enthalpy, stiffness, kappa, rest }),
      },
      force: forces[0],
      fluid: [enthalpy, ...velocity],
      measures: {
        centralEnthalpy: atCentre(enthalpy),
        shedding: fallAt(patch.layout.centre > 0 ? Math.PI : 0) / fallAt(Math.PI / 2),
      },
    };
  }

  const edge = interior.radius[interior.radius.length - 1];
  return {
    mass: mass / unit,
    radius:
      (edge / shrink) * (typeof spin === "string" ? 1 : 1 + 0.5 * ((Math.hypot(...spin) * unit ** 2) / mass ** 2) ** 2),
    rotation: [0, 0, 0],
    isFilled: true,
    conditions: () => undefined,
    guess(r) {
      const at = Math.max(r * shrink, interior.radius[0]);
      const [psi, lapsePsi] =
        at < edge
          ? [interior.psi, interior.lapsePsi].map((values) => linear(interior.radius, values, at) - 1)
          : [mass / (2 * at), -mass / (2 * at)];
      return [(1 + others) * psi, (1 - others) * lapsePsi, 0];
    },
    respond,
  };
}
