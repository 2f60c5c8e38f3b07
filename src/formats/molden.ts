/** Molden's format with an [STO] section, in bohr. It knows only the functions x^i y^j z^k r^kr e^(−ζr). */
import { cartesianHarmonic } from "../model/cartesian.ts";
import { nuclearCharge, symbolOf } from "../model/molecule.ts";
import {
  coefficientOf,
  orbitalSetsOf,
  type PlacedShell,
  primitivesIn,
  type Wavefunction,
} from "../model/wavefunction.ts";
import { gamma } from "../numeric/gamma.ts";
import { scientific } from "./numbers.ts";

/** One line of [STO], and its share in each function m of its shell. */
interface Monomial {
  readonly shell: PlacedShell;
  readonly line: string;
  readonly shares: readonly number[];
}

function monomialsOf(shell: PlacedShell): Monomial[] {
  const {
    l,
    atom,
    radial: [{ c, k, zeta }],
  } = shell;
  const harmonics = Array.from({ length: 2 * l + 1 }, (_, index) => cartesianHarmonic(l, index - l));
  const monomials: Monomial[] = [];
  for (let i = l; i >= 0; i--)
    for (let j = l - i; j >= 0; j--) {
      // ∫ x^2i y^2j z^2k dΩ = 2 Γ(i + ½) Γ(j + ½) Γ(k + ½) / Γ(l + 3/2)
      const angular = (2 * gamma(i + 0.5) * gamma(j + 0.5) * gamma(l - i - j + 0.5)) / gamma(l + 1.5);
      const norm = Math.sqrt((2 * zeta) ** (2 * k + 3) / (gamma(2 * k + 3) * angular));
      const line = `${atom + 1} ${i} ${j} ${l - i - j} ${k - l} ${scientific(zeta, 15, 0)} ${scientific(norm, 15, 0)}\n`;
      monomials.push({ shell, line, shares: harmonics.map((coefficients) => (c * coefficients[i][j]) / norm) });
    }
  return monomials;
}

/** The file in pieces. It has no blank line, since some readers stop at one, and no title, which could pass for a section. */
export function* encodeMolden(wavefunction: Wavefunction): Generator<string> {
  yield "[Molden Format]\n[Atoms] AU\n";
  for (const [i, atom] of wavefunction.molecule.atoms.entries())
    yield `${symbolOf(atom)} ${i + 1} ${nuclearCharge(atom)} ${atom.position.map((x) => x.toFixed(12)).join(" ")}\n`;
  const monomials = primitivesIn(wavefunction.functions).flatMap(monomialsOf);
  yield `[STO]\n${monomials.map(({ line }) => line).join("")}[MO]\n`;
  for (const [spin, set] of orbitalSetsOf(wavefunction).entries())
    for (const [orbital, energy] of set.orbitalEnergies.entries()) {
      const rows = monomials.map(({ shell, shares }, index) => {
        const value = shares.reduce(
          (sum, share, at) => sum + share * coefficientOf(set, shell, at - shell.l, orbital),
          0,
        );
        return `${String(index + 1).padStart(5)} ${scientific(value, 15, 22)}\n`;
      });
      yield ` Sym= ${orbital + 1}a\n Ene= ${energy.toFixed(10)}\n Spin= ${spin ? "Beta" : "Alpha"}\n Occup= ${set.occupations[orbital].toFixed(1)}\n${rows.join("")}`;
    }
}
