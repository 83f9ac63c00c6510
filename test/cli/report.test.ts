import { describe, expect, it } from "vitest";
import { linearAxis, logarithmicAxis } from "../../src/cli/report/axes";
import { barChart, lineChart, matrixPicture } from "../../src/cli/report/charts";
import { figure, renderReport, table } from "../../src/cli/report/page";
import { formatValue } from "../../src/cli/report/typography";

const work = { oracleCalls: 3, newtonSteps: 7, columnsGenerated: 0, pivots: 0, nodes: 0 };
const summary = {
  ...work,
  status: "optimal",
  objective: 5,
  bound: 5,
  gap: 0,
  seconds: 0.2,
  backend: "js",
  method: "interior",
} as const;

describe("reports", () => {
  it("keep a user's text as text, wherever it appears", () => {
    const name = `"><img src=x onerror=alert(1)>`;
    const page = renderReport({
      title: name,
      subtitle: name,
      summary,
      progress: [],
      facts: { [name]: name },
      sections: [
        table(name, [name], [[name]]),
        figure(name, barChart({ labels: [name], values: [1] }), name),
        figure(name, lineChart({ xLabel: name, yLabel: name, series: [1, 2].map((y) => ({ name, x: [0], y: [y] })) })),
      ],
    });
    expect(page).not.toMatch(/<img|<script|https?:/);
    expect(page).toContain("<h1>&#34;&#62;&#60;img src=x onerror=alert(1)&#62;</h1>");
  });

  it("draw nothing at a place that is not a number", () => {
    const open = { ...summary, objective: Infinity, bound: -Infinity, gap: Infinity };
    const empty = { rows: 0, cols: 0, start: [0], index: [], value: [] };
    const sections = [
      figure("bars", barChart({ labels: ["a", "b"], values: [0, Infinity] })),
      figure("lines", lineChart({ xLabel: "x", yLabel: "y", logY: true, series: [{ name: "", x: [1], y: [0] }] })),
      figure("matrix", matrixPicture(empty)),
    ];
    for (const last of [summary, open, { ...open, bound: 0 }]) {
      expect(renderReport({ title: "", summary: last, progress: [open], sections })).not.toMatch(/NaN|Infinity/);
    }
  });

  it("stay small for a long history and a long table, and say what is left out", () => {
    const progress = Array.from({ length: 200_000 }, (_, k) => ({ ...summary, bound: 5 - 1 / (k + 1), seconds: k }));
    const rows = progress.map(({ bound }) => [bound]);
    const page = renderReport({ title: "", summary, progress, sections: [table("", ["bound"], rows)] });
    expect(page.length).toBeLessThan(120_000);
    expect(page).toContain("The first 500 of 200,000 rows.");
  });

  it("put round numbers on axes", () => {
    const axis = linearAxis([-0.07, 0.31], 0, 100);
    expect(axis.ticks.map(({ label }) => label)).toEqual(["−0.1", "0", "0.1", "0.2", "0.3", "0.4"]);
    expect(axis.place(0.15)).toBeCloseTo(50);
    expect(logarithmicAxis([2e-3, 0.5], 0, 90).place(0.01)).toBeCloseTo(30);
    expect([1234567.5, -2.5e-7, 3e15].map((value) => formatValue(value))).toEqual(["1,234,567.5", "−2.5e−7", "3e15"]);
  });
});
