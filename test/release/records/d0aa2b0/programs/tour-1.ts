import { solveTour } from "dikin/applications";

const east = [0, 9, 4, 1, 8, 5, 3];
const north = [0, 1, 7, 6, 8, 2, 3];
const distance = (i: number, j: number) => Math.hypot(east[i] - east[j], north[i] - north[j]);
const { status, objective, tour } = await solveTour({ cities: 7, distance });
console.log(status, tour, objective);
