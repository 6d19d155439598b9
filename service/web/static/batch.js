// A spreadsheet of drives: from the file, through its preview, to its job.

import { getJson } from "./api.js";
import { $, onFile } from "./dom.js";
import { previewFile, showPreview, startPreview } from "./preview.js";
import { run } from "./progress.js";
import { offerRecalculation } from "./recalculation.js";
import { rowList } from "./rows.js";
import { showView } from "./views.js";

// Counts previews, so that a job which one has replaced offers nothing when it ends.
let latest = 0;

export function startBatchView() {
  startPreview(size);
  onFile($("#batch-file"), takeSpreadsheet);
  $("#read-again").onclick = () => {
    hideJob();
    showPreview();
  };
}

export function takeSpreadsheet(file) {
  showView("batch");
  hideJob();
  previewFile(file);
}

function hideJob() {
  latest += 1;
  $("#batch-job").hidden = $("#read-again").hidden = true;
  offerRecalculation(null);
}

async function size(fileName, upload) {
  const turn = latest;
  $("#read-again").hidden = false;
  const job = await run($("#batch-job"), fileName, (ended) => rowList(ended, fileName), () => getJson("/v1/batches", upload));
  if (turn === latest) offerRecalculation(job);
}
