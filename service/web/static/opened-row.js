// The way from a row of a batch to the design view, and back.

import { events } from "./api.js";
import { loadDesign } from "./design.js";
import { $, button, el, fill } from "./dom.js";
import { unusedMark } from "./unused.js";
import { visit } from "./views.js";

let cameFrom;

export const requestOf = ({ request, result }) => result?.request ?? request;

// A stored request spells out a service factor of 1, except where rubber is rated. In the form it
// would count as typed, and displace the duty of a rubber belt.
function asTyped(drive) {
  const { service_factor, ...rest } = requestOf(drive);
  const ratesRubber = drive.result?.belt?.material === "rubber" || rest.material === "any";
  return service_factor === 1 && !ratesRubber ? rest : requestOf(drive);
}

export function openRow(drive, fileName, opener) {
  cameFrom = opener;
  visit("design", { opened: { row: drive.row, fileName, unused: drive.unused, extra: drive.extra } });
  loadDesign({ task: "design", ...asTyped(drive) });
  $("#opened-row button").focus();
}

events.addEventListener("view", ({ detail: view }) => {
  const opened = history.state?.opened;
  fill($("#opened-row"), opened && [
    button("← Back to the list", () => history.back()),
    el("span", {}, `Row ${opened.row} of ${opened.fileName}. Changes here do not alter the list.`),
    unusedMark(opened),
  ]).hidden = !opened;
  if (view === "batch" && cameFrom) {
    cameFrom.focus();
    cameFrom = null;
  }
});
