import * as applications from "dikin/applications";

console.log(applications.readOrdering("2\n0 5\n2 0\n"), applications.readIsing("2 1\n1 2 3\n"));
console.log(applications.readCrew("2 2\n5 2 1 2\n4 1 2\n"), applications.readCuttingStock("2\n100\n45 4\n30 3\n"));
console.log(applications.readSamples("load,strain\n1,2.45\n2,5.3\n"), applications.readSignals("1,2\n3,4\n"));
