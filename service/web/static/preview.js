// How a file would be read. The user corrects that until no fault remains, and then starts.

import { events, getJson } from "./api.js";
import { columnCounts, columnTable } from "./columns.js";
import { $, badge, button, fill, onFile, warningList } from "./dom.js";
import { faultList, faultsOf } from "./faults.js";
import { readMapping, saveMapping } from "./mapping.js";

const READING_OPTIONS = ["sheet", "decimal", "encoding"];
const TYPING_PAUSE_MS = 400;

// `mapping` is null until the user corrects a column or loads one.
let file, mapping, shown, timer;
// Counts changes, so that a late answer to an earlier one is dropped.
let latest = 0;

export function startPreview(onStart) {
  for (const option of $("#batch-options").elements) option.oninput = () => changed(TYPING_PAUSE_MS);
  $("#batch-options").onsubmit = (event) => event.preventDefault();
  $("#start").onclick = () => {
    $("#preview").hidden = true;
    onStart(file.name, upload());
  };
  $("#save-mapping").onclick = () => saveMapping(shown.mapping);
  $("#load-mapping").onclick = () => $("#mapping-file").click();
  onFile($("#mapping-file"), (saved) => readMapping(saved).then(useMapping, (error) => fill($("#mapping-error"), error.message)));
  $("#forget-mapping").onclick = () => useMapping(null);
  events.addEventListener("key", () => file && changed());
}

export function previewFile(chosen) {
  file = chosen;
  for (const name of READING_OPTIONS) $(`#batch-options [name=${name}]`).value = "";
  $("#reading-options").open = false;
  for (const part of ["#columns", "#preview-notes"]) fill($(part));
  fill($("#preview h2"), `Check how ${file.name} will be read`);
  useMapping(null);
  showPreview();
}

export function showPreview() {
  $("#preview").hidden = false;
  $("#preview h2").focus();
}

function useMapping(next) {
  mapping = next;
  $("#forget-mapping").hidden = !mapping;
  fill($("#mapping-error"));
  changed();
}

// The preview and the batch get the same body, so what was shown is what is read.
function upload() {
  const body = new FormData();
  for (const [name, value] of new FormData($("#batch-options"))) if (value) body.set(name, value);
  if (mapping) body.set("columns", JSON.stringify(mapping));
  body.set("file", file, "drives");
  return { method: "POST", body };
}

function changed(pauseMs = 0) {
  $("#start").disabled = $("#save-mapping").disabled = true;
  fill($("#preview .counts"), "Reading…");
  clearTimeout(timer);
  timer = setTimeout(update, pauseMs, ++latest);
}

async function update(turn) {
  let preview, retry;
  try {
    preview = await getJson("/v1/batches/preview", upload());
  } catch (problem) {
    preview = { columns: [], fields: [], warnings: [], faults: faultsOf(problem) };
    retry = problem.isPassing && button("Try again", () => changed());
  }
  if (turn === latest) show(preview, retry);
}

function show(preview, retry) {
  shown = preview;
  const { columns, faults, warnings } = preview;
  const unclear = columns.filter(({ use }) => use === "unclear").map(({ header }) => header);
  const isReady = !faults.length && !unclear.length;
  fill($("#preview .counts"), isReady ? badge("pass", "ready") : badge("problem", "not ready"),
    columns.length > 0 ? columnCounts(columns) : isReady && "This file names its own fields, and has no columns.", retry);
  // An unclear column gives its reason in its own line.
  const others = faults.filter(({ column }) => !unclear.includes(column));
  const questions = unclear.length ? [{ detail: `Choose below how to read: ${unclear.join(", ")}` }] : [];
  fill($("#preview-notes"), faultList([...questions, ...others]), warningList(warnings));
  showColumns(preview);
  offerOptions(preview);
  $("#start").disabled = !isReady;
  $("#save-mapping").disabled = !columns.length;
}

function showColumns(preview) {
  const selects = () => [...$("#columns").querySelectorAll("select")];
  const focused = selects().indexOf(document.activeElement);
  const correct = (header, field) => useMapping({ ...(mapping ?? preview.mapping), [header]: field });
  fill($("#columns"), preview.columns.length > 0 && columnTable(preview, correct));
  selects()[focused]?.focus({ preventScroll: true });
}

function offerOptions({ faults, guessed_encoding }) {
  for (const name of READING_OPTIONS) {
    const isAsked = faults.some(({ pointer }) => pointer === `/${name}`);
    $(`#batch-options [name=${name}]`).ariaInvalid = isAsked ? "true" : null;
    if (isAsked || guessed_encoding) $("#reading-options").open = true;
  }
}
