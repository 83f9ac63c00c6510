import { estimateParameters } from "dikin/applications";

// A spring's length under a load, read to the nearest millimetre: length = rest + stretch·load.
const lengths = [50, 53, 55, 58, 61, 63];
const samples = lengths.map((length, load) => ({ inputs: [1, load], output: length }));
const { status, center, intervals } = estimateParameters({ samples, error: 0.5 });
console.log(status, center, intervals);
