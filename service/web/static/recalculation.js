// Recalculating a batch with another catalogue, and what that changed.

import { getJson } from "./api.js";
import { uploadCatalogue } from "./catalogues.js";
import { $, badge, button, el, table, tableRow, whole } from "./dom.js";
import { workbookSaver } from "./downloads.js";
import { percent, words } from "./format.js";
import { run } from "./progress.js";
import { unusedMark } from "./unused.js";

// Without a job, the offer is taken away.
export function offerRecalculation(job, isCheck) {
  // A check leaves nothing to choose afresh.
  const mode = $("#recalculate [name=mode]");
  mode.parentElement.hidden = Boolean(isCheck);
  if (isCheck) mode.value = "verify";
  $("#recalculation-job").hidden = true;
  $("#recalculate").hidden = !job;
  $("#recalculate").onsubmit = (event) => {
    event.preventDefault();
    recalculate(job, Object.fromEntries(new FormData(event.target)));
  };
}

function recalculate(job, { catalogue, mode, file }) {
  run($("#recalculation-job"), "After recalculation", async (ended) => ({ rows: await changes(ended) }), async () => {
    if (file.name) {
      catalogue = (await uploadCatalogue(file)).id;
      $("#recalculate [name=catalogue]").value = catalogue;
      $("#recalculate [name=file]").value = "";
    }
    return getJson(job.links.recalculations, { json: { catalogue, mode } });
  });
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

async function changes(job) {
  const state = ({ verdict, order_code, utilisation }) =>
    [badge(verdict), " ", whole(order_code), Number.isFinite(utilisation) && [" at ", percent(utilisation)]];
  const rows = await paged(`${job.links.changes}?limit=50`, "changes", "What changed, newly failing first",
    ["Row", "Reference", "Change", "Before", "After", "As built", "Fit instead", "What to mend"],
    ({ row, reference, change, before, after, as_built, replacement, message, ...rest }) => [
      row, reference, words(change), state(before), state(after), as_built && state(as_built),
      replacement && [whole(replacement.order_code), ` ${replacement.family}`], [message, unusedMark(rest)],
    ]);
  return [
    el("p", { class: "buttons" },
      workbookSaver("Changes (XLSX)", job, "changes", "changes.xlsx", { class: "primary" }),
      workbookSaver("All drives (XLSX)", job, "results", "drives-recalculated.xlsx")),
    rows ?? el("p", {}, "Nothing changed."),
  ];
}
