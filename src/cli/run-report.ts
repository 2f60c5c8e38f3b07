/** The report of `slaterkit run`. */
import type { HartreeFockResult } from "../api/hartree-fock.ts";
import type { ElectronicState } from "../model/electrons.ts";
import { DEBYE_PER_ATOMIC_UNIT } from "../properties/dipole.ts";
import type { Iteration } from "../solvers/scf/rhf.ts";
import { assumed, type Field, fixed } from "./report.ts";

const EV_PER_HARTREE = 27.211386245981;
const VIRTUALS_SHOWN = 8;

export function stateFields(
  { charge, multiplicity, electrons }: ElectronicState,
  given: Partial<ElectronicState>,
): Field[] {
  return [
    ["charge", `${assumed(charge, given.charge)}, ${electrons} electrons`],
    ["multiplicity", assumed(multiplicity, given.multiplicity)],
    ["method", "restricted Hartree–Fock, from atomic densities"],
  ];
}

/** The first row brings the heading. */
export function iterationRow({ number, method, energy, gradient }: Iteration, previous?: Iteration): string {
  const change = previous ? (energy - previous.energy).toExponential(1) : "";
  const row = `${String(number).padStart(6)}${fixed(energy, 10, 21)}${change.padStart(11)}${gradient.toExponential(1).padStart(11)}   ${method === "diis" ? "DIIS" : "Newton"}`;
  return previous ? row : `Iterations\n  step     energy (hartree)     change   gradient\n${row}`;
}

function orbitalTable({ orbitalEnergies, occupations, electrons }: HartreeFockResult): string[] {
  const occupied = electrons / 2;
  const rows = Array.from(orbitalEnergies.subarray(0, occupied + VIRTUALS_SHOWN), (energy, k) => {
    const mark = k === occupied - 1 ? "   HOMO" : k === occupied ? "   LUMO" : "";
    return `${String(k + 1).padStart(6)}${fixed(occupations[k], 0, 11)}${fixed(energy, 6, 15)}${fixed(energy * EV_PER_HARTREE, 3, 13)}${mark}`;
  });
  const hidden = orbitalEnergies.length - rows.length;
  return [
    "Orbital energies",
    "        electrons        hartree           eV",
    ...rows,
    ...(hidden > 0 ? [`  and ${hidden} higher; --json lists all`] : []),
  ];
}

function energyTable({ energy, energyParts: parts }: HartreeFockResult): string[] {
  const row = (name: string, value: number): string => `  ${name.padEnd(22)}${fixed(value, 10, 21)}`;
  return [
    "Energy parts (hartree)",
    row("kinetic", parts.kinetic),
    row("nuclear attraction", parts.nuclearAttraction),
    row("Coulomb repulsion", parts.coulomb),
    row("exchange", parts.exchange),
    row("nuclear repulsion", parts.nuclearRepulsion),
    ...(parts.kinetic > 0 ? [row("virial ratio -V/T", 1 - energy / parts.kinetic)] : []),
  ];
}

function dipoleTable({ dipole }: HartreeFockResult): string[] {
  const row = (unit: string, factor: number): string =>
    `  ${unit.padEnd(7)}${[...dipole, Math.hypot(...dipole)].map((x) => fixed(factor * x, 6, 13)).join("")}`;
  return [
    "Dipole, about the origin",
    `${" ".repeat(9)}${["x", "y", "z", "length"].map((name) => name.padStart(13)).join("")}`,
    row("e·bohr", 1),
    row("debye", DEBYE_PER_ATOMIC_UNIT),
  ];
}

export function resultReport(result: HartreeFockResult): string {
  const { converged, energy, linearDependence, seconds } = result;
  if (!converged) return "Not converged: there is no result.";
  const { dropped, threshold, smallestEigenvalue } = linearDependence;
  const dependence = `Dropped ${dropped || "no"} near-dependent combination${dropped === 1 ? "" : "s"} of functions: the least overlap eigenvalue is ${Math.max(0, smallestEigenvalue).toExponential(1)}, the threshold ${threshold.toExponential(0)}.`;
  const closing = [
    `Seconds: ${seconds.integrals.toFixed(2)} for the integrals, ${seconds.scf.toFixed(2)} for the iterations.`,
    `Total energy: ${energy.toFixed(10)} hartree`,
  ];
  return [[dependence], orbitalTable(result), energyTable(result), dipoleTable(result), closing]
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}
