/** Whole molecules against values that other programs computed. */
import { readdirSync, readFileSync } from "node:fs";
import { computeIntegrals, fci, hartreeFock, loadBasis, mp2, readXyz, repulsionIndex } from "slaterkit";
import { describe, expect, test } from "vitest";
import { expectWithin } from "./support/compare.ts";
import { inProject, moleculeFile, needOutsideData, outsideData, readCases, readNpy } from "./support/files.ts";

const ENERGIES = readCases("molecules").flatMap((row) =>
  Object.entries(row.energies).map(([method, energy]) => ({ ...row, method, energy })),
);

test.for(ENERGIES)(
  "$method of $molecule in $basis, charge $charge",
  async ({ method, charge, multiplicity, ...row }) => {
    const [molecule, basis] = [await readXyz(moleculeFile(row.molecule)), await loadBasis(moleculeFile(row.basis))];
    const correlated = { mp2, fci }[method];
    const result = await (correlated ?? hartreeFock)(molecule, basis, {
      charge,
      multiplicity,
      ...(!correlated && { method }),
    });
    expectWithin(result.energy, row.energy, row.molecule === "benzene.xyz" ? 1e-6 : 2e-7);
    if (correlated || method === "rohf") return;
    expectWithin(result.dipole, row.dipole, 1e-5);
    expect(result.functions.length).toBe(row.functions);
    expect(result.linearDependence.dropped).toBe(0);
    expect(Number(result.linearDependence.smallestEigenvalue.toPrecision(2))).toBe(row.smallestOverlapEigenvalue);
    expectWithin(
      Object.values(result.energyParts).reduce((a, b) => a + b),
      result.energy,
      1e-10,
    );
  },
);

test.for([1e-4, 1e-6, 1e-8])("every integral of water in triple at %d", async (tolerance) => {
  const [water, triple] = [await readXyz(moleculeFile("water.xyz")), await loadBasis(moleculeFile("triple.json"))];
  const integrals = await computeIntegrals(water, triple, { tolerance });
  for (const name of ["overlap", "kinetic", "nuclear", "repulsion"]) {
    const { data } = readNpy(inProject(`test/cases/water-triple/${name}.npy`));
    expectWithin(integrals[name].data ?? integrals[name], data, tolerance, name);
  }
});

test("the matrices of SlaterGPU", async (context) => {
  needOutsideData(context, "slatergpu");
  const files = readdirSync(outsideData("slatergpu"));
  expect(files.length).toBe(6);
  for (const file of files) {
    const reference = JSON.parse(readFileSync(outsideData(`slatergpu/${file}`), "utf8"));
    const { atoms, orbitals } = reference;
    const shellsOn = (atom) =>
      orbitals
        .filter((o) => o.atom === atom && o.m === 0)
        .map(({ n, l, zeta }) => ({ l, primitives: [{ n, zeta, coefficient: 1 }] }));
    const integrals = await computeIntegrals(
      { atoms: atoms.map(({ Z, center }) => ({ atomicNumber: Z, position: center })) },
      { name: file, elements: Object.fromEntries(atoms.map(({ symbol }, atom) => [symbol, shellsOn(atom)])) },
    );
    const rows = orbitals.map(({ atom, n, l, m, zeta }) =>
      integrals.functions.findIndex(
        (f) => f.atom === atom && f.l === l && f.m === m && f.primitives[0].n === n && f.primitives[0].zeta === zeta,
      ),
    );
    for (const [name, allowance] of Object.entries({
      overlap: 2e-12,
      kinetic: 5e-11,
      nuclear: atoms.length > 2 ? 3e-6 : 5e-11,
    })) {
      const ours = rows.flatMap((i) => rows.map((j) => integrals[name].data[i * rows.length + j]));
      expectWithin(ours, reference[name].flat(), allowance, `${file}: ${name}`);
    }
  }
});

/** One request of a case file, as an element of the matrices of a molecule built around it. */
async function throughMolecule({ operator, orbitals, point, powers }, tolerance) {
  const symbols = ["H", "He", "Li", "Be"];
  const key = (position) => position.map(Number).join();
  const centres = Array.from(
    new Set([...orbitals.map(({ center }) => key(center)), ...(operator === "nuclear" ? [key(point)] : [])]),
  );
  const on = (centre) => orbitals.filter(({ center }) => key(center) === centre);
  const shellsOn = (centre) =>
    (on(centre).length > 0 ? on(centre) : [{ n: 1, l: 0, zeta: 1 }]).map(({ n, l, zeta }) => ({
      l,
      primitives: [{ n: Number(n), zeta: Number(zeta), coefficient: 1 }],
    }));
  const compute = async (extraCharge) => {
    const numbers = centres.map((centre, k) => (extraCharge && centre === key(point) ? 5 : k + 1));
    const elements = Object.fromEntries(
      centres.map((centre, k) => [[...symbols, "B"][numbers[k] - 1], shellsOn(centre)]),
    );
    const atoms = centres.map((centre, k) => ({ atomicNumber: numbers[k], position: centre.split(",").map(Number) }));
    return computeIntegrals({ atoms }, { name: "case", elements }, { tolerance, threads: 1 });
  };
  const integrals = await compute(false);
  const [i, j, k, l] = orbitals.map((orbital) => {
    const centre = key(orbital.center);
    const [atom, shell] = [centres.indexOf(centre), on(centre).indexOf(orbital)];
    return integrals.functions.findIndex((f) => f.atom === atom && f.shell === shell && f.m === orbital.m);
  });
  const at = i * integrals.functions.length + j;
  if (operator === "repulsion") return integrals.repulsion[repulsionIndex(i, j, k, l)];
  if (operator === "multipole")
    return integrals.dipole[powers.indexOf(1)].data[at] - Number(point[powers.indexOf(1)]) * integrals.overlap.data[at];
  if (operator !== "nuclear") return integrals[operator].data[at];
  // One nucleus's share shows when only its charge changes.
  return (integrals.nuclear.data[at] - (await compute(true)).nuclear.data[at]) / (4 - centres.indexOf(key(point)));
}

function fitsAMolecule({ operator, orbitals, harmonics, powers }) {
  const known =
    ["overlap", "kinetic", "nuclear", "repulsion"].includes(operator) ||
    (operator === "multipole" && powers[0] + powers[1] + powers[2] === 1);
  const real = harmonics !== "complex" || orbitals.every(({ m }) => m === 0);
  return (
    known &&
    real &&
    orbitals.every(
      (o) => o.type !== "b" && !o.zetaImag && o.normalized !== false && o.l <= 5 && o.n > o.l + 0.5 && o.n <= 12,
    )
  );
}

describe.for(["multicentre", "bagci2015", "mekelleche2000", "harris2002", "properties"])(
  "single integrals of %s",
  (file) => {
    test.for(readCases(file).filter(fitsAMolecule))("$id", async (request) => {
      const tolerance = Number(process.env.SLATERKIT_TOLERANCE ?? 1e-8);
      expectWithin(await throughMolecule(request, tolerance), Number(request.value), tolerance);
    });
  },
);
