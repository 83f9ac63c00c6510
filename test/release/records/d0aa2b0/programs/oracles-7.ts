import { createCenter } from "dikin";

const center = createCenter({ dimension: 2 });
center.add([{ coefficients: [1, 1], min: 0.2, max: 0.6 }]);
console.log(center.add([{ coefficients: [1, 1], max: 0 }])); // false
console.log(center.x, center.ellipsoid());
