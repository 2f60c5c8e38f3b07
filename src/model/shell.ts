import { gamma } from "../numeric/gamma.ts";

/** One Slater function r^(n−1) e^(−ζr) of a shell. */
export interface Primitive {
  readonly n: number;
  readonly zeta: number;
  readonly coefficient: number;
}

/** 2l + 1 functions with one radial part. The coefficients multiply normalised primitives, and the sum is normalised again. */
export interface Shell {
  readonly l: number;
  readonly primitives: readonly Primitive[];
}

/** The sum of c r^k e^(−ζr) over its terms. */
export type Radial = readonly { readonly c: number; readonly k: number; readonly zeta: number }[];

/** The functions R(r) Y_lm, with ∫ R² r² dr = 1. */
export interface RadialShell {
  readonly l: number;
  readonly radial: Radial;
}

export function primitiveNorm(n: number, zeta: number): number {
  return (2 * zeta) ** (n + 0.5) / Math.sqrt(gamma(2 * n + 1));
}

/** The contraction as it was written, not yet normalised as a whole. */
function contraction({ primitives }: Shell): Radial {
  return primitives.map(({ n, zeta, coefficient }) => ({
    c: coefficient * primitiveNorm(n, zeta),
    k: n - 1,
    zeta,
  }));
}

export function contractionNorm(shell: Shell): number {
  const radial = contraction(shell);
  return Math.sqrt(radialMoment(radialProduct(radial, radial), 0));
}

export function normalise(shell: Shell): RadialShell {
  const radial = contraction(shell).filter(({ c }) => c !== 0);
  const norm = contractionNorm(shell);
  return { l: shell.l, radial: radial.map((term) => ({ ...term, c: term.c / norm })) };
}

export function radialProduct(a: Radial, b: Radial): Radial {
  return a.flatMap((x) => b.map((y) => ({ c: x.c * y.c, k: x.k + y.k, zeta: x.zeta + y.zeta })));
}

/** ∫ R(r) r^power r² dr. */
export function radialMoment(radial: Radial, power: number): number {
  return radial.reduce((sum, { c, k, zeta }) => sum + (c * gamma(k + power + 3)) / zeta ** (k + power + 3), 0);
}

/** The radial part of −½∇² R Y_lm, from ∇² r^k e^(−ζr) Y_lm = [ζ² − 2ζ(k + 1)/r + (k − l)(k + l + 1)/r²] r^k e^(−ζr) Y_lm. */
export function kineticRadial({ l, radial }: RadialShell): Radial {
  return radial
    .flatMap(({ c, k, zeta }) => [
      { c: (-c * zeta * zeta) / 2, k, zeta },
      { c: c * zeta * (k + 1), k: k - 1, zeta },
      { c: (-c * (k - l) * (k + l + 1)) / 2, k: k - 2, zeta },
    ])
    .filter(({ c }) => c !== 0);
}

/** The extremes over every term of the shells. */
export function rangeOf(shells: readonly RadialShell[]): {
  minZeta: number;
  maxZeta: number;
  maxN: number;
  maxL: number;
} {
  const terms = shells.flatMap(({ radial }) => radial);
  return {
    minZeta: Math.min(...terms.map(({ zeta }) => zeta)),
    maxZeta: Math.max(...terms.map(({ zeta }) => zeta)),
    maxN: Math.max(...terms.map(({ k }) => k + 1)),
    maxL: Math.max(...shells.map(({ l }) => l)),
  };
}

/** The functions of a list of shells, in the order of every matrix: shell by shell, m from −l to l. */
export function functionsOf(shells: readonly { readonly l: number }[]): { shell: number; l: number; m: number }[] {
  return shells.flatMap(({ l }, shell) => Array.from({ length: 2 * l + 1 }, (_, i) => ({ shell, l, m: i - l })));
}
