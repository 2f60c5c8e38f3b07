import { readdirSync } from "node:fs";
import { InputError, parseXyz, readXyz } from "slaterkit";
import { describe, expect, test } from "vitest";
import { expectWithin } from "./support/compare.ts";
import { needOutsideData, outsideData } from "./support/files.ts";

const BOHR = 0.529177210544;
const ROWS = ["O 0.0 0.0 -0.125", "H 0.757 0.0 0.5", "H -0.757 0.0 0.5"];
const POSITIONS = [0, 0, -0.125, 0.757, 0, 0.5, -0.757, 0, 0.5];
const file = (rows = ROWS, comment = "water") => `${rows.length}\n${comment}\n${rows.join("\n")}\n`;
const each = (change, comment) => file(ROWS.map(change), comment);
const utf16 = (text) => Buffer.from(text, "utf16le");

function expectWater(molecule, bohrPerUnit = 1 / BOHR) {
  expect(molecule.atoms.map(({ atomicNumber }) => atomicNumber)).toEqual([8, 1, 1]);
  expectWithin(
    molecule.atoms.flatMap(({ position }) => position),
    POSITIONS.map((x) => x * bohrPerUnit),
    1e-14,
  );
}

test.for(
  Object.entries({
    "a clean file": file(),
    "a byte-order mark": Buffer.from(`\ufeff${file()}`),
    "UTF-16 LE": utf16(`\ufeff${file()}`),
    "UTF-16 BE": utf16(`\ufeff${file()}`).swap16(),
    "UTF-16 with no mark": utf16(file()),
    "a Latin-1 title": Buffer.from(file(ROWS, "1 Ångström"), "latin1"),
    "CR LF": file().replaceAll("\n", "\r\n"),
    "CR alone": file().replaceAll("\n", "\r"),
    "lower case": file().toLowerCase(),
    "atomic numbers": file().replace("O", "8").replaceAll("H", "1"),
    labels: each((row, i) => row.replace(/^\w/, ["O1", "H_a", "HW2"][i])),
    deuterium: file().replaceAll("H", "D"),
    "D exponents": file().replaceAll("0.757", "7.57D-01").replace("-0.125", "-12.5d-2"),
    "no leading zeros": file().replaceAll("0.757", ".757"),
    "Unicode blanks and minus signs": file().replaceAll(" ", "\u00a0").replaceAll("-", "\u2212"),
    "extra columns": each((row) => `${row} 0.25 -1,5 frozen`),
    "remarks after atoms": each((row) => `${row} # a remark, 2`),
    "tabs and no final newline": file().replaceAll(" ", "\t").trimEnd(),
    "blank lines around": `\n\n${file()}\n \n`,
    "an empty comment": file(ROWS, ""),
    "a number as the comment": file(ROWS, "17"),
    "an atom as the comment": file(ROWS, "H 1 2 3"),
    "an energy in a.u.": file(ROWS, "E = -76.4 a.u."),
    "a length in bohr in the title": file(ROWS, "R = 1.8 bohr"),
    "no header": ROWS.join("\n"),
    "a title and no count": `water\n0 1\n${ROWS.join("\n")}\nend\n`,
    "decimal commas": file().replaceAll(".", ","),
    "decimal commas and semicolons": file().replaceAll(".", ",").replaceAll(" ", ";"),
    "commas between columns": file().replaceAll(" ", ",").replace("3\n", "3,,,\n"),
    "commas and blanks between columns": file().replaceAll(" ", ", "),
    "columns that Properties= moves": each(
      (row, i) => `${i} ${row.replace(" ", " 9.5 ")}`,
      "Properties=id:I:1:species:S:1:mass:R:1:pos:R:3",
    ),
  }),
)("reads %s", ([, input]) => {
  const molecule = parseXyz(input);
  expectWater(molecule);
  expect(molecule.warnings).toEqual([]);
});

test.for([
  "bohr",
  "water, in Bohr",
  "water (bohr)",
  "units=a.u.",
  'unit="Bohr"',
  "coordinates in atomic units",
  "positions{atomic_unit} cell{angstrom}",
])("the comment %j means bohr", (comment) => {
  const molecule = parseXyz(file(ROWS, comment));
  expectWater(molecule, 1);
  expect([molecule.units, molecule.unitsFrom]).toEqual(["bohr", "file"]);
});

test.for([
  "energy in a.u.",
  "gradient in hartree/bohr",
  "energy units: a.u.",
  "converted from bohr",
  "Au cluster",
  "scan of R (bohr) = 2.0",
  "converted from coordinates in bohr",
  "converted to angstrom, originally in bohr",
  "not in bohr",
  "bond length in bohr: 2.074",
  "E(RHF) -7.98 in atomic units",
  "time_unit=au",
])("the comment %j does not", (comment) => expectWater(parseXyz(file(ROWS, comment))));

describe("warns", () => {
  const warningOf = (...args) => parseXyz(...args).warnings.join("\n");
  const nitrogen = (R) => file(["N 0 0 0", `N 0 0 ${R}`]);

  test("when bohr look like ångström, unless the unit was given", () => {
    expect(warningOf(nitrogen(2.074))).toMatch(/--units bohr/);
    expect(warningOf(file(["H 0 0 0", "H 0 0 1.4"]))).toMatch(/--units bohr/);
    expect(warningOf(nitrogen(2.074), { units: "angstrom" })).toBe("");
    expect(warningOf(nitrogen(1.098))).toBe("");
    expect(warningOf(file(["Ar 0 0 0", "Ar 0 0 3.76"]))).toBe("");
  });

  test("when ångström look like bohr", () =>
    expect(warningOf(nitrogen(1.098), { units: "bohr" })).toMatch(/much closer/));
  test("when the option overrides the file", () =>
    expect(warningOf(file(ROWS, "bohr"), { units: "angstrom" })).toMatch(/says that it is in bohr/));
  test("when bohr are only mentioned", () =>
    expect(warningOf(file(ROWS, "converted from bohr"))).toMatch(/mentions bohr/));
  test.for(["He2 bohr", "HeH+ in a.u."])("of the comment %j", (comment) =>
    expect(warningOf(file(ROWS, comment))).toMatch(/mentions bohr/),
  );
  test("of a protein's atom names", () =>
    expect(warningOf(file(["C 0 0 0", "HE1 0 0 1.09"]))).toMatch(/line 4: HE1 was read as the element He/));
  test("of an energy after the atoms", () => expect(warningOf(`${file()}-76.0266\n`)).toMatch(/line 6 .* ignored/));
  test("of a last frame that is cut short", () =>
    expect(warningOf(file() + file().slice(0, -25))).toMatch(/line 6 is part of no whole frame/));
  test("of a periodic cell", () => expect(warningOf(file(ROWS, 'Lattice="9 0 0 0 9 0 0 0 9"'))).toMatch(/periodic/));
  test("of lines that it ignores", () =>
    expect(warningOf(`${file()}InChI=1S/H2O/h1H2\n`)).toMatch(/line 6 .* ignored/));

  test("which frame it used", () => {
    const frames = nitrogen(1.1) + file();
    expect(warningOf(frames)).toMatch(/2 frames, and frame 1 was used/);
    expectWater(parseXyz(frames, { frame: 2 }));
    expect(() => parseXyz(frames, { frame: 3 })).toThrow(/no frame 3/);
  });
});

test.for([
  ["too many atoms", `${file()}H 1 1 1\n`, /line 6: .*is 3, but 4/],
  ["too few atoms", file().replace("3", "4"), /line 1: .*is 4, but 3/],
  ["too few atoms before the next frame", file().replace("3", "4") + file(), /line 1: .*is 4, but 3/],
  ["no comment line", `3\n${ROWS.join("\n")}`, /line 2: .*blank line/],
  ["a count of 0", "0\n\n", /line 1: .*not an atom count/],
  ["nothing", "", /no atoms/],
  ["an unknown element", file().replace("O", "Xx"), /line 3: "Xx" is not an element/],
  ["an unknown first element with no header", ROWS.join("\n").replace("O", "Qq"), /line 1: "Qq" is not an element/],
  ["a short first line with no header", `O 0.0\n${ROWS.slice(1).join("\n")}`, /line 1: .*not a whole atom/],
  ["atomic number 0", file().replace("O", "0"), /line 3: "0" is not an element/],
  ["a missing coordinate", file().replace(" -0.125", ""), /line 3: .*not a whole atom/],
  ["NaN", file().replace("-0.125", "NaN"), /line 3: the z coordinate "NaN"/],
  ["an overflow", file().replace("-0.125", "1e999"), /line 3: the z coordinate/],
  ["a number with a tail", file().replace("-0.125", "0.1.25"), /line 3: the z coordinate/],
  ["commas with two roles", file().replaceAll(/[. ]/g, ","), /line 3: the commas/],
  ["a comma beside points", file().replace("0.757", "0,757"), /line 4: the commas/],
  [
    "a column of nuclear charges",
    each((row, i) => row.replace(" ", i ? " 1.0 " : " 8.0 ")),
    /line 3: the second column/,
  ],
  ["a column of flags", each((row) => row.replace(" ", " -1 ")), /line 3: the second column/],
  ["a column of flags beside whole numbers", file(["O -1 0 0 0", "H 0 0.757 0 0.5"]), /line 3: the second column/],
  ["a column of indices", file(["O 1 0 0 0", "H 2 0.757 0 0.5"]), /line 3: the second column/],
  ["several atoms on a line", ROWS.join("; "), /line 1: .*more than one atom/],
  ["frames with no count", `${ROWS[0]}\n# frame 2\n${ROWS[1]}`, /line 2: a blank line or a remark/],
  ["nanometres in brackets", file(ROWS, "coordinates (nm)"), /line 2: .*neither/],
  ["coincident nuclei", file().replace("-0.757", "0.757"), /line 5: .*coincides .*line 4/],
  ["a gap with no count", `${ROWS[0]}\n\n${ROWS[1]}`, /line 2: a blank line/],
  ["nanometres", file(ROWS, "positions{nanometer}"), /line 2: .*nanometer/],
  ["binary data", Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0), /not a text file/],
])("refuses %s", ([, input, message]) => {
  const read = () => parseXyz(input, { name: "bad.xyz" });
  expect(read).toThrow(InputError);
  expect(read).toThrow(/^bad\.xyz/);
  expect(read).toThrow(message);
});

test.for(["@He", "Gh(He)", "ghost-He", "He-Bq", "He:"])("%s is a ghost", (label) => {
  expect(parseXyz(`H 0 0 0\n${label} 0 0 1`).atoms[1]).toMatchObject({ atomicNumber: 2, ghost: true });
});

test("later frames keep the columns and the unit of the first", () => {
  const moved = (comment) => each((row) => row.replace(" ", " 9.5 "), comment);
  expectWater(parseXyz(moved("units=bohr Properties=species:S:1:mass:R:1:pos:R:3") + moved(""), { frame: 2 }), 1);
});

test("reads the files of other programs", async (context) => {
  needOutsideData(context, "xyz");
  // The atoms, the frames, and the last atom's number and z in ångström, as each file shows them.
  const expected = {
    "aziridine.XYZ": [8, 1, 1, 0.636],
    "ch6n-atomic-numbers.xyz": [8, 1, 1, 14.98521],
    "extended-12-atoms.xyz": [12, 1, 1, -0.05028998],
    "formaldehyde-frames-crlf.xyz": [4, 7, 1, -0.20018135],
    "glycine-no-header.xyz": [10, 1, 1, -1.813528],
    "h2-tabs.xyz": [2, 1, 1, 1],
    "lih-extended.xyz": [2, 1, 1, 3.14],
    "methane-indented.xyz": [5, 1, 1, -0.631716],
    "numbered-labels.xyz": [19, 1, 1, -0.823528],
    "uracil-two-frames.xyz": [12, 2, 1, -2.345],
    "water-atomic-numbers-extra-columns.xyz": [3, 2, 1, 2.081806],
    "water-fortran-d.xyz": [3, 1, 1, 0.4424329],
    "water-ipi-bohr.xyz": [3, 1, 8, 6.458 * BOHR],
    "water-ipi-trajectory-bohr.xyz": [3, 3, 1, 0.174386 * BOHR],
    "water-lower-case.xyz": [3, 1, 1, 0.4424329],
    "water-nwchem-bohr-no-count.xyz": [3, 1, 1, -0.9834468192 * BOHR],
    "water-tabs-no-final-newline.xyz": [3, 1, 1, 0.4424329],
  };
  const faulty = "water-extra-atom-line.xyz";
  expect(readdirSync(outsideData("xyz")).sort()).toEqual([...Object.keys(expected), faulty].sort());
  await expect(readXyz(outsideData(`xyz/${faulty}`))).rejects.toThrow(/line 6: .*is 3, but 4/);
  for (const [name, values] of Object.entries(expected)) {
    const { atoms, frames, warnings } = await readXyz(outsideData(`xyz/${name}`));
    expectWithin(
      [atoms.length, frames, atoms.at(-1).atomicNumber, atoms.at(-1).position[2] * BOHR],
      values,
      1e-12,
      name,
    );
    expect(/--units bohr/.test(warnings.join()), name).toBe(name === "lih-extended.xyz");
  }
});
