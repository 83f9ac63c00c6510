import { gzipSync } from "node:zlib";
import { FileError } from "dikin";
import * as applications from "dikin/applications";
import { describe, expect, it } from "vitest";
import { range } from "../../src/applications/common/structures/lists";
import { needsData, readData } from "../support/data";
import { FILES } from "./files";

const { readCrew, readCuttingStock, readFlow, readOrdering, readSamples, readSignals, readTour } = applications;

const readNetwork = (network: string | Uint8Array) => readFlow({ network, trips: FILES.trips });
const readTrips = (trips: string | Uint8Array) => readFlow({ network: FILES.network, trips }).demands;

function distances(content: string | Uint8Array) {
  const { cities, distance } = readTour(content);
  return range(cities).flatMap((j) => range(j).map((i) => distance(i, j)));
}

const READERS = Object.entries({
  ordering: readOrdering,
  ising: applications.readIsing,
  tour: distances,
  pairings: readCrew,
  timetable: readCrew,
  bins: readCuttingStock,
  order: readCuttingStock,
  network: readNetwork,
  trips: readTrips,
  samples: (content: string | Uint8Array) => readSamples(content).samples,
}).map(([name, read]) => ({ name, read, text: FILES[name as keyof typeof FILES] }));

describe.for(READERS)("the reader of $name", ({ name, read, text }) => {
  it("takes the file as people save it", () => {
    const saved = [
      `\ufeff${text.replaceAll("\n", "\r\n")}`,
      Buffer.from(`\ufeff${text}`, "utf16le"),
      `# a comment\n\n${text.replaceAll(" ", "\t").replaceAll("\n", " \n\n")}`,
      text.trimEnd(),
      gzipSync(text),
    ];
    for (const content of saved) expect(read(content)).toEqual(read(text));
  });

  it("refuses the file when it is cut short", () => {
    // These two formats have no count, so a file that ends with a whole line is a whole file.
    const mayEnd =
      name === "timetable" || name === "samples" ? (cut: string) => text[cut.length] === "\n" : () => false;
    const cuts = [...text.matchAll(/[\s,]+(?=\S)/g)].map(({ index }) => text.slice(0, index));
    for (const cut of ["", ...cuts.filter((cut) => !mayEnd(cut))]) expect(() => read(cut), cut).toThrow(FileError);
  });
});

describe("readOrdering", () => {
  it("takes a matrix with or without a title and its size", () => {
    const { weights } = readOrdering(FILES.ordering);
    expect(weights[1]).toEqual([2, 0, 7]);
    for (const text of [FILES.ordering.slice(2), `Table of 1975\n${FILES.ordering}`, "3\n0 5 1 2\n0 7 4 3\n0"]) {
      expect(readOrdering(text)).toEqual({ weights });
    }
    expect(() => readOrdering("0,5,1\n2,0,7\n4,3,0")).toThrow("line 1: the numbers must be parted by spaces");
    expect(() => readOrdering("0 5 1\n2 0 7\n")).toThrow("the file ends where row 3, column 1");
    expect(() => readOrdering(`${FILES.ordering}8`)).toThrow("line 5: the file should end after a 3 × 3 matrix");
  });
});

describe("readTour", () => {
  const file = (cities: number, body: string) => `DIMENSION : ${cities}\nEDGE_WEIGHT_TYPE : ${body}\nEOF`;

  it.for(
    Object.entries({
      FULL_MATRIX: "0 1 2 4 1 0 3 5 2 3 0 6 4 5 6 0",
      UPPER_ROW: "1 2 4 3 5 6",
      LOWER_COL: "1 2 4 3 5 6",
      LOWER_ROW: "1 2 3 4 5 6",
      UPPER_COL: "1 2 3 4 5 6",
      UPPER_DIAG_ROW: "0 1 2 4 0 3 5 0 6 0",
      LOWER_DIAG_COL: "0 1 2 4 0 3 5 0 6 0",
      LOWER_DIAG_ROW: "0 1 0 2 3 0 4 5 6 0",
      UPPER_DIAG_COL: "0 1 0 2 3 0 4 5 6 0",
    }),
  )("reads a matrix as %s", ([format, numbers]) => {
    const text = file(4, `EXPLICIT\nEDGE_WEIGHT_FORMAT: ${format}\nEDGE_WEIGHT_SECTION\n${numbers}`);
    expect(distances(text)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it.for([
    ["EUC_2D", "3 4.2", 5],
    ["CEIL_2D", "3 4.2", 6],
    ["MAN_2D", "3 4.2", 7],
    ["MAX_2D", "3 4.2", 4],
    ["ATT", "30 40", 16],
    ["GEO", "0 1.30", 167],
    ["EUC_3D", "2 3 6", 7],
  ] as const)("rounds %s as TSPLIB does", ([type, point, expected]) => {
    expect(distances(file(2, `${type}\nNODE_COORD_SECTION\n1 ${point.replace(/\S+/g, "0")}\n2 ${point}`))).toEqual([
      expected,
    ]);
  });

  it("reads fixed edges", () => {
    expect(readTour(`${FILES.tour}FIXED_EDGES_SECTION\n1 3\n5 2\n-1\nEOF`).fixedEdges).toEqual([
      [0, 2],
      [4, 1],
    ]);
  });

  it("refuses what would be another problem", () => {
    expect(() => readTour(FILES.tour.replace("TSP", "ATSP"))).toThrow("line 2: TYPE");
    expect(() => readTour(`${FILES.tour}6 1 1`)).toThrow("line 11: there is more data");
    expect(() => readTour(`${FILES.tour}FIXED_EDGES_SECTION\n1 2\n`)).toThrow("a city of a fixed edge, or -1,");
    expect(() => readTour(file(2, "EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2 0"))).toThrow(
      "symmetric",
    );
  });
});

describe("readCrew", () => {
  it("notices a timetable that has lost its last connections, unless it says that it is whole", (context) => {
    needsData(context);
    const lines = readData("apps/crew/csp100.txt").toString().split("\n");
    for (const kept of [101, 400, 740]) expect(() => readCrew(lines.slice(0, kept).join("\n"))).toThrow("cut short");
    expect(readCrew(`${lines.slice(0, 400).join("\n")}\nEOF`)).toHaveProperty("connections.length", 299);
  });
});

describe("the TNTP readers", () => {
  it("count nodes from 0, and charge for length only when told to", () => {
    expect(readNetwork(FILES.network).links[1]).toEqual({
      from: 0,
      to: 3,
      capacity: 1,
      time: 50,
      b: 0.02,
      power: 1,
      toll: 0,
    });
    expect(readNetwork(`<DISTANCE FACTOR> 0.04\n${FILES.network}`).links[1].toll).toBe(4);
    expect(readTrips(FILES.trips)).toEqual([{ from: 0, to: 1, amount: 6 }]);
  });

  it("take factors from the caller before those of the file", () => {
    const network = `<DISTANCE FACTOR> 0.04\n${FILES.network.replace("0.02 1 0 0", "0.02 1 0 30")}`;
    expect(readFlow({ network, trips: FILES.trips }, { distanceFactor: 0.01, tollFactor: 2 }).links[1].toll).toBe(61);
  });

  it("take node numbers with gaps, but no more nodes than are announced", () => {
    const renumbered = FILES.network.replace(/^(\d) (\d)/gm, (_, from, to) => `${from ** 16} ${to ** 16}`);
    const trips = FILES.trips.replace("2 : 6", "65536 : 6");
    const { nodeNumbers, ...problem } = readFlow({ network: renumbered, trips });
    expect([nodeNumbers, problem]).toEqual([[1, 2, 3, 4].map((node) => node ** 16), readNetwork(FILES.network)]);
    expect(() => readNetwork(renumbered)).toThrow("line 6: zone 2 has trips, but no link");
    expect(() => readNetwork(FILES.network.replace("3 4 1", "3 44 1"))).toThrow("the links join 5 nodes");
  });

  it("notice files that are swapped, or that do not belong together", () => {
    expect(() => readFlow({ network: FILES.trips, trips: FILES.network })).toThrow("this is a table of trips");
    expect(() => readTrips(FILES.trips.replace("ZONES> 2", "ZONES> 9"))).toThrow("only 4 nodes (in the trips file)");
  });
});

describe("CSV", () => {
  const { samples } = readSamples(FILES.samples);

  it.for([
    "Bench test, 3 May\n\nload;heat;strain\n1;0,5;2,45\n2;1,25;5,3\n-3;2;-4,05\n;;\n",
    'sep=,\n"load","heat, K","strain"\n"1","0,5","2,45"\n2,"1,25","5,3"\n−3,2,"-4,05"\n',
    "Run 2\nload heat strain\n1  0.5 2.45\n2 1.25 5.3\n-3 2 -4.05\n",
    "1\t0,5\t2,45\t\n2\t1,25\t5,3\t\n-3\t2\t-4,05\t\n",
    "day,a,b,c,remark,spare\nMon,1,0.5,2.45,fine,\nTue,2,1.25,5.3,,\nWed,-3,2,-4.05,,\n",
    ",a,b,c\n0,1,0.5,2.45\n1,2,1.25,5.3\n2,-3,2,-4.05\n",
    "y,a,b\n2.45,1,0.5\n5.3,2,1.25\n-4.05,-3,2\n",
    "output,a,b\nfurlongs,widgets,\n2.45,1,0.5\n5.3,2,1.25\n-4.05,-3,2\n",
    "Rig,North,hall\ny,a,b\n[mm],kg,-\n2.45,1,0.5\n5.3,2,1.25\n-4.05,-3,2\n",
    "day,a,b,c\nMon,1,0.5,2.45\nTue,2,1.25,5.3\nWeek 1 total,3,1.75,7.75\nMon,-3,2,-4.05\nTOTAL:,0,3.75,3.7\nMean,0,1.25,1.23\n",
    "a,b,c\n1,0.5,2.45\n2,1.25,5.3\n-3,2,-4.05\nTotal,3.75,3.7\n",
    "level,a,b,c\nmin,1,0.5,2.45\nmid,2,1.25,5.3\nmax,-3,2,-4.05\n",
  ])("is read from %j", (text) => {
    expect(readSamples(text).samples).toEqual(samples);
  });

  it.for([
    ["a;b\n1.234;2\n5.678;3\n", 'line 2: "a" is "1.234", which may mean 1.234 or 1234'],
    ["a;b\n0,5;2\n0.25;3\n", 'line 3: "a" must be a number written like those above it'],
    ["a,b\n0,5,2,5\n1,5,3,5\n", "line 2: this row does not have as many cells as the header"],
    ["a,b\n1,2\n3,\n", 'line 3: "b" is missing'],
    ["a,b\n,2\n3,4\n5,6\n", 'line 2: "a" is missing'],
    ["a,b\n1,2\n#DIV/0!,4\n", 'line 3: "a" must be a number, but is "#DIV/0!"'],
    ["a,b,y\n1,2,\n3,4,\n", 'there is no column "y" of numbers'],
    ["a,b\n1,n/a\n3,4\n", 'line 2: "b" must be a number, but is "n/a"'],
    ["day,a,b\nMon,n/a,2\nTue,3,4\n", 'line 2: "a" must be a number, but is "n/a"'],
    ["day,a,b\nMon,oops,2\nTue,3,4\n", 'line 2: "a" must be a number, but is "oops"'],
    ["a,b\nNA,NA\n3,4\n", 'line 2: "a" must be a number, but is "NA"'],
    ["day,a,b\nMo,1,2\nDi,2,5\nMi,4,1\nDo,3,3\nalle,10,11\n", "line 6: this row is the sum of those above it"],
  ])("is refused, with the cause, as %j", ([text, message]) => {
    expect(() => readSamples(text)).toThrow(message);
  });

  it("names the columns by the header, not by the units under it", () => {
    expect(readSamples("load,stretch\nkN,µm/m\n1,2\n3,4\n")).toMatchObject({
      inputs: ["load"],
      output: "stretch",
      skipped: [2],
    });
    expect(readSignals("desired,input\nV,V\n1,2\n")).toEqual({
      input: Float64Array.of(2),
      desired: Float64Array.of(1),
    });
  });

  it("reads only the columns that are wanted", () => {
    const text = "time,Desired,input\n12:00,1,2\n12:01,3,4\n";
    expect(readSignals(text)).toEqual({ input: Float64Array.of(2, 4), desired: Float64Array.of(1, 3) });
    expect(readSamples(text, { output: "desired", inputs: ["3"] }).samples[1]).toEqual({ inputs: [4], output: 3 });
    expect(() => readSignals(text, { input: "x" })).toThrow('there is no column "x"');
  });
});
