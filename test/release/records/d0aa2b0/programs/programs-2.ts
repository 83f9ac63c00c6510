import loadHighs from "dikin/highs";

const highs = await loadHighs();
const text = "Maximize\n profit: 3 bun + 2 roll\nSubject To\n oven: 2 bun + roll <= 12.5\nBounds\n roll <= 4\n";
console.log(highs.solve(`${text}End`, { time_limit: 60 }));
console.log(highs.solve(`${text}General\n bun roll\nEnd`));
console.log(highs.solve(`${text} bun >= 7\nEnd`).Status);
