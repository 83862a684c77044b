/**
 * A Schwarzschild hole of mass 1 in Kerr–Schild form, which moves along z. The cylinder has the coordinates of the
 * laboratory. The sphere has the laboratory's time with the hole's own r and θ, in which the metric stands still.
 */
import type { Patch } from "./patch.js";

/** An event in the hole's own frame, and the derivatives of φ there along its t, z and ρ. φ itself follows them. */
export interface Event {
  t: number;
  z: number;
  rho: number;
  readonly slopes: Float64Array;
}

export interface Frame {
  readonly patch: Patch;
  /** Sets the metric for a time. */
  metric(time: number): void;
  /** Sets the event to a point of the patch. */
  locate(n: number, time: number, event: Event): void;
  /** Turns the event's slopes into T, U and V. */
  lower(n: number, event: Event): Float64Array;
  /** Fills the event's slopes from the patch. */
  read(time: number, event: Event): void;
  /** √−g over the factor that vanishes on the axis. */
  volume(n: number): number;
}

/** The hole is at z = 0 at the time 0. Within `core` the metric is kept finite. */
export function cylindricalFrame(patch: Patch, speed: number, core: number, clock: Float64Array): Frame {
  const gamma = 1 / Math.sqrt(1 - speed * speed);
  const { u, v } = patch.arrays;
  const loop = patch.loop(
    `z = gamma * (u - speed * clock); r = max(sqrt(z^2 + v^2), core); H = 2 / r
    lt = gamma * (speed * z / r - 1); lz = gamma * (z / r - speed); lv = v / r
    tt = -1 - H * lt^2; tu = -H * lt * lz; tv = -H * lt * lv; uu = 1 - H * lz^2; uv = -H * lz * lv; vv = 1 - H * lv^2`,
    { gamma, speed, core, clock },
  );
  const boost = (slopes: Float64Array, by: number): Float64Array => {
    const t = slopes[0];
    slopes[0] = gamma * (t + by * slopes[1]);
    slopes[1] = gamma * (slopes[1] + by * t);
    return slopes;
  };
  clock[0] = Number.NaN;
  return {
    patch,
    metric(time) {
      if (clock[0] === (speed === 0 ? 0 : time)) return;
      clock[0] = speed === 0 ? 0 : time;
      loop();
    },
    locate(n, time, event) {
      event.t = gamma * (time - speed * u[n]);
      event.z = gamma * (u[n] - speed * time);
      event.rho = v[n];
    },
    lower: (_, { slopes }) => boost(slopes, -speed),
    read(time, { z, rho, slopes }) {
      patch.interpolate(z / gamma + speed * time, rho, slopes);
      boost(slopes, speed);
    },
    volume: () => 1,
  };
}

export function sphericalFrame(patch: Patch, speed: number): Frame {
  const gamma = 1 / Math.sqrt(1 - speed * speed);
  const { u, v, tt, tu, tv, uu, vv } = patch.arrays;
  const cosines = v.map(Math.cos);
  const sines = v.map(Math.sin);
  for (const [n, r] of u.entries()) {
    const H = 2 / r;
    const along = speed * cosines[n];
    tt[n] = gamma * r * r * (speed * speed - 1 - H * (1 - along) ** 2);
    tu[n] = r * r * (H + along * (1 - H));
    tv[n] = -speed * r * sines[n];
    uu[n] = (r * r * (1 - H)) / gamma;
    vv[n] = 1 / gamma;
  }
  return {
    patch,
    metric: () => undefined,
    locate(n, time, event) {
      event.z = u[n] * cosines[n];
      event.rho = u[n] * sines[n];
      event.t = time / gamma - speed * event.z;
    },
    lower(n, { slopes }) {
      const z = slopes[1] - speed * slopes[0];
      const rho = slopes[2];
      slopes[0] /= gamma;
      slopes[1] = cosines[n] * z + sines[n] * rho;
      slopes[2] = u[n] * (cosines[n] * rho - sines[n] * z);
      return slopes;
    },
    read(_, { z, rho, slopes }) {
      const r = Math.sqrt(z * z + rho * rho);
      patch.interpolate(r, Math.atan2(rho, z), slopes);
      const radial = slopes[1] / r;
      const polar = slopes[2] / (r * r);
      slopes[0] *= gamma;
      slopes[1] = z * radial - rho * polar + speed * slopes[0];
      slopes[2] = rho * radial + z * polar;
    },
    volume: (n) => (u[n] * u[n]) / gamma,
  };
}
