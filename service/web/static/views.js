// Which view is shown. The history holds it, so that Back leads from a drive to its list.

import { events } from "./api.js";
import { $ } from "./dom.js";

const tabs = document.querySelectorAll("[data-view]");

export function startViews() {
  history.replaceState({ view: "design" }, "");
  for (const tab of tabs) tab.onclick = () => showView(tab.dataset.view);
  addEventListener("popstate", showCurrent);
}

export function showView(view) {
  history.replaceState({ ...history.state, view }, "");
  showCurrent();
}

// A step that Back undoes.
export function visit(view, state) {
  history.pushState({ ...state, view }, "");
  showCurrent();
  scrollTo(0, 0);
}

function showCurrent() {
  const shown = history.state?.view ?? "design";
  for (const tab of tabs) {
    tab.setAttribute("aria-pressed", tab.dataset.view === shown);
    $(`#${tab.dataset.view}`).hidden = tab.dataset.view !== shown;
  }
  events.dispatchEvent(new CustomEvent("view", { detail: shown }));
}
