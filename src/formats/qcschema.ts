/** QCSchema's output record, version 1. It has no Slater basis, so the orbitals are left out. */
import { spinCounts } from "../model/electrons.ts";
import { nuclearRepulsion, symbolOf } from "../model/molecule.ts";
import type { Wavefunction } from "../model/wavefunction.ts";
import type { Vector } from "../numeric/vector.ts";

export interface Calculation {
  readonly wavefunction: Wavefunction;
  readonly basis: string;
  readonly tolerance: number;
  readonly scf: {
    readonly method: string;
    readonly energy: number;
    readonly twoElectron: number;
    readonly dipole: Vector;
    readonly iterations: number;
  };
  readonly correlated?: {
    readonly method: "mp2" | "fci";
    readonly energy: number;
    readonly frozen: number;
    readonly active: number;
  };
}

export function encodeQcschema(
  { wavefunction, basis, tolerance, scf, correlated }: Calculation,
  version: string,
): string {
  const { molecule, charge, multiplicity, orbitals } = wavefunction;
  const { atoms, title } = molecule;
  const { alpha, beta } = spinCounts(wavefunction);
  const [energy, repulsion] = [(correlated ?? scf).energy, nuclearRepulsion(molecule)];
  const record = {
    schema_name: "qcschema_output",
    schema_version: 1,
    driver: "energy",
    success: true,
    molecule: {
      schema_name: "qcschema_molecule",
      schema_version: 2,
      ...(title && { comment: title }),
      symbols: atoms.map(symbolOf),
      real: atoms.map(({ ghost }) => !ghost),
      geometry: atoms.flatMap(({ position }) => position),
      molecular_charge: charge,
      molecular_multiplicity: multiplicity,
      fix_com: true,
      fix_orientation: true,
    },
    model: { method: correlated?.method ?? "hf", basis },
    keywords: {
      reference: scf.method,
      tolerance,
      ...(correlated && { frozen: correlated.frozen, active: correlated.active }),
    },
    return_result: energy,
    properties: {
      return_energy: energy,
      calcinfo_natom: atoms.length,
      calcinfo_nbasis: orbitals.rows,
      calcinfo_nmo: orbitals.columns,
      calcinfo_nalpha: alpha,
      calcinfo_nbeta: beta,
      nuclear_repulsion_energy: repulsion,
      scf_one_electron_energy: scf.energy - scf.twoElectron - repulsion,
      scf_two_electron_energy: scf.twoElectron,
      scf_total_energy: scf.energy,
      scf_dipole_moment: scf.dipole,
      scf_iterations: scf.iterations,
      ...(correlated?.method === "mp2" && { mp2_correlation_energy: energy - scf.energy, mp2_total_energy: energy }),
    },
    provenance: { creator: "slaterkit", version, routine: "run" },
    extras: {},
  };
  return `${JSON.stringify(record, undefined, 2)}\n`;
}
