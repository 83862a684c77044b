/** Puts the bodies of a binary on a curved background. Lengths are in total masses. */
import { buildTriple, ORIGIN, type Triple } from "../../../numerics/vectors.js";
import { circularOrbit } from "../punctures/orbit.js";
import type { Background, KerrSchildHole, PointMass } from "./background.js";
import { makeCurvedHole } from "./curved-hole.js";
import { BinaryEquations } from "./equations.js";
import { spunUp } from "./hole.js";
import type { Problem } from "./relax.js";

type Placed = Omit<Problem, "layouts">;

interface Members {
  readonly centres: readonly number[];
  /** With the holes' spins. */
  readonly masses: readonly number[];
  /** J/M² */
  readonly spins: readonly (Triple | "corotating")[];
}

/**
 * A hole's width, as a part of the distance to its companion. At a star the background has faded to 1e-4 of itself, since
 * the equations of the fluid take the conformal metric as flat.
 */
const WIDTH = { besideHole: 0.4, besideStar: 1 / 3 };

export function onBackground(kind: Background["kind"], flat: Placed, { centres, masses, spins }: Members): Placed {
  const { bodies, separation, expansion } = flat;
  const total = masses[0] + masses[1];
  const kerrSpins = spins.map((spin) => (spin === "corotating" ? ORIGIN : spin));
  const circular = circularOrbit(
    masses.map((mass) => mass / total),
    kerrSpins,
    separation / total,
  );
  const angularVelocity = flat.angularVelocity ?? circular.angularVelocity / total;
  const star = bodies.find(({ isFilled }) => isFilled);
  const holeAt = (centre: number, k: number): KerrSchildHole | null => {
    if (bodies[k].isFilled) return null;
    const velocity: Triple = [expansion * centre, angularVelocity * centre, 0];
    const width = star ? WIDTH.besideStar * (separation - star.radius) : WIDTH.besideHole * separation;
    return { centre, spin: kerrSpins[k], velocity, width };
  };
  const pointAt = (centre: number, k: number): PointMass => ({
    centre,
    mass: masses[k],
    momentum: Math.sign(centre) * total * circular.momentum,
  });
  const curved = new BinaryEquations(
    kind === "kerr-schild" ? { kind, holes: centres.map(holeAt) } : { kind, masses: centres.map(pointAt) },
  );
  return {
    ...flat,
    curved,
    // A star's balance of forces sets the orbit. Two holes have no such condition here, since their Komar mass is not that of equilibrium.
    angularVelocity: star ? flat.angularVelocity : angularVelocity,
    bodies: bodies.map((body, k) => {
      if (body.isFilled) return body;
      const spin = spins[k];
      const square = (body.mass * spunUp(spin)) ** 2;
      const wanted = spin === "corotating" ? spin : buildTriple((i) => spin[i] * square);
      return makeCurvedHole(body, wanted, curved, k, masses[1 - k] / (2 * separation));
    }),
  };
}
