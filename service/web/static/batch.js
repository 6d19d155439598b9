// A spreadsheet of drives: from the file to its job.

import { getJson } from "./api.js";
import { $ } from "./dom.js";
import { run } from "./progress.js";
import { offerRecalculation } from "./recalculation.js";
import { rowList } from "./rows.js";
import { showView } from "./views.js";

let file;

export function startBatchView() {
  const drop = $("#drop");
  $("#batch-file").onchange = ({ target }) => {
    if (target.files.length) sizeFile(target.files[0]);
    target.value = "";
  };
  // Anywhere on the page: a near miss would otherwise make the browser open the file.
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    drop.classList.add("over");
  });
  addEventListener("dragleave", () => drop.classList.remove("over"));
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    drop.classList.remove("over");
    showView("batch");
    sizeFile(event.dataTransfer.files[0]);
  });
  $("#batch-options").onsubmit = (event) => {
    event.preventDefault();
    if (file) sizeFile(file);
  };
}

async function sizeFile(chosen) {
  file = chosen;
  offerRecalculation(null);
  const options = new URLSearchParams([...new FormData($("#batch-options"))].filter(([, value]) => value));
  const job = await run($("#batch-job"), chosen.name, (ended) => rowList(ended, chosen.name),
    () => getJson(`/v1/batches?${options}`, { method: "POST", body: chosen }));
  if (chosen === file) offerRecalculation(job);
}
