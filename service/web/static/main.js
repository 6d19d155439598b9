// Wires the page: the two views and the API key.

import { events, getJson, useKey } from "./api.js";
import { startBatchView } from "./batch.js";
import { listCatalogues } from "./catalogues.js";
import { startDesignView } from "./design.js";
import { $ } from "./dom.js";

const views = document.querySelectorAll("[data-view]");
const refreshCatalogues = () => listCatalogues().catch(() => {});

for (const chosen of views) {
  chosen.onclick = () => {
    for (const each of views) {
      each.setAttribute("aria-pressed", each === chosen);
      $(`#${each.dataset.view}`).hidden = each !== chosen;
    }
    refreshCatalogues();
  };
}

function showKeyForm(shown) {
  const wasHidden = $("#key-form").hidden;
  $("#key-form").hidden = !shown;
  $("#show-key").setAttribute("aria-expanded", shown);
  if (shown && wasHidden) $("#key").focus();
}

$("#show-key").onclick = () => showKeyForm($("#key-form").hidden);
$("#key-form").onsubmit = (event) => {
  event.preventDefault();
  useKey($("#key").value);
  showKeyForm(false);
  $("#show-key").focus();
};
events.addEventListener("unauthorized", () => showKeyForm(true));
events.addEventListener("key", refreshCatalogues);

startBatchView();
startDesignView(await getJson("/openapi.json"));
