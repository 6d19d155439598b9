// What leads the answer: for a check, the drives that do not pass, worst first; for a batch, what was chosen.

import { getJson } from "./api.js";
import { button, el, fill, table } from "./dom.js";
import { labelOf } from "./field-help.js";
import { counted, percent } from "./format.js";
import { openRow } from "./opened-row.js";
import { outcomeBadge } from "./outcomes.js";

const HEADERS = ["Drive", "Verdict", "Utilisation", "Remedy"];
const WITH_A_RESULT = ["fail", "incomplete"];

export async function findingList(job, fileName) {
  const list = el("section", { id: "findings", class: "stacked" });
  const show = (...content) => fill(list, el("h3", {}, "What to do"), content);

  async function load() {
    try {
      const { counts, findings, more } = await getJson(job.links.findings);
      show(
        findings.length ? table("What to do", HEADERS, findings.map((each) => cellsOf(each, job, fileName))) : el("p", {}, "Every drive passes."),
        more > 0 && el("p", {}, `And ${more} more, which are in the list below and in the workbook.`),
      );
      return { pass: job.counts.pass, ...counts };
    } catch (problem) {
      show(el("p", { class: "alert" }, problem.message, " ", button("Try again", load)));
      return job.counts;
    }
  }

  return { counts: await load(), lead: list };
}

// Each row says the same of itself, so this summary is left out if it cannot be had.
export async function chosenSummary(job, checkInstead) {
  const { chosen = {} } = await getJson(job.links.findings).catch(() => ({}));
  const fields = Object.entries(chosen).map(([name, rows]) => `${labelOf(name)} in ${counted(rows, "row")}`);
  return {
    lead: fields.length > 0 && el("p", { id: "chosen-summary" },
      el("strong", {}, `Chosen by beltsizer: ${fields.join(", ")}. `),
      "Such a pass is for a new drive, and says nothing of one that is fitted. ",
      button("Check them as built instead", checkInstead, { class: "link" })),
  };
}

function cellsOf({ index, name, kind, utilisation, remedy }, job, fileName) {
  const error = el("p", { class: "error", role: "alert" });
  const open = ({ target }) => getJson(`${job.links.results}?offset=${index}&limit=1`).then(({ rows }) => {
    fill(error);
    // Another file or task may have taken this list's place meanwhile.
    if (target.checkVisibility()) openRow(rows[0], fileName, target);
  }, (problem) => fill(error, problem.message));
  return [
    WITH_A_RESULT.includes(kind) ? [button(name, open, { class: "link opener" }), error] : el("strong", {}, name),
    outcomeBadge(kind),
    utilisation !== null && percent(utilisation),
    remedy,
  ];
}
