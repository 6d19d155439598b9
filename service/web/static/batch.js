// A spreadsheet of drives, and its recalculation.

import { Problem, call, ended, getJson, save } from "./api.js";
import { listCatalogues } from "./catalogues.js";
import { $, badge, button, el, fill, table, tableRow } from "./dom.js";
import { percent, words } from "./format.js";

let file, batchJob;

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
    $("[data-view=batch]").click();
    sizeFile(event.dataTransfer.files[0]);
  });
  $("#batch-options").onsubmit = (event) => {
    event.preventDefault();
    if (file) sizeFile(file);
  };
  $("#recalculate").onsubmit = (event) => {
    event.preventDefault();
    recalculate(Object.fromEntries(new FormData(event.target)));
  };
}

async function sizeFile(chosen) {
  file = chosen;
  $("#recalculate").hidden = $("#recalculation-job").hidden = true;
  const options = new URLSearchParams([...new FormData($("#batch-options"))].filter(([, value]) => value));
  const job = await run($("#batch-job"), chosen.name, failingRows,
    () => getJson(`/v1/batches?${options}`, { method: "POST", body: chosen }));
  if (job && chosen === file) {
    batchJob = job;
    $("#recalculate").hidden = false;
  }
}

function recalculate({ catalogue, mode, file: upload }) {
  run($("#recalculation-job"), "After recalculation", changes, async () => {
    if (upload.name) {
      catalogue = (await getJson("/v1/catalogues", { method: "POST", body: upload })).id;
      await listCatalogues();
      $("#recalculate [name=catalogue]").value = catalogue;
      $("#recalculate [name=file]").value = "";
    }
    return getJson(batchJob.links.recalculations, { json: { catalogue, mode } });
  });
}

// Shows a job from its start to its end. A later job takes the section over, and this one's
// elements are then off the page.
async function run(section, title, listing, submit) {
  const bar = el("progress", { "aria-label": "Progress" });
  const status = el("div", { class: "counts", role: "status" }, bar, "Sending…");
  const body = el("div");
  fill(section, el("h2", {}, title), status, body).hidden = false;
  try {
    let job = await submit();
    fill(body, button("Cancel", () => call(job.links.self, { method: "DELETE" })));
    job = await ended(job, ({ progress }) => {
      if (!progress) return;
      Object.assign(bar, { max: progress.total, value: progress.done });
      fill(status, bar, `${progress.done} of ${progress.total} drives`);
    });
    if (job.status !== "successful") throw new Problem(job.problem ?? { detail: "Cancelled." });
    const rows = await listing(job);
    fill(status, el("strong", {}, `${job.progress.total} drives`),
      Object.entries(job.counts).map(([verdict, count]) => count > 0 && badge(verdict, `${count} ${verdict}`)));
    fill(body, el("ul", { class: "warnings" }, job.warnings.map((text) => el("li", {}, text))), rows);
    return job;
  } catch (problem) {
    fill(status, badge("problem", "no result"), problem.errors?.length > 1 ? "" : problem.message);
    const faults = problem.errors?.length > 1 ? problem.errors : [];
    fill(body, el("ul", {}, faults.map(({ pointer, detail }) => el("li", {}, `${pointer} ${detail}`))));
    return null;
  }
}

function saver(text, path, name, attributes) {
  return button(text, async ({ target }) => {
    target.disabled = true;
    await save(path, name).catch((problem) => target.after(el("span", { class: "error" }, problem.message)));
    target.disabled = false;
  }, attributes);
}

// A table of one page, which a button extends by the next.
async function paged(path, member, label, headers, cellsOf) {
  let page = await getJson(path);
  if (!page[member].length) return null;
  const rows = table(label, headers, page[member].map(cellsOf));
  const more = button("Show more", async () => {
    more.hidden = true;
    page = await getJson(page.next);
    rows.querySelector("tbody").append(...page[member].map(cellsOf).map(tableRow));
    more.hidden = !page.next;
  }, { hidden: !page.next && "" });
  return [el("h3", {}, label), rows, more];
}

const faultOf = ({ errors }) => errors.map(({ column, detail }) => (column ? `${column}: ${detail}` : detail)).join(" ");
const remediesOf = ({ checks }) => checks.filter(({ status }) => status !== "pass").map(({ message }) => message).join(" ");
const whole = (text) => el("span", { class: "whole" }, text);

async function failingRows(job) {
  const headers = ["Row", "Reference", "Verdict", "Belt", "Utilisation", "What to mend", "Documents"];
  const rows = await paged(`${job.links.results}?verdict=fail,incomplete,problem&limit=50`, "rows",
    "Drives that do not pass", headers, ({ index, row, reference, result, problem }) => [
      row, reference, badge(result?.verdict ?? "problem"), whole(result?.belt.order_code),
      percent(result?.governing.utilisation), result ? remediesOf(result) : faultOf(problem),
      result && saver("Report", `${job.links.self}/report.pdf?index=${index}`, `row-${row}-report.pdf`, { class: "link" }),
    ]);
  return [
    el("p", { class: "buttons" },
      saver("Workbook (XLSX)", `${job.links.results}?format=xlsx`, "drives-sized.xlsx", { class: "primary" }),
      saver("CSV", `${job.links.results}?format=csv`, "drives-sized.csv")),
    rows ?? el("p", {}, "Every drive passes."),
    el("p", { class: "hint" }, "A pass may rest on assumptions. The workbook marks each one that does, and counts them."),
  ];
}

async function changes(job) {
  const state = ({ verdict, order_code, utilisation }) =>
    [badge(verdict), " ", whole(order_code), verdict !== "problem" && [" at ", percent(utilisation)]];
  const rows = await paged(`${job.links.changes}?limit=50`, "changes", "What changed, newly failing first",
    ["Row", "Reference", "Change", "Before", "After", "As built", "Fit instead", "What to mend"],
    ({ row, reference, change, before, after, as_built, replacement, message }) => [
      row, reference, words(change), state(before), state(after), as_built && state(as_built),
      replacement && [whole(replacement.order_code), ` ${replacement.family}`], message,
    ]);
  return [
    el("p", { class: "buttons" },
      saver("Changes (XLSX)", `${job.links.changes}?format=xlsx`, "changes.xlsx", { class: "primary" }),
      saver("All drives (XLSX)", `${job.links.results}?format=xlsx`, "drives-recalculated.xlsx")),
    rows ?? el("p", {}, "Nothing changed."),
  ];
}
