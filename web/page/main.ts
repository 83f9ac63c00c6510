// The page's frame: which view is shown, and files that are dropped on any of them.
import { CutsView } from "./cuts";
import { byId, setTexts } from "./dom";
import { RaceView } from "./race";
import { SolveView } from "./solve/view";

const VIEWS = ["solve", "cuts", "race"];

const solveView = new SolveView();
new RaceView();
const cutsView = new CutsView();

function showView(): void {
  const current = VIEWS.find((view) => location.hash === `#${view}`) ?? VIEWS[0];
  for (const view of VIEWS) byId(`${view}-view`).hidden = view !== current;
  for (const link of document.links) link.ariaCurrent = link.hash === `#${current}` ? "page" : null;
  if (current === "cuts") cutsView.enter();
}

addEventListener("hashchange", showView);
showView();

addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  byId("drop").hidden = false;
});
addEventListener("dragleave", ({ relatedTarget }) => {
  if (relatedTarget === null) byId("drop").hidden = true;
});
addEventListener("drop", (event) => {
  byId("drop").hidden = true;
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  location.hash = "solve";
  solveView.models.openFile(file);
});

setTexts({
  host: crossOriginIsolated
    ? "This page is cross-origin isolated, so large models can use every core."
    : "This page is not cross-origin isolated, so it solves on one thread.",
});
