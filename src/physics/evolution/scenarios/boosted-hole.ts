/**
 * An axisymmetric test field around a moving black hole. A spherical grid moves with the hole and ends on its horizon, and
 * overlaps a cylindrical one that stands still (Calabrese & Neilsen 2004).
 */
import { InputError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import { Workspace } from "../../../numerics/compiler/index.js";
import { cylindricalFrame, type Event, type Frame, sphericalFrame } from "../boosted/frames.js";
import { type Mesh, meshLength, Patch } from "../boosted/patch.js";
import { BALL, EXACT, MANUFACTURED, outgoingShell } from "../boosted/solutions.js";
import { PULSE } from "../pulse.js";
import { defineScenario } from "../scenario.js";

const DISSIPATION = 0.2;
/** In the hole's frame: within the first radius the cylinder is filled from the sphere, which ends at the second. */
const HOLE = 4.5;
const SPHERE = 7;
/** The cells of the cylinder and the columns of the sphere that are filled from the other grid. */
const BAND = 4;
const FRINGE = 2;
const MOST_POINTS = 3e6;
const NOTHING = new Float64Array(4);

export const boostedHole = defineScenario({
  duration: 20,
  ownField: ["solution"],
  stabilityLimit: 1.5,
  settings: {
    speed: { type: "number", minimum: 0, maximum: 0.95, default: 0.5, help: "the speed of the hole, whose mass is 1" },
    solution: {
      type: "text",
      choices: ["ball", "exact", "manufactured"],
      default: "ball",
      help: "a pulse ahead of the hole, or a known field whose error is measured",
    },
    pulse: PULSE,
    inner: { type: "number", minimum: 1.5, maximum: 100, default: 2, help: "the radius of the excision surface" },
    outer: {
      type: "number",
      minimum: 10,
      maximum: 1000,
      default: 18,
      help: "the least distance of the outer boundary, in the hole's frame",
    },
    resolution: {
      type: "number",
      minimum: 2,
      maximum: 100,
      default: 4,
      help: "points in a unit of length, in the hole's frame",
    },
  },
  start({ speed, solution: name, pulse, inner, outer, resolution, duration }, refinement) {
    if (inner > 2)
      throw new InputError(
        `light enters the grid through an excision surface at r = ${inner}. Put it on the horizon, which is at 2, or inside.`,
        { parameter: "inner" },
      );
    const solution =
      pulse === undefined ? { ball: BALL, exact: EXACT, manufactured: MANUFACTURED }[name] : outgoingShell(pulse);
    const gamma = 1 / Math.sqrt(1 - speed * speed);
    const h = 1 / (resolution * refinement);
    const cellsIn = (length: number): number => Math.ceil(length * resolution) * refinement;
    const radial = cellsIn(1.5 * (SPHERE - inner));
    const polar = cellsIn(4 * Math.PI);
    // Nearer than this behind the hole, all light is dragged after it, and the boundary would need more conditions.
    const behind = Math.max(outer, 2.5 * (gamma * (1 + speed)) ** 2);
    const meshes: Mesh[] = [
      {
        columns: cellsIn(behind + outer + gamma * speed * duration) + 1,
        rows: cellsIn(outer) + 1,
        start: -behind / gamma,
        du: h / gamma,
        dv: h,
        isSpherical: false,
      },
      {
        columns: radial + 1,
        rows: polar + 1,
        start: inner,
        du: (SPHERE - inner) / radial,
        dv: Math.PI / polar,
        isSpherical: true,
      },
    ];
    const split = 4 * meshLength(meshes[0]);
    const size = 4 * (meshLength(meshes[0]) + meshLength(meshes[1]));
    if (size > 4 * MOST_POINTS)
      throw new InputError(
        `the grids would have ${short(size / 4, 2)} points, but may have ${short(MOST_POINTS)}. Choose a shorter run or a lower resolution.`,
        { parameter: "resolution" },
      );
    const work = new Workspace(10 * size);
    const state = work.array(size);
    const rate = work.array(size);
    const [lab, own] = [
      [0, split],
      [split, size],
    ].map((part, k) => new Patch(work, meshes[k], state.subarray(...part), rate.subarray(...part), DISSIPATION));
    const band = HOLE - BAND * h;
    const cylinder = cylindricalFrame(lab, speed, band, work.array(1));
    const sphere = sphericalFrame(own, speed);
    const event: Event = { t: 0, z: 0, rho: 0, slopes: new Float64Array(4) };
    const radius = (): number => Math.sqrt(event.z * event.z + event.rho * event.rho);
    const known = (frame: Frame, n: number, time: number): Float64Array => {
      frame.locate(n, time, event);
      solution.slopes(event);
      return frame.lower(n, event);
    };
    const everywhere = ({ patch }: Frame, visit: (n: number) => void): void => {
      for (let j = 0; j < patch.mesh.rows; j++) for (let i = 0; i < patch.mesh.columns; i++) visit(patch.at(i, j));
    };
    for (const frame of [cylinder, sphere]) {
      frame.metric(0);
      everywhere(frame, (n) => frame.patch.put(n, known(frame, n, 0)));
    }

    /** Fills the located point of one grid from the other. */
    function take(to: Frame, n: number, from: Frame, time: number): void {
      from.read(time, event);
      to.patch.put(n, to.lower(n, event));
    }

    function exchange(time: number): void {
      const { du, start } = lab.mesh;
      const middle = Math.round((speed * time - start) / du);
      const reach = Math.ceil(HOLE / h) + 1;
      for (let j = 0; j <= reach; j++) {
        for (let n = lab.at(middle - reach, j); n <= lab.at(middle + reach, j); n++) {
          cylinder.locate(n, time, event);
          if (radius() < band) lab.put(n, NOTHING);
          else if (radius() < HOLE) take(cylinder, n, sphere, time);
        }
      }
      for (let j = 0; j <= polar; j++) {
        for (let n = own.at(radial + 1 - FRINGE, j); n <= own.at(radial, j); n++) {
          sphere.locate(n, time, event);
          take(sphere, n, cylinder, time);
        }
      }
    }

    let now = 0;
    /** What enters is that of the known field, or nothing. The energy of the difference can then only fall. */
    function absorb(n: number, flux: Float64Array, sign: number, perWeight: number): void {
      const a = lab.arrays;
      let ingoing = a.T[n] + sign * flux[n];
      if (solution.isExact) {
        const [T, U, V] = known(cylinder, n, now);
        ingoing -=
          T +
          sign * (flux === a.Fu ? a.tu[n] * T + a.uu[n] * U + a.uv[n] * V : a.tv[n] * T + a.uv[n] * U + a.vv[n] * V);
      }
      a.p_t[n] -= perWeight * ingoing;
    }

    const volume = lab.integral(() => 1);
    /** The root mean square over what each grid evolves. */
    function normOf(time: number, value: (frame: Frame, n: number) => number): number {
      const [outside, inside] = [cylinder, sphere].map((frame) =>
        frame.patch.integral((n) => {
          frame.locate(n, time, event);
          const size = radius() > 0.5 * (HOLE + SPHERE) === (frame === cylinder) ? value(frame, n) : 0;
          return frame.volume(n) * size * size;
        }),
      );
      return Math.sqrt((outside + inside) / volume);
    }

    let fastest = 0;
    for (const frame of [cylinder, sphere]) {
      const { tt, tu, tv, uu, vv } = frame.patch.arrays;
      const { du, dv } = frame.patch.mesh;
      const speedOf = (n: number, mixed: number, square: number): number =>
        (Math.abs(mixed) + Math.sqrt(mixed * mixed - tt[n] * square)) / -tt[n];
      everywhere(frame, (n) => {
        fastest = Math.max(fastest, speedOf(n, tu[n], uu[n]) / du + speedOf(n, tv[n], vv[n]) / dv);
      });
    }
    const onAxis = (f: Float64Array): Float64Array => f.subarray(lab.at(0, 0), lab.at(lab.mesh.columns, 0));
    return {
      work,
      state,
      rate,
      extent: [lab.mesh.start, lab.arrays.u[lab.at(lab.mesh.columns - 1, 0)]],
      rates(time) {
        now = time;
        cylinder.metric(time);
        lab.fluxes();
        own.fluxes();
        exchange(time);
        lab.rates();
        own.rates();
        lab.onBoundary(absorb);
        for (const frame of solution.source ? [cylinder, sphere] : [])
          everywhere(frame, (n) => {
            frame.locate(n, time, event);
            frame.patch.arrays.p_t[n] -= frame.volume(n) * (solution.source?.(event) ?? 0);
          });
      },
      crossing: () => 1 / fastest,
      placeOf(index) {
        const [{ arrays, mesh }, names] = index < split ? [lab, ["z", "ρ"]] : [own, ["r", "θ"]];
        const n = (index < split ? index : index - split) % meshLength(mesh);
        return `${names[0]} = ${short(arrays.u[n], 4)}, ${names[1]} = ${short(arrays.v[n], 4)}`;
      },
      measure(time) {
        const curl = ({ patch: { arrays, mesh, stride }, volume: volumeAt }: Frame, n: number): number =>
          ((arrays.V[n + 1] - arrays.V[n - 1]) / mesh.du - (arrays.U[n + stride] - arrays.U[n - stride]) / mesh.dv) /
          (2 * Math.sqrt(volumeAt(n)));
        const error = (frame: Frame, n: number): number => frame.patch.arrays.T[n] - known(frame, n, time)[0];
        return {
          constraint: normOf(time, solution.isExact ? error : curl),
          horizonMass: 1,
          probe: own.arrays.T[own.at(0, 0)],
          fieldNorm: normOf(time, ({ patch }, n) => patch.arrays.T[n]),
        };
      },
      profile: () => ({ z: onAxis(lab.arrays.u), phi: onAxis(lab.arrays.phi) }),
      snapshot() {
        const { u, v, T, phi, inside } = lab.arrays;
        return Object.fromEntries(
          Object.entries({ z: u, rho: v, phi, phiRate: T }).map(([key, f]) => [key, f.filter((_, n) => inside[n] > 0)]),
        );
      },
    };
  },
});
