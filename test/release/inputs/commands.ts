// The calls of the command that a release is recorded with, and the files that they name.
import { FILES as APPLICATION_FILES } from "../../applications/files";

const PLANTS = `Maximize
 profit: 9 chairsNorth + 20 desksNorth + 11 chairsSouth + 17 desksSouth
Subject To
 timber: 2 chairsNorth + 6 desksNorth + 2 chairsSouth + 6 desksSouth <= 301
 hoursNorth: 3 chairsNorth + 4 desksNorth <= 160
 hoursSouth: 4 chairsSouth + 3 desksSouth <= 140
`;

const inputs = Array.from({ length: 30 }, (_, k) => Number(Math.sin(k * k + 1).toFixed(3)));

export const FILES: Record<string, string> = {
  ...APPLICATION_FILES,
  "plants.lp": `${PLANTS}End\n`,
  "plants.dec": "NBLOCKS\n2\nBLOCK 1\nhoursNorth\nBLOCK 2\nhoursSouth\n",
  "whole.lp": "Maximize\n 5 a + 4 b\nSubject To\n room: 6 a + 4 b <= 24\n time: a + 2 b <= 6\nGeneral\n a b\nEnd\n",
  "clash.lp": "Minimize\n x\nSubject To\n need: x + y >= 5\n cap: y <= 1\nBounds\n x <= 2\nEnd\n",
  "endless.lp": "Maximize\n x + y\nSubject To\n cap: y <= 1\nEnd\n",
  "wrong.lp": "Minimize\n x\nSubject To\n x >= >= 1\nEnd\n",
  "news.cor": `NAME news
ROWS
 N COST
 L BUDGET
 L STOCK
 L DEMAND
COLUMNS
 ORDER COST 1 BUDGET 1
 ORDER STOCK -1
 SOLD COST -4 STOCK 1
 SOLD DEMAND 1
RHS
 RHS BUDGET 100 DEMAND 50
ENDATA
`,
  "news.tim": "TIME news\nPERIODS\n ORDER BUDGET NOW\n SOLD STOCK LATER\nENDATA\n",
  "news.sto": "STOCH news\nINDEP DISCRETE\n RHS DEMAND 20 LATER 0.5\n RHS DEMAND 60 LATER 0.5\nENDATA\n",
  "wet.sto":
    "STOCH news\nINDEP DISCRETE\n RHS DEMAND 5 LATER 0.3\n RHS DEMAND 15 LATER 0.3\n RHS DEMAND 40 LATER 0.4\nENDATA\n",
  signals: [
    "heard,sent",
    ...inputs.map((input, k) => `${(0.8 * input - 0.3 * (inputs[k - 1] ?? 0)).toFixed(4)},${input}`),
  ].join("\n"),
};

const SOLVING = "--time-limit 600 --tolerance 1e-7 --backend wasm --threads 1 --report out.html --json --quiet";
const INTEGER = `--gap 0 ${SOLVING}`;

/** They run in this order in one folder, so a call may read what an earlier one wrote. Outputs are named "out.…". */
export const CALLS = [
  "solve plants.lp",
  `solve plants.lp --method simplex --solution out.json ${INTEGER}`,
  "verify plants.lp out.json",
  "verify plants.lp out.json --tolerance 1e-7 --json",
  "verify clash.lp out.json",
  "solve plants.lp --method interior --backend js --json",
  "solve plants.lp --decompose plants.dec --solution out.json.gz --json",
  "solve plants.lp --decompose auto --method auto --json",
  "solve plants.lp --time-limit 0 --json",
  "solve whole.lp",
  "solve whole.lp --relax --json",
  "solve clash.lp",
  "solve clash.lp --json",
  "solve endless.lp",
  "solve wrong.lp",
  "convert plants.lp out.mps",
  "convert out.mps out.lp.gz",
  "solve out.lp.gz --json",
  `stochastic news.cor --cuts multiple ${INTEGER}`,
  "stochastic news.cor --time news.tim --stoch wet.sto --cuts single --samples 7 --seed 7 --relax --json",
  `flow network trips --delay bpr ${SOLVING}`,
  "flow network trips --delay linear --json",
  "flow network trips --delay kleinrock --json",
  `tour tour ${INTEGER}`,
  "tour tour --relax --json",
  `crew timetable --crews 2 ${INTEGER}`,
  "crew pairings --relax --json",
  `cutstock bins --instance second ${INTEGER}`,
  "cutstock order --relax --json",
  `ordering ordering ${INTEGER}`,
  "ordering ordering --relax --json",
  `ising ising ${INTEGER}`,
  "ising ising --relax --json",
  `estimate samples --error 0.1 --output strain --inputs load,heat --intercept ${SOLVING}`,
  "estimate samples --error 0.001",
  `filter signals --taps 2 --memory 20 --input sent --desired heard ${SOLVING}`,
  `fir 0:0.1:1 0.25:0.5:0:10 --taps 7 ${SOLVING}`,
];

/** These need a server, so they are only parsed. test/cluster runs such calls. */
export const PARSED_CALLS = [
  "worker --redis redis://127.0.0.1:6379 --quiet",
  "solve plants.lp --decompose auto --redis redis://127.0.0.1:6379",
  "stochastic news.cor --redis redis://127.0.0.1:6379",
];
