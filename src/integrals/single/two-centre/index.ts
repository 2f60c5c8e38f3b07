/** The methods for overlap, kinetic, nuclear, multipole and repulsion integrals on one and two centres. */
import { type DecimalVector, displacement, samePoint } from "../../../numeric/decimal.ts";
import { CalculationError } from "../../../numeric/errors.ts";
import { complexOver } from "../../../numeric/wide/complex.ts";
import { bitsFor, goodBits, withRisingPrecision } from "../../../numeric/wide/rising.ts";
import type { Arithmetic, Scalar } from "../../../numeric/wide/scalar.ts";
import { centersOf, type Integral, type Orbital } from "../integral.ts";
import type { Method } from "../method.ts";
import { neumannSum } from "./exchange.ts";
import { neumannQuadrature } from "./exchange-quadrature.ts";
import { isPolynomial } from "./factor.ts";
import {
  coulomb,
  type Formula,
  neumann,
  oneCentre,
  overlapQuadrature,
  overlapSum,
  potential,
  type Repulsion,
  repulsionOnOneCentre,
} from "./formulas.ts";
import { frameOf } from "./frame.ts";
import { withHarmlessRadials } from "./zeros.ts";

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

type Formulas = { readonly [K in Kind]?: Formula<never> };

const CLOSED_FORMS: Required<Formulas> = {
  "one-centre": oneCentre,
  potential,
  overlap: overlapSum,
  "one-centre repulsion": repulsionOnOneCentre(true),
  coulomb: coulomb(true),
  exchange: neumann(neumannSum),
};

function distanceOf([A, B]: DecimalVector[]): number {
  return B ? Math.hypot(...displacement(A, B).map(({ value }) => value)) : 1;
}

function atPrecision(
  formula: Formula<never>,
  integral: Integral,
  centers: DecimalVector[],
  digits: number,
): (F: Arithmetic) => Scalar {
  const isComplex = integral.orbitals.some(
    ({ m, zetaImag }) => zetaImag.mantissa !== 0n || (integral.harmonics === "complex" && m !== 0),
  );
  return (F) =>
    formula(frameOf(isComplex ? complexOver(F) : F, centers[0], centers[1]), integral as never, bitsFor(digits) + 0.5);
}

function vanishesForAnyRadials(integral: Integral, centers: DecimalVector[]): boolean {
  const harmless = withHarmlessRadials(integral, distanceOf(centers));
  const spareBits = 200 + 16 * (harmless.orbitals as readonly Orbital[]).reduce((sum, { l }) => sum + l, 0);
  const formula = atPrecision(CLOSED_FORMS[kindOf(harmless) as Kind], harmless, centers, 1);
  return withRisingPrecision(1, formula, spareBits).size() === -Infinity;
}

interface Limits {
  /** Whether every orbital must be a B function or have an integer n > l. */
  readonly polynomialOnly?: boolean;
  readonly digits?: number;
  /** How many bits may cancel. */
  readonly spareBits: number;
}

/** Past this e^(−ζR) has an exponent too long for the sizes that scalars report. */
const LARGEST_ZETA_R = 1e9;

function method(name: string, limits: Limits, formulas: Formulas): Method {
  const { polynomialOnly, digits: mostDigits = Infinity, spareBits } = limits;
  return {
    name,
    covers(integral) {
      const kind = kindOf(integral);
      if (!kind || !formulas[kind]) return false;
      return !polynomialOnly || (integral.orbitals as readonly Orbital[]).every(isPolynomial);
    },
    evaluate(request, digits) {
      if (digits > mostDigits)
        throw new CalculationError(
          `unless every n is an integer above l, this integral is limited to ${mostDigits} digits`,
        );
      const integral = request.operator === "repulsion" ? sourceFirst(request) : request;
      const centers = centersOf(integral);
      const R = distanceOf(centers);
      if (R < 1e-100) throw new CalculationError("the two centres are distinct, but closer than the limit of 1e-100");
      const sizes = integral.orbitals.map(({ zeta, zetaImag }) => R * (zeta.value + Math.abs(zetaImag.value)));
      if (Math.max(...sizes) > LARGEST_ZETA_R)
        throw new CalculationError(`ζR is past the limit of ${LARGEST_ZETA_R.toExponential()}`);
      const formula = atPrecision(formulas[kindOf(integral) as Kind] as Formula<never>, integral, centers, digits);
      let vanishes: boolean | undefined;
      const value = withRisingPrecision(
        digits,
        (F) => {
          const x = formula(F);
          if (F.bits < Math.min(spareBits, 400) || goodBits(x) > 0) return x;
          vanishes ??= vanishesForAnyRadials(integral, centers);
          return vanishes ? F.zero : x;
        },
        spareBits,
      );
      // Radial factors can vanish too, as in ⟨1s|∇²|3s⟩. With ordinary exponents a closed form cannot cancel so far.
      const ordinary = mostDigits === Infinity && sizes.every((size) => size > 0.01 && size < 1000);
      if (value.size() > -Infinity || value.isZero() || ordinary) return value;
      throw new CalculationError(
        `the terms of this integral cancel by more than ${Math.round(spareBits * Math.log10(2))} digits`,
      );
    },
  };
}

/** |β| of each pair in an exchange integral. Neumann's series has about 6 √|β| terms. */
function imbalances(integral: Integral): number[] {
  const [a, b, c, d] = (integral as Repulsion).orbitals.map(({ zeta }) => zeta.value);
  return [a - b, c - d].map((difference) => (Math.abs(difference) * distanceOf(centersOf(integral))) / 2);
}

const { overlap, exchange } = CLOSED_FORMS;
const EXACT: Limits = { polynomialOnly: true, spareBits: 4000 };

/** In order of preference. */
export const twoCentreMethods: readonly Method[] = [
  method("radial", { spareBits: 4000 }, { "one-centre": oneCentre, potential }),
  method("ellipsoidal", EXACT, { overlap }),
  method("bipolar", EXACT, {
    "one-centre repulsion": CLOSED_FORMS["one-centre repulsion"],
    coulomb: CLOSED_FORMS.coulomb,
  }),
  {
    ...method("neumann", EXACT, { exchange, coulomb: exchange }),
    isSlowFor: (integral, digits) => digits <= 15 && Math.min(...imbalances(integral)) > 1000,
  },
  method(
    "quadrature",
    { digits: 60, spareBits: 2000 },
    { overlap: overlapQuadrature, "one-centre repulsion": repulsionOnOneCentre(false), coulomb: coulomb(false) },
  ),
  {
    ...method("neumann-quadrature", { digits: 15, spareBits: 50 }, { exchange: neumann(neumannQuadrature) }),
    isSlowFor: (integral) => Math.max(...imbalances(integral)) > 6,
  },
];
