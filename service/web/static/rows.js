// All rows of a batch, a page at a time. A row opens as one drive.

import { call } from "./api.js";
import { button, el, fill, table, whole } from "./dom.js";
import { saver, workbookSaver } from "./downloads.js";
import { beltName, percent } from "./format.js";
import { openRow, requestOf } from "./opened-row.js";
import { outcomeBadge, outcomeOf } from "./outcomes.js";
import { chosenText } from "./result.js";
import { unusedMark } from "./unused.js";

const PAGE_ROWS = 50;
const HEADERS = ["Row", "Reference", "Verdict", "Belt", "Utilisation", "What to mend", "Notes", "Documents"];

export async function rowList(job, fileName, isCheck) {
  const saved = isCheck ? "drives-checked" : "drives-sized";
  const filter = el("select", { onchange: () => turnTo(0) },
    el("option", { value: "" }, "all drives"),
    el("option", { value: "fail,incomplete,problem" }, "those that do not pass"),
    Object.entries(job.counts).map(([verdict, count]) => count > 0 && el("option", { value: verdict }, `${verdict} (${count})`)));
  const previous = button("Previous", () => turnTo(offset - PAGE_ROWS));
  const next = button("Next", () => turnTo(offset + PAGE_ROWS));
  const range = el("span", { class: "range", role: "status" });
  const page = el("div", { class: "rows stacked" });
  let offset = 0, latest = 0;

  async function turnTo(wanted) {
    const turn = ++latest;
    const query = new URLSearchParams({ offset: wanted, limit: PAGE_ROWS, ...(filter.value && { verdict: filter.value }) });
    try {
      const response = await call(`${job.links.results}?${query}`);
      const { rows } = await response.json();
      if (turn !== latest) return;
      const total = Number(response.headers.get("X-Total-Count"));
      offset = wanted;
      previous.disabled = offset === 0;
      next.disabled = offset + rows.length >= total;
      previous.hidden = next.hidden = total <= PAGE_ROWS;
      fill(range, total ? `${offset + 1} to ${offset + rows.length} of ${total}` : "There are none.");
      fill(page, total > 0 && rowTable(rows, job, fileName));
    } catch (problem) {
      if (turn !== latest) return;
      fill(range);
      fill(page, el("p", { class: "alert" }, problem.message, " ", button("Try again", () => turnTo(wanted))));
    }
  }

  await turnTo(0);
  return [
    el("p", { class: "buttons" },
      workbookSaver("Workbook (XLSX)", job, "results", `${saved}.xlsx`, { class: "primary" }),
      saver("CSV", `${job.links.results}?format=csv`, `${saved}.csv`)),
    isCheck && el("h3", {}, "All rows"),
    el("div", { class: "buttons pager" }, el("label", {}, "Show ", filter), range, previous, next,
      el("span", { class: "hint" }, "Click a row to open its drive.")),
    page,
  ];
}

function rowTable(rows, job, fileName) {
  const frame = table("Drives", HEADERS, rows.map((row) => cellsOf(row, job)));
  frame.querySelectorAll("tbody tr").forEach((line, at) => {
    const opener = line.querySelector(".opener");
    if (!opener) return;
    line.classList.add("opens");
    line.onclick = ({ target }) => {
      const isOtherUse = target.closest("button") || !getSelection().isCollapsed;
      if (target === opener || !isOtherUse) openRow(rows[at], fileName, opener);
    };
  });
  return frame;
}

const faultOf = (problem) =>
  (problem.errors?.length ? problem.errors : [problem]).map(({ column, detail }) => (column ? `${column}: ${detail}` : detail)).join(" ");
const remediesOf = ({ checks }) => checks.filter(({ status }) => status !== "pass").map(({ message }) => message).join(" ");

function cellsOf(drive, job) {
  const { index, row, reference, result, problem } = drive;
  return [
    requestOf(drive) ? el("button", { type: "button", class: "link opener", "aria-label": `Open row ${row}` }, row) : row,
    reference,
    outcomeBadge(outcomeOf(drive)),
    result?.belt && whole(beltName(result.belt)),
    result && percent(result.governing.utilisation),
    result ? remediesOf(result) : faultOf(problem),
    notesOf(drive),
    result?.geometry && saver("Report", `${job.links.self}/report.pdf?index=${index}`, `row-${row}-report.pdf`, { class: "link" }),
  ];
}

function notesOf(drive) {
  const assumed = drive.result?.assumptions ?? [];
  const chosen = drive.result && chosenText(drive.result);
  return [
    chosen && el("span", { class: "mark chosen" }, chosen),
    unusedMark(drive),
    assumed.length > 0 && el("span", { class: "mark", title: assumed.map(({ message }) => message).join("\n") },
      `Assumed: ${[...new Set(assumed.map(({ field }) => field))].join(", ")}`),
  ];
}
