/** The factors of an integrand: orbitals as a radial sum times a polynomial, and the operators at a point. */
import { addDecimals, type Decimal, decimal, ZERO } from "../../../numeric/decimal.ts";
import { binomial } from "../../../numeric/gamma.ts";
import { complex, complexOver } from "../../../numeric/wide/complex.ts";
import { pi, power, sumSeries, wideFactorial } from "../../../numeric/wide/elementary.ts";
import type { Arithmetic, Scalar } from "../../../numeric/wide/scalar.ts";
import { addTerm, multiplyTrivariates, type Trivariate, VARIABLES } from "../../../numeric/wide/trivariate.ts";
import type { Integral, IntegralOf, Orbital } from "../integral.ts";

export type PointIntegral = IntegralOf<"nuclear" | "field" | "field-gradient">;

/** Σ_j c_j r^(lowest + j) e^(−ζr). */
export interface RadialPart {
  readonly zeta: Decimal;
  readonly lowest: Decimal;
  readonly coefficients: readonly Scalar[];
}

/** norm · radial · harmonic, where the harmonic is r^l Y_lm with complex coefficients. */
export interface Factor {
  readonly l: number;
  readonly norm: Scalar;
  readonly radial: RadialPart;
  readonly harmonic: Trivariate;
}

export function wideGamma(x: Scalar): Scalar {
  const F = x.arithmetic;
  const N = Math.ceil(F.bits + 4 * x.toNumber());
  const series = sumSeries(F.one.div(x), (term, k) => term.times(N).div(x.add(F.of(k))), 2 * N);
  const value = series.mul(F.of(N).log().mul(x).sub(F.of(N)).exp());
  return value.widen(value.size() - F.bits);
}

export function solidHarmonic(
  F: Arithmetic,
  { l, m }: Orbital,
  harmonics: Integral["harmonics"],
  conjugate: boolean,
): Trivariate {
  const [x, y, z] = VARIABLES;
  const M = Math.abs(m);
  const f = (n: number) => wideFactorial(F, n);
  const norm = f(l - M)
    .times((2 * l + 1) * (M && harmonics === "real" ? 2 : 1))
    .div(
      f(l + M)
        .mul(pi(F))
        .times(4),
    )
    .sqrt();
  const azimuthal: Trivariate = new Map();
  for (let j = 0; j <= M; j++) {
    const c = norm.times(binomial(M, j) * (j & 2 ? -1 : 1));
    const t = (M - j) * x + j * y;
    if (harmonics === "real") {
      if (j % 2 === (m < 0 ? 1 : 0)) azimuthal.set(t, complex(c, F.zero));
    } else {
      const signed = m > 0 && m % 2 ? c.neg() : c;
      azimuthal.set(t, j % 2 ? complex(F.zero, m < 0 !== conjugate ? signed.neg() : signed) : complex(signed, F.zero));
    }
  }
  const C = complexOver(F);
  const r2: Trivariate = new Map(VARIABLES.map((v) => [2 * v, C.one]));
  let polar: Trivariate = new Map();
  for (let k = (l - M) >> 1; k >= 0; k--) {
    polar = multiplyTrivariates(polar, r2);
    const c = f(2 * l - 2 * k)
      .div(
        f(k)
          .mul(f(l - k))
          .mul(f(l - M - 2 * k)),
      )
      .ldexp(-l);
    addTerm(polar, (l - M - 2 * k) * z, complex(k % 2 ? c.neg() : c, F.zero));
  }
  return multiplyTrivariates(azimuthal, polar);
}

export function factorOf(F: Arithmetic, a: Orbital, harmonics: Integral["harmonics"], conjugate: boolean): Factor {
  const { l, zeta } = a;
  const harmonic = solidHarmonic(F, a, harmonics, conjugate);
  const Z = F.decimal(zeta);
  if (a.type === "b") {
    const n = a.n.value;
    const f = (k: number) => wideFactorial(F, k);
    const coefficients = Array.from({ length: n }, (_, j) =>
      f(2 * n - 2 - j)
        .div(f(j).mul(f(n - 1 - j)))
        .ldexp(j + 1 - n)
        .mul(power(Z, j)),
    );
    return {
      l,
      harmonic,
      norm: power(Z, l)
        .div(f(n + l))
        .ldexp(-n - l),
      radial: { zeta, lowest: ZERO, coefficients },
    };
  }
  const order = F.decimal(a.n).ldexp(1).add(F.one);
  const norm = a.normalized ? Z.ldexp(1).log().mul(order).exp().div(wideGamma(order)).sqrt() : F.one;
  return {
    l,
    harmonic,
    norm,
    radial: { zeta, lowest: addDecimals(a.n, decimal(BigInt(-1 - l))), coefficients: [F.one] },
  };
}

/** The function 1. */
export function unitFactor(F: Arithmetic): Factor {
  const radial = { zeta: ZERO, lowest: ZERO, coefficients: [F.one] };
  return { l: 0, norm: F.one, radial, harmonic: new Map([[0, complexOver(F).one]]) };
}

/** The product of two radial parts about one centre. */
export function joinRadial(a: RadialPart, b: RadialPart): RadialPart {
  const coefficients: Scalar[] = [];
  for (const [i, p] of a.coefficients.entries())
    for (const [j, q] of b.coefficients.entries()) coefficients[i + j] = coefficients[i + j]?.add(p.mul(q)) ?? p.mul(q);
  return { zeta: addDecimals(a.zeta, b.zeta), lowest: addDecimals(a.lowest, b.lowest), coefficients };
}

/** The harmonic polynomial Q, of degree λ, for which the kernel is Q(∇_C) 1/r = (2λ − 1)!! Q(r) / r^(2λ+1). */
export function operatorPolynomial(F: Arithmetic, integral: PointIntegral): Trivariate {
  const axes: readonly number[] = "axes" in integral ? integral.axes : [];
  const Q: Trivariate = new Map([[axes.reduce((t, axis) => t + VARIABLES[axis], 0), F.one]]);
  if (axes.length === 2 && axes[0] === axes[1]) for (const v of VARIABLES) addTerm(Q, 2 * v, F.of(-1).over(3));
  return Q;
}

/** λ: 0 for attraction, 1 for a field, 2 for a field gradient. */
export function orderOf(integral: PointIntegral): number {
  return "axes" in integral ? integral.axes.length : 0;
}
