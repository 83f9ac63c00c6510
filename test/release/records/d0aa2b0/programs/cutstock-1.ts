import { solveCuttingStock } from "dikin/applications";

const { status, objective, patterns } = await solveCuttingStock({
  capacity: 240,
  items: [
    { size: 110, count: 14 },
    { size: 72.5, count: 25 },
    { size: 45, count: 31 },
  ],
});
console.log(status, objective);
for (const { rolls, sizes, waste } of patterns) console.log(`${rolls} × ${sizes.join(" + ")}, leaving ${waste}`);
