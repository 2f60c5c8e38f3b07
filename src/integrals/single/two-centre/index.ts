/** The methods for overlap, kinetic, nuclear, multipole and repulsion integrals on one and two centres. */
import { type DecimalVector, samePoint } from "../../../numeric/decimal.ts";
import { CalculationError } from "../../../numeric/errors.ts";
import { complexOver } from "../../../numeric/wide/complex.ts";
import { bitsFor, withRisingPrecision } from "../../../numeric/wide/rising.ts";
import type { Scalar } from "../../../numeric/wide/scalar.ts";
import { centersOf, type Integral, type IntegralOf, type Orbital } from "../integral.ts";
import type { Method } from "../method.ts";
import { harmonicsOf, multiplyAngular } from "./angular.ts";
import { bipolarQuadrature, bipolarSum } from "./bipolar.ts";
import { ellipsoidalOverlap } from "./ellipsoidal.ts";
import { neumannSum, type Product } from "./exchange.ts";
import { neumannQuadrature } from "./exchange-quadrature.ts";
import {
  type Factor,
  factorsOf,
  isPolynomial,
  multiplyFactors,
  multiplyRadial,
  radialFunction,
  unitFactor,
} from "./factor.ts";
import { addExponents, type Frame, frameOf } from "./frame.ts";
import { charge, oneCentreRepulsion, potentialAtB } from "./one-centre.ts";
import { asOverlaps, type OneElectron } from "./one-electron.ts";
import { potentialFunction, potentialTerms } from "./potential.ts";

type Repulsion = IntegralOf<"repulsion">;

/** "potential" is (AA|1/r_B); "coulomb" is (AA|BB) or the hybrid (AA|AB). */
type Kind = "one-centre" | "potential" | "overlap" | "one-centre repulsion" | "coulomb" | "exchange";

function kindOf(integral: Integral): Kind | undefined {
  const { operator, orbitals } = integral;
  if (operator === "fourier" || operator === "field" || operator === "field-gradient") return undefined;
  const count = centersOf(integral).length;
  if (count > 2) return undefined;
  const together = samePoint(orbitals[0].center, orbitals[1].center);
  if (operator !== "repulsion") return count === 1 ? "one-centre" : together ? "potential" : "overlap";
  if (count === 1) return "one-centre repulsion";
  return together || samePoint(orbitals[2].center, orbitals[3].center) ? "coulomb" : "exchange";
}

/** The same integral with a one-centre pair first. Of two such pairs the tighter, whose potential cancels less. */
function sourceFirst(integral: Repulsion): Repulsion {
  const [a, b, c, d] = integral.orbitals;
  const tighter = c.zeta.value + d.zeta.value > a.zeta.value + b.zeta.value;
  const swap = samePoint(c.center, d.center) && (tighter || !samePoint(a.center, b.center));
  return swap ? { ...integral, orbitals: [c, d, a, b] } : integral;
}

/** The charges of the two electrons, each split into its factors about A and B. */
function productsOf(frame: Frame, integral: Repulsion): Product[] {
  const { F, origin } = frame;
  const factors = factorsOf(frame, integral);
  const onA = integral.orbitals.map(({ center }) => samePoint(center, origin));
  return [0, 2].map((i) => {
    const [a, b] = [factors[i], factors[i + 1]];
    const pair: [Factor, Factor] = onA[i] === onA[i + 1] ? [multiplyFactors(F, a, b), unitFactor(F)] : [a, b];
    return onA[i] ? pair : [pair[1], pair[0]];
  });
}

/** The integral in the frame, with series and quadratures taken to `goal` bits. */
type Formula<T> = (frame: Frame, integral: T, goal: number) => Scalar;

const oneCentre: Formula<OneElectron> = (frame, integral) => {
  const { F } = frame;
  const { scale, radial, angulars, b } = asOverlaps(frame, integral);
  return angulars
    .reduce((sum, angular) => sum.add(charge(frame, multiplyFactors(F, { radial, angular }, b))), F.zero)
    .mul(scale);
};

const potential: Formula<OneElectron> = (frame, integral) => {
  const [a, b] = factorsOf(frame, integral);
  return potentialAtB(frame, multiplyFactors(frame.F, a, b)).div(frame.R);
};

const overlapSum: Formula<OneElectron> = (frame, integral) => {
  const { scale, radial, angulars, b } = asOverlaps(frame, integral);
  return angulars
    .reduce((sum, angular) => sum.add(ellipsoidalOverlap(frame, { radial, angular }, b)), frame.F.zero)
    .mul(scale);
};

const overlapQuadrature: Formula<OneElectron> = (frame, integral, goal) => {
  const { scale, radial, angulars, b } = asOverlaps(frame, integral);
  const f = radialFunction(frame, radial);
  const growth = radial.power.value + radial.coefficients.length;
  const at = (r: Scalar): Scalar[] => new Array(angulars.length).fill(f(r));
  return bipolarQuadrature(frame, angulars, { at, fastest: radial.zeta, slowest: radial.zeta, growth }, b, goal).mul(
    scale,
  );
};

function repulsionOnOneCentre(closed: boolean): Formula<Repulsion> {
  return (frame, integral, goal) => {
    const [[source], [other]] = productsOf(frame, integral);
    return oneCentreRepulsion(frame, source, other, closed ? undefined : goal);
  };
}

/** The second charge, in the potential of the first. */
function coulomb(closed: boolean): Formula<Repulsion> {
  return (frame, integral, goal) => {
    const { F, R } = frame;
    const [[source], [c, d]] = productsOf(frame, integral);
    const harmonics = harmonicsOf(F, source.angular);
    const angulars = harmonics.map((H) => multiplyAngular(F, H, c.angular));
    const degrees = harmonics.map((H) => H.degree);
    if (closed) {
      const radials = degrees.map((L) => potentialTerms(frame, source, L).map((v) => multiplyRadial(F, v, c.radial)));
      return bipolarSum(frame, angulars, radials, d).div(R);
    }
    const [potentials, own] = [potentialFunction(frame, source, degrees), radialFunction(frame, c.radial)];
    const at = (r: Scalar): Scalar[] => {
      const factor = own(r);
      return potentials(r).map((v) => v.mul(factor));
    };
    const { zeta, power, coefficients } = c.radial;
    const f = {
      at,
      fastest: addExponents(source.radial.zeta, zeta),
      slowest: zeta,
      growth: power.value + coefficients.length,
    };
    return bipolarQuadrature(frame, angulars, f, d, goal).div(R);
  };
}

function neumann(sum: typeof neumannSum): Formula<Repulsion> {
  return (frame, integral, goal) => {
    const [first, second] = productsOf(frame, integral);
    return sum(frame, first, second, goal).div(frame.R);
  };
}

interface Limits {
  /** Whether every orbital must be a B function or have an integer n > l. */
  readonly polynomialOnly?: boolean;
  readonly digits?: number;
  /** How many bits may cancel. */
  readonly spareBits?: number;
}

function needsComplex({ harmonics, orbitals }: Integral): boolean {
  return orbitals.some(({ m, zetaImag }) => zetaImag.mantissa !== 0n || (harmonics === "complex" && m !== 0));
}

function method(name: string, limits: Limits, formulas: { [K in Kind]?: Formula<never> }): Method {
  return {
    name,
    covers(integral) {
      const kind = kindOf(integral);
      if (!kind || !formulas[kind]) return false;
      return !limits.polynomialOnly || (integral.orbitals as readonly Orbital[]).every(isPolynomial);
    },
    evaluate(request, digits) {
      if (digits > (limits.digits ?? Infinity))
        throw new CalculationError(
          `unless every n is an integer above l, this integral is limited to ${limits.digits} digits`,
        );
      const integral = request.operator === "repulsion" ? sourceFirst(request) : request;
      const formula = formulas[kindOf(integral) as Kind] as Formula<Integral>;
      const [A, B]: (DecimalVector | undefined)[] = centersOf(integral);
      const isComplex = needsComplex(integral);
      return withRisingPrecision(
        digits,
        (F) => formula(frameOf(isComplex ? complexOver(F) : F, A as DecimalVector, B), integral, bitsFor(digits) + 1),
        limits.spareBits,
      );
    },
  };
}

/** In order of preference. */
export const twoCentreMethods: readonly Method[] = [
  method("radial", {}, { "one-centre": oneCentre, potential }),
  method("ellipsoidal", { polynomialOnly: true }, { overlap: overlapSum }),
  method(
    "bipolar",
    { polynomialOnly: true },
    { "one-centre repulsion": repulsionOnOneCentre(true), coulomb: coulomb(true) },
  ),
  method("neumann", { polynomialOnly: true }, { exchange: neumann(neumannSum), coulomb: neumann(neumannSum) }),
  method(
    "quadrature",
    { digits: 60, spareBits: 1500 },
    { overlap: overlapQuadrature, "one-centre repulsion": repulsionOnOneCentre(false), coulomb: coulomb(false) },
  ),
  method("neumann-quadrature", { digits: 15, spareBits: 50 }, { exchange: neumann(neumannQuadrature) }),
];
