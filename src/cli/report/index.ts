export { barChart, heatMap, lineChart, matrixPicture } from "./charts";
export type { Markup } from "./markup";
export { figure, type Report, renderReport, type Section, table } from "./page";
