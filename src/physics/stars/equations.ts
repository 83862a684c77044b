/**
 * A star in general relativity: its structure (Oppenheimer & Volkoff 1939), its tide (Hinderer 2008) and its slow rotation
 * (Hartle 1967), as rates in t = h_c − h (Lindblom 1992). The unit of length makes 4πG = c = 1. No equation holds dε/dp, all are
 * linear in ε, and every variable is smooth at the centre. docs/physics.md has the method.
 */
import { define, directional, type Expression, formula } from "../../numerics/compiler/index.js";

/** Bits that switch on groups of equations. */
export const WITH_TIDES = 1;
export const WITH_DRAGGING = 2;
export const WITH_QUADRUPOLE = 4;
export const WITH_MONOPOLE = 8;
export const WITH_BARYONS = 16;
export const WITH_SLOPE = 32;
export const WITH_INTERIOR = 64;

/** The variables, with their groups. */
const GROUP_OF = {
  /** r² */
  x: 0,
  /** m/r³ */
  w: 0,
  /** V/(H r²), of the homogeneous ℓ = 2 solution */
  z: WITH_TIDES,
  /** ∂x/∂h_c, ∂w/∂h_c and ∂z/∂h_c at fixed h: the tangent of the family */
  dx: WITH_SLOPE,
  dw: WITH_SLOPE,
  dz: WITH_SLOPE | WITH_TIDES,
  /** ϖ e^(−ν/2) */
  a: WITH_DRAGGING,
  /** ϖ′ e^(−ν/2)/r */
  b: WITH_DRAGGING,
  /** (v2 − z r² h2)/r⁴, which no homogeneous solution changes */
  u: WITH_QUADRUPOLE,
  /** ξ0/r */
  chi: WITH_MONOPOLE,
  /** (m0 + 4πr²ε ξ0)/r³ */
  mu: WITH_MONOPOLE,
  /** The enclosed baryon number, times the local chemical potential, over r³ */
  baryons: WITH_BARYONS,
  /** H/r² of the homogeneous ℓ = 2 solution, and h2/r² of a particular one */
  homogeneous: WITH_INTERIOR,
  particular: WITH_INTERIOR,
} as const;

export type StarVariable = keyof typeof GROUP_OF;
export type StarValues = Readonly<Record<StarVariable, Expression>>;
export const STAR_VARIABLES = Object.keys(GROUP_OF) as readonly StarVariable[];

export function variablesOf(groups: number): StarVariable[] {
  return STAR_VARIABLES.filter((name) => (GROUP_OF[name] & ~groups) === 0);
}

/** The pressure, and q = ε + p. */
export type LocalMatter = Readonly<Record<"p" | "q", Expression>>;

const EQUATIONS = `
  e = q - p
  f = 1 - 2 * w * x
  g = w + p
  L = f / (x * g) // d ln r/dt

  x_t = 2 * x * L
  w_t = (e - 3 * w) * L
  baryons_t = q * sqrt(f) / (x * g) - (3 * L + 1) * baryons

  z_t = 2 * (z - 1 / x) - L / g * z * (q + 2 * (p - z))

  // The dragging of frames, and the sources that it makes in the second order: j²ϖ′²/6 and 8π(ε + p)e^(−ν)ϖ²/3.
  a_t = L * (x * b) - a
  b_t = q * (x * b + 4 * a) / (x * g) - (5 * L + 1) * b
  shear = f * (x * b) * b / 6
  inertia = 2 / 3 * q * a^2

  // ℓ = 0
  centrifugal = x * (L * (x * b)^2 / 12 + 2 / 3 * a * (L * a + a_t))
  chi_t = (chi - 2 * mu * x) / (x * g) - L / g * (mu + 3 * p * chi) + L * centrifugal
  mu_t = L * (x * (shear / 2 + inertia) + 3 * (e * chi - mu)) + e * chi_t

  // ℓ = 2. The growth is L (rH′/H − 2).
  drive = x * (shear + inertia) + L / g * ((inertia - shear) / 2 - 2 * u)
  growth = L / g * (q - 2 * (w + z)) - 2 * (L + 1)
  u_t = (L + 1) * (shear + inertia) - 4 * L * u - z * drive
  homogeneous_t = growth * homogeneous
  particular_t = growth * particular + drive`;

function forAll(value: (name: StarVariable) => Expression): StarValues {
  return Object.fromEntries(STAR_VARIABLES.map((name) => [name, value(name)])) as StarValues;
}

/** The rate of every variable, and L = d ln r/dt. A variable that is not given counts as 0. */
export function stellarRates(
  given: Partial<StarValues>,
  { p, q }: LocalMatter,
): StarValues & { readonly L: Expression } {
  const state = forAll((name) => given[name] ?? 0);
  const all = define(EQUATIONS, { ...state, p, q });
  const alongFamily = directional([
    [state.x, state.dx],
    [state.w, state.dw],
    [state.z, state.dz],
  ]);
  return {
    ...forAll((name) => all[`${name}_t`]),
    dx: alongFamily(all.x_t),
    dw: alongFamily(all.w_t),
    dz: alongFamily(all.z_t),
    L: all.L,
  };
}

/** x, w and a are of first order in t. So is the rest, once the equations have been applied for one implicit step. */
const SERIES = `
  e = q - p
  g = (e + 3 * p) / 3
  x = 2 * t / g * (1 + (slope / 10 + q / 2 - 2 / 3 * e) * t / g)
  w = e / 3 - slope * t / 5
  z = -g / 2
  a = 1 + t * (0.8 * q / g - 1)
  b = 0.8 * q
  u = q / 6
  chi = 1 / (3 * g)
  mu = e * chi
  baryons = q / 3
  homogeneous = 1
  particular = 0`;

export interface Centre extends LocalMatter {
  /** dq/dh */
  readonly stiffness: Expression;
}

/** The variables a little way t from the centre, where the matter is `outer`. ϖ e^(−ν/2) is 1 at the centre. */
export function leaveCentre(
  t: Expression,
  { p, q, stiffness }: Centre,
  outer: LocalMatter,
  groups: number,
): StarValues {
  const slope = formula`${stiffness} - ${q}`;
  const series = define(SERIES, { t, p, q, slope });
  const alongFamily = directional([
    [t, 1],
    [p, q],
    [q, stiffness],
    [slope, 0],
  ]);
  const state = { ...forAll((name) => series[name] ?? 0), dx: alongFamily(series.x), dw: alongFamily(series.w) };
  // A deviation that decays as t to the minus k takes the part 1/(1 + k) of its rate. That is 3/2 for μ − εχ, and 1 for χ.
  const { z, baryons, b, chi, mu } = define(
    `z += t * rate.z / 3.5
    baryons += t * rate.baryons / 2.5
    b += t * rate.b / 3.5
    excess = t * (rate.mu - e * rate.chi) / 2.5
    shift = t * rate.chi / 2 - excess / (4 * g)
    chi += shift
    mu += excess + e * shift`,
    { ...series, t, rate: stellarRates(state, outer) },
  );
  return { ...state, z, dz: alongFamily(z), baryons, chi, mu, ...(groups & WITH_MONOPOLE ? { b } : {}) };
}
