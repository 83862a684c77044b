/**
 * What neutrinos take from a collapsing core, in MeV and fm. Before the bounce the electron fraction is a function of the
 * density (Liebendörfer 2005). After it a grey leakage scheme lets three species out, each at the slower of the rates at
 * which it is made and at which it diffuses (after Ruffert, Janka & Schäfer 1996). Nucleons absorb a part of
 * them again on their way out (O'Connor & Ott 2010, equation 31).
 */
import { clamp } from "../../../core/numbers.js";
import { HBAR_C, NEUTRON_MASS, PER_KM2 } from "../../../core/units.js";
import { ALPHA_BINDING } from "../../eos/hot/vapour.js";
import { MARKS, TOTALS } from "../cells.js";
import type { Flow } from "../flow.js";
import { inCgs } from "../matter/matter.js";
import { electronPotential, fermiIntegral } from "./fermi.js";
import { CAPTURE, FM_PER_KM, ON_NEUTRONS, SPECIES, STATES, WEAK, WEINBERG } from "./weak.js";

/** A cross section over the square of the energy. */
const PAIRS = (4 * WEAK * ((2 * WEINBERG) ** 2 + (2 * WEINBERG - 1) ** 2)) / 9;
/** The optical depth of the neutrinosphere, whose spectrum the escaping neutrinos have. */
const SPHERE = 2 / 3;
/** g/cm³: below the first nothing leaks, and above the second neutrinos of the infall are trapped. MeV: those that escape. */
const THINNEST = 1e7;
const TRAPPED = 2e12;
const ESCAPING = 10;
/** The largest parts of the electrons and of the heat that one leak may take. */
const MOST = 0.1;

/** Equation 1 of Liebendörfer 2005, for his model G15. The density is in g/cm³. */
export function electronFractionAt(density: number): number {
  const low = Math.log(3e7);
  const high = Math.log(2e13);
  const first = 0.5;
  const last = 0.278;
  const bulge = 0.035;
  const x = clamp((2 * Math.log(density) - high - low) / (high - low), -1, 1);
  const size = Math.abs(x);
  return 0.5 * (last + first) + 0.5 * x * (last - first) + bulge * (1 - size + 4 * size * (size - 0.5) * (size - 1));
}

/** About the part of the nucleons that are not in α particles, by Saha's equation for equal numbers of each. */
function freeShare(n: number, T: number): number {
  const quantum = 2 * ((NEUTRON_MASS * T) / (2 * Math.PI * HBAR_C ** 2)) ** 1.5;
  const bound = (n / quantum) ** 3 * Math.exp(Math.min(ALPHA_BINDING / T, 300));
  return (1 + bound) ** -0.25;
}

/** Takes energy in MeV for each baryon from a cell, in its own frame. It returns what that is worth at infinity, in km. */
function withdraw({ cells, matter }: Flow, i: number, energy: number): number {
  const { D, S, tau, W, u, psi, lapsePsi, shiftFace, volume } = cells.fields;
  const share = (D[i] * energy) / matter.baryonMass;
  const ofEnergy = share * W[i];
  const ofMomentum = share * u[i] * psi[i] ** 2;
  tau[i] -= ofEnergy;
  S[i] -= ofMomentum;
  const lost =
    4 *
    Math.PI *
    volume[i] *
    ((lapsePsi[i] * ofEnergy) / psi[i] - 0.5 * (shiftFace[i] + shiftFace[i + 1]) * ofMomentum);
  cells.totals[TOTALS.admMass] -= lost;
  cells.marks[MARKS.radiated] += lost;
  return lost;
}

/** Takes electrons for each baryon from a cell. */
function capture({ cells }: Flow, i: number, share: number): void {
  const { D, DY, volume } = cells.fields;
  DY[i] -= share * D[i];
  cells.totals[TOTALS.lostLeptons] += 4 * Math.PI * volume[i] * share * D[i];
}

/** Cold matter with a thermal part has already lost its electrons, so there only the count changes. */
export function deleptonise(flow: Flow, interval: number): void {
  const { first, end, fields, marks } = flow.cells;
  const { rho, Y } = fields;
  let lost = 0;
  for (let i = first; i < end; i++) {
    const density = inCgs(flow.matter, rho[i]);
    const captured = Y[i] - Math.max(electronFractionAt(density), flow.matter.fractions[0]);
    if (captured <= 0 || density < THINNEST) continue;
    capture(flow, i, captured);
    if (!flow.matter.hasComposition) continue;
    // Equations 4 and 5: the entropy changes only while neutrinos of more than the escaping energy get out.
    const { neutrinoPotential } = flow.closure.thermalStateAt(i);
    const escapes = density < TRAPPED;
    const taken = withdraw(flow, i, captured * (escapes ? Math.min(neutrinoPotential, ESCAPING) : neutrinoPotential));
    if (escapes) lost += Math.max(taken, 0);
  }
  marks[MARKS.electronLuminosity] = lost / interval;
}

/** A cell that neutrinos leave. Each list has an entry for each species. */
interface Emitter {
  readonly cell: number;
  readonly temperature: number;
  readonly neutrinoPotential: number;
  /** The part of the baryons that each species can be captured on. */
  readonly targets: readonly number[];
  readonly depths: readonly number[];
  /** For each baryon, in a km of its proper time. */
  readonly numbers: readonly number[];
  readonly energies: readonly number[];
}

/** The free neutrons and protons for each baryon. */
function freeNucleons({ closure, cells }: Flow, i: number, n: number, T: number): [number, number] {
  const own = closure.microphysics?.microstateAt(i);
  if (own) return [own.neutrons, own.protons];
  const Y = cells.fields.Y[i];
  const free = n > 0.02 ? 1 : freeShare(n, T);
  return [Math.max(free * (1 - Y), 1 - 2 * Y), free * Y];
}

/** From the outside inwards, and with the T and μ/T of each species at its neutrinosphere. */
function findEmitters(flow: Flow): { emitters: Emitter[]; spheres: (readonly [number, number])[] } {
  const { first, end, fields } = flow.cells;
  const { rho, Y, psi, perWidth } = fields;
  const emitters: Emitter[] = [];
  const spheres = SPECIES.map((): readonly [number, number] => [0, 0]);
  const depths = [0, 0, 0];
  for (let i = end - 1; i >= first; i--) {
    if (inCgs(flow.matter, rho[i]) < THINNEST) continue;
    const { temperature: T, neutrinoPotential } = flow.closure.thermalStateAt(i);
    if (T < 0.3) continue;
    const n = (rho[i] * PER_KM2) / flow.matter.baryonMass;
    const eta = electronPotential(n * Y[i], T) / T;
    const length = (FM_PER_KM * psi[i] ** 2) / perWidth[i];
    const [neutrons, protons] = freeNucleons(flow, i, n, T);
    const targets = [neutrons, protons, 0];
    const pairs = 4 * STATES ** 2 * T ** 8 * fermiIntegral(3, eta) * fermiIntegral(3, -eta);
    const pairEnergy =
      0.5 * (fermiIntegral(4, eta) / fermiIntegral(3, eta) + fermiIntegral(4, -eta) / fermiIntegral(3, -eta));
    const losses = SPECIES.map(({ leptons, count }, k) => {
      const own = ((leptons * neutrinoPotential) / T) * -Math.expm1(-depths[k]);
      const opacity =
        ((ON_NEUTRONS + CAPTURE * targets[k]) * n * T * T * fermiIntegral(5, own)) / fermiIntegral(3, own);
      const diffusion = (3 * (depths[k] + 0.5 * opacity * length) ** 2) / opacity;
      if (depths[k] < SPHERE) spheres[k] = [T, own];
      depths[k] += opacity * length;
      return [0, 1].map((power) => {
        const made =
          leptons === 0
            ? PAIRS * pairs * pairEnergy ** power
            : CAPTURE * n * targets[1 - k] * STATES * T ** 5 * fermiIntegral(4 + power, leptons * eta);
        const held = count * STATES * T ** 3 * fermiIntegral(2 + power, own);
        return (T ** power * FM_PER_KM) / (n * (1 / made + diffusion / held));
      });
    });
    const [numbers, energies] = [0, 1].map((power) => losses.map((loss) => loss[power]));
    emitters.push({ cell: i, temperature: T, neutrinoPotential, targets, depths: [...depths], numbers, energies });
  }
  return { emitters, spheres };
}

export function leak(flow: Flow, interval: number): void {
  const { fields, marks } = flow.cells;
  const { Y, r, psi, lapsePsi, W, isAdiabatic } = fields;
  const { fractions, hasComposition } = flow.matter;
  const { emitters, spheres } = findEmitters(flow);
  // The mean square energy of what shines, and the mean energy of what is absorbed of it.
  const squares = spheres.map(([T, eta]) => (T * T * fermiIntegral(5, eta)) / fermiIntegral(3, eta));
  const means = spheres.map(([T, eta]) => (T * fermiIntegral(5, eta)) / fermiIntegral(4, eta));
  const luminosities = [0, 0, 0];
  for (const { cell: i, temperature, neutrinoPotential, targets, depths, numbers, energies } of emitters.reverse()) {
    const lapse = lapsePsi[i] / psi[i];
    const time = (interval * lapse) / W[i];
    const toFlux = (FM_PER_KM * PER_KM2) / (4 * Math.PI * (lapse * r[i] * psi[i] ** 2) ** 2);
    const absorbed = luminosities.map((luminosity, k) => {
      const crowding = (4.275 * depths[k] + 1.15) * Math.exp(-2 * depths[k]);
      return Math.max(luminosity, 0) * toFlux * CAPTURE * squares[k] * targets[k] * crowding;
    });
    const lost = energies.map((energy, k) => time * (energy - absorbed[k]));
    const captured = time * (numbers[0] - numbers[1] - absorbed[0] / means[0] + absorbed[1] / means[1]);
    const room = captured > 0 ? Y[i] - fractions[0] : fractions[1] - Y[i];
    // Without a composition, the energy that a captured electron had above the Fermi surface of the nucleons is no part of ε.
    if (!hasComposition) lost[0] -= clamp(captured * neutrinoPotential, 0, time * energies[0]);
    const part = Math.min(
      1,
      (MOST * Math.max(room, 0)) / Math.abs(captured) || 0,
      (MOST * temperature) / Math.abs(lost[0] + lost[1] + lost[2]),
    );
    if (isAdiabatic[i] > 0 || !(part > 0)) continue;
    capture(flow, i, part * captured);
    for (const [k, energy] of lost.entries()) luminosities[k] += withdraw(flow, i, part * energy) / interval;
  }
  marks.set(luminosities, MARKS.electronLuminosity);
}
