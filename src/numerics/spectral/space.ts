/**
 * A grid that is laid over space by a radius for each node, so that its domains may end on any star-shaped surfaces.
 * A nucleus and an exterior are their surface scaled up and down, and a shell blends its two.
 */
import { type Dense, dot, dotAt } from "../dense.js";
import { inFrame } from "../scratch.js";
import type { Parity } from "./domain.js";
import type { Grid } from "./grid.js";

/** Derivatives along the unit vectors of r, θ and φ. The last is undefined with symmetry about the axis. */
export interface Slopes {
  readonly radial: Float64Array;
  readonly polar: Float64Array;
  readonly azimuthal: Float64Array | undefined;
}

export interface Derivatives extends Slopes {
  readonly laplacian: Float64Array;
}

/** A function of the direction, with its derivatives on the unit sphere. */
interface Shape {
  readonly value: Float64Array;
  readonly theta: Float64Array;
  readonly phi: Float64Array;
  readonly laplacian: Float64Array;
}

export class Space {
  readonly grid: Grid;
  /** The radius in each direction of every surface that bounds a domain, from the inside. The origin and infinity are none. */
  readonly surfaces: readonly Float64Array[];
  /** At each node: r, ∂r/∂x, and the slopes ∂θ r/r and ∂φ r/(r sin θ) of the surface of constant x. */
  readonly radius: Float64Array;
  readonly stretch: Float64Array;
  readonly tiltTheta: Float64Array;
  readonly tiltPhi: Float64Array;
  /** The Laplacian of x. */
  readonly #curvature: Float64Array;

  constructor(grid: Grid, surfaces: readonly Float64Array[]) {
    this.grid = grid;
    this.surfaces = surfaces;
    const { sphere, size, starts } = grid;
    const all = new Float64Array(5 * size);
    [this.radius, this.stretch, this.tiltTheta, this.tiltPhi, this.#curvature] = [0, 1, 2, 3, 4].map((k) =>
      all.subarray(k * size, (k + 1) * size),
    );
    const zero = new Float64Array(sphere.size);
    const none = { value: zero, theta: zero, phi: zero, laplacian: zero };
    const shapeOf = (value: Float64Array): Shape => ({
      value,
      theta: sphere.thetaDerivative(value, 1),
      phi: sphere.phiDerivative(value) ?? zero,
      laplacian: sphere.laplacian(value, 1),
    });
    const shapes = surfaces.map(shapeOf);
    for (const [d, { kind, blends }] of grid.domains.entries()) {
      const inner = this.#innerSurface(d);
      let first = shapes[Math.max(inner, 0)];
      let second = kind === "shell" ? shapes[inner + 1] : none;
      if (kind === "nucleus" && sphere.antipodes) {
        // The radius must change its sign with x, along a line through the origin.
        const odd = grid.oddPart(surfaces[0], 1);
        first = shapeOf(surfaces[0].map((value, a) => value - odd[a]));
        second = shapeOf(odd);
      }
      this.#blend(blends, starts[d], first, second);
    }
  }

  /** Sets the nodes of the domain that begins at this place on each ray. */
  #blend({ rows, values: w }: Dense, start: number, first: Shape, second: Shape): void {
    const { radius, stretch: stretches, tiltTheta, tiltPhi } = this;
    const curvature = this.#curvature;
    const { sphere, width } = this.grid;
    for (let a = 0; a < sphere.size; a++) {
      const valueA = first.value[a];
      const valueB = second.value[a];
      const thetaA = first.theta[a];
      const thetaB = second.theta[a];
      const phiA = first.phi[a];
      const phiB = second.phi[a];
      const laplacianA = first.laplacian[a];
      const laplacianB = second.laplacian[a];
      for (let k = 0, n = a * width + start; k < 6 * rows; k += 6, n++) {
        const wA = w[k];
        const wB = w[k + 3];
        const slopeA = w[k + 1];
        const slopeB = w[k + 4];
        const r = wA * valueA + wB * valueB;
        const stretch = slopeA * valueA + slopeB * valueB;
        const bend = w[k + 2] * valueA + w[k + 5] * valueB;
        const theta = (wA * thetaA + wB * thetaB) / r;
        const phi = (wA * phiA + wB * phiB) / r;
        const twist = theta * (slopeA * thetaA + slopeB * thetaB) + phi * (slopeA * phiA + slopeB * phiB);
        const angular = (wA * laplacianA + wB * laplacianB) / r;
        radius[n] = r;
        stretches[n] = stretch;
        tiltTheta[n] = theta;
        tiltPhi[n] = phi;
        // It follows from Δr = 2/r.
        curvature[n] =
          ((2 + (2 * twist) / stretch - angular) / r - ((1 + theta * theta + phi * phi) * bend) / (stretch * stretch)) /
          stretch;
      }
    }
  }

  /** The index of the surface on which a domain begins. It is −1 for a nucleus. */
  #innerSurface(domain: number): number {
    return domain - Number(this.grid.domains[0].kind === "nucleus");
  }

  #slopes(field: Float64Array, alongX: Float64Array, parity: Parity): Slopes {
    const { radius, stretch, tiltTheta, tiltPhi } = this;
    const polar = this.grid.sphere.thetaDerivative(field, parity);
    const azimuthal = this.grid.sphere.phiDerivative(field);
    const radial = alongX;
    for (let n = 0; n < radial.length; n++) {
      radial[n] /= stretch[n];
      polar[n] = polar[n] / radius[n] - tiltTheta[n] * radial[n];
    }
    for (let n = 0; azimuthal && n < radial.length; n++)
      azimuthal[n] = azimuthal[n] / radius[n] - tiltPhi[n] * radial[n];
    return { radial, polar, azimuthal };
  }

  slopes(field: Float64Array, parity: Parity = 1): Slopes {
    return this.#slopes(field, this.grid.derivative(field, 1, parity), parity);
  }

  /** Turns the second derivative in x into the Laplacian of three dimensions. */
  #completeLaplacian(field: Float64Array, first: Float64Array, laplacian: Float64Array, parity: Parity): void {
    const { grid, radius, stretch, tiltTheta, tiltPhi } = this;
    const curvature = this.#curvature;
    const angular = grid.sphere.laplacian(field, parity);
    const mixedTheta = grid.sphere.thetaDerivative(first, parity);
    const mixedPhi = grid.sphere.phiDerivative(first);
    for (let n = 0; n < field.length; n++) {
      const perR = 1 / radius[n];
      const perX = 1 / stretch[n];
      const mixed = tiltTheta[n] * mixedTheta[n] + (mixedPhi ? tiltPhi[n] * mixedPhi[n] : 0);
      const tilt = 1 + tiltTheta[n] * tiltTheta[n] + tiltPhi[n] * tiltPhi[n];
      laplacian[n] =
        perX * (tilt * perX * laplacian[n] - 2 * perR * mixed) + perR * perR * angular[n] + curvature[n] * first[n];
    }
  }

  /** In any dimension but 3, the field must be symmetric about the axis. Then Δ gains (d − 3) ∂ϖ/ϖ, with ϖ = r sin θ. */
  derivatives(field: Float64Array, dimension = 3, parity: Parity = 1): Derivatives {
    const { grid, radius } = this;
    const { sphere, width } = grid;
    const first = grid.derivative(field, 1, parity);
    const laplacian = grid.derivative(field, 2, parity);
    inFrame(() => this.#completeLaplacian(field, first, laplacian, parity));
    const { radial, polar, azimuthal } = this.#slopes(field, first, parity);
    for (let a = 0, n = 0; dimension !== 3 && a < sphere.size; a++) {
      const cotangent = sphere.cosines[a] / sphere.sines[a];
      for (const end = n + width; n < end; n++)
        laplacian[n] += ((dimension - 3) * (radial[n] + cotangent * polar[n])) / radius[n];
    }
    return { radial, polar, azimuthal, laplacian };
  }

  /** The volume that each node stands for. In two dimensions that is of the whole plane through the axis. */
  volumes(dimension = 3): Float64Array {
    const { domains, sphere } = this.grid;
    const radial = domains.flatMap((domain) => Array.from(domain.weights(dimension - 1)));
    const angular = sphere.weights(dimension);
    const volumes = new Float64Array(this.grid.size);
    for (let a = 0, n = 0; a < sphere.size; a++) {
      for (let i = 0; i < radial.length; i++, n++) {
        volumes[n] = angular[a] * radial[i] * this.stretch[n];
        for (let k = 1; k < dimension; k++) volumes[n] *= this.radius[n];
      }
    }
    return volumes;
  }

  /** The domain and the coordinate x at a radius, along a ray on which the surfaces have these radii. */
  #locate(r: number, radii: readonly number[], oddPart: number): { domain: number; x: number } {
    const { domains } = this.grid;
    let domain = 0;
    while (domain < domains.length - 1 && r > radii[this.#innerSurface(domain) + 1]) domain++;
    const inner = radii[Math.max(this.#innerSurface(domain), 0)];
    const outer = radii[this.#innerSurface(domain) + 1];
    if (domains[domain].kind === "exterior") return { domain, x: 1 - inner / r };
    if (domains[domain].kind === "shell") return { domain, x: (r - inner) / (outer - inner) };
    const even = outer - oddPart;
    return { domain, x: (2 * r) / (even + Math.sqrt(even * even + 4 * oddPart * r)) };
  }

  /** Some fields of one parity along the ray in any direction, as a function of the radius. It may be 0 or infinite. */
  along(fields: readonly Float64Array[], theta: number, phi = 0, parity: Parity = 1): (r: number) => number[] {
    const { grid } = this;
    const direction = grid.sphere.at(theta, phi, 1);
    const radii = this.surfaces.map((surface) => dot(direction, surface));
    const rays = fields.map((field) => grid.ray(field, theta, phi, parity));
    const mixes = grid.sphere.antipodes !== undefined && grid.domains[0].kind === "nucleus";
    const oddRays = mixes ? fields.map((field) => grid.ray(grid.oddPart(field, parity), theta, phi, parity)) : [];
    const oddPart = mixes ? dot(direction, grid.oddPart(this.surfaces[0], 1)) : 0;
    return (r) => {
      const { domain, x } = this.#locate(r, radii, oddPart);
      const row = grid.domains[domain].brieflyAt(x, mixes || !grid.sphere.mirrored ? 1 : parity);
      const values = rays.map((ray) => dotAt(row, ray, grid.starts[domain]));
      if (!mixes || domain > 0) return values;
      const asEven = oddRays.map((ray) => dot(row, ray));
      const oddRow = grid.domains[0].brieflyAt(x, -1);
      return values.map((value, k) => value + dot(oddRow, oddRays[k]) - asEven[k]);
    };
  }
}
