// Shows a result document.

import { badge, button, el, table, warningList } from "./dom.js";
import { labelOf } from "./field-help.js";
import { beltsThatFit, facts, furtherFigures, mainFigures, reading } from "./figures.js";
import { beltName, figure, percent, words } from "./format.js";

// The service's own sentence names a field that the form sets through its question.
const NO_LOAD = "Only the geometry is checked. For a verdict, choose “Size a drive” and give a load.";

const supplyOf = ({ family, availability }) =>
  [family, availability === "unknown" ? "supply unknown" : words(availability).toLowerCase()].filter(Boolean).join(", ");

export function headline(result) {
  const { verdict, belt, tension, request } = result;
  return [
    badge(verdict),
    el("strong", { id: "order-code" }, beltName(belt)),
    belt && el("span", { class: "hint" }, supplyOf(belt)),
    !tension && el("span", { class: "mark" }, request.geometry_only ? "Geometry alone: strength is not judged" : "Strength is not judged"),
  ];
}

export function chosenText({ chosen }) {
  return chosen?.length > 0 && `Chosen by beltsizer: ${chosen.map(labelOf).join(", ")}`;
}

// What comes before the drawing: what was chosen, what a check asks for, a reading, or the geometry.
export function answer(result, worded) {
  const { tension, geometry } = result;
  const chosen = chosenText(result);
  return [
    chosen && el("p", { id: "chosen", class: "hint" }, `${chosen}.`),
    result.request.task === "check" && whatToDo(result),
    geometry && !tension && [mainFigures(result, worded), beltsThatFit(result)],
    tension?.reading && reading(worded),
  ];
}

function whatToDo({ checks }) {
  const open = ["fail", "unverified"].flatMap((wanted) => checks.filter(({ status }) => status === wanted));
  return open.length > 0 && el("section", { id: "what-to-do" }, el("h2", {}, "What to do"),
    el("ul", {}, [...new Set(open.map(({ message }) => message))].map((message) => el("li", {}, message))));
}

export function assumptions({ assumptions: all }, goTo) {
  return all?.length > 0 && el("section", { class: "assumed" },
    el("h2", {}, "Assumed, with the field that replaces it"),
    el("dl", {}, all.map(({ field, message }) => el("div", {},
      el("dt", {}, button(field, () => goTo(field), { class: "link", title: "Go to this input" })),
      el("dd", {}, message)))));
}

export function details(result, takeOver, worded) {
  const warnings = result.warnings.filter((text) => !result.assumptions?.some(({ message }) => message === text));
  if (!result.geometry) return warningList(warnings);
  const binding = result.selection?.binding_limit && result.selection.message;
  return [
    binding && el("p", { class: "alert" }, binding),
    el("h2", {}, "Checks"),
    el("ul", { class: "checks" }, result.checks.map((check, at) => checkRow(check, worded.limits[at], result))),
    warningList(warnings),
    worded.parts.length > 0 && [el("h2", {}, "To order"),
      el("div", { id: "parts", class: "stacked" }, table("To order", ["Part", "Quantity", "Designation", "Supply"], worded.parts))],
    materials(worded),
    result.alternatives.length > 0 && [el("h2", {}, "Alternatives"), startNote(result), alternatives(result, takeOver)],
    result.tension && mainFigures(result, worded),
    furtherFigures(result, worded),
    result.tension && result.geometry.belts_that_fit?.length > 1 && beltsThatFit(result),
    result.load_cases.length > 0 && el("h2", {}, "Load cases"),
    result.load_cases.length > 0 && table("Load cases", ["Load case", "Force", "Rated at", "Width needed"], result.load_cases.map((each, at) => [
      each.name, figure(each.force_n, "N"), figure(each.speed_rpm, "rpm"), worded.widths[at],
    ])),
  ];
}

function materials({ materials: [header, ...rows], materials_note }) {
  if (!header) return materials_note && el("p", { class: "hint" }, materials_note);
  return el("div", { id: "materials" }, el("h2", {}, "Materials, for the same duty"), table("Materials", ["Material", ...header.slice(1)], rows));
}

function checkRow(check, limit, { tension, request }) {
  const { name, status, demand, unit, utilisation, message, source } = check;
  // Where strength is not judged, nothing may be read as a pass.
  const shown = status === "pass" && !tension ? "met" : status;
  const filled = el("span");
  filled.style.width = `${Math.min(100, 100 * (utilisation ?? 0))}%`;
  return el("li", { class: shown, "data-check": name, title: `Source: ${source}` },
    el("span", { class: "name" }, words(name)),
    badge(shown),
    el("span", { class: utilisation === null ? "" : "bar", "aria-hidden": "true" }, filled),
    el("span", { class: "used" }, percent(utilisation)),
    el("span", { class: "hint" }, figure(demand, unit), check.limit !== null && `, limit ${limit.replaceAll(" ", "\u00a0")}`),
    status !== "pass" && el("p", { class: "remedy" }, name === "strength" && request.geometry_only ? NO_LOAD : message));
}

function startNote({ assumptions: all }) {
  const start = all?.find(({ field, value }) => field === "startup_factor" && value > 1);
  return start && el("p", { class: "hint" },
    `These are sized for an assumed start of ${start.value} times the running load. Taking one `,
    "enters that as the startup factor.");
}

function asAlternative(result) {
  const { pulleys, centre_distance_mm } = result.geometry;
  return {
    ...result,
    centre_distance_mm,
    driver_teeth: pulleys[0].teeth,
    driven_teeth: pulleys.length === 2 ? pulleys[1].teeth : null,
    largest_pulley_mm: Math.max(...pulleys.map((pulley) => pulley.pitch_diameter_mm)),
    shaft_load_n: result.tension?.shaft_load_n,
  };
}

function compared(drive) {
  return [
    ["Teeth", [drive.driver_teeth, drive.driven_teeth].filter(Boolean).join(" : ")],
    ["Largest Ø", figure(drive.largest_pulley_mm, "mm", 3)],
    ["Centres", figure(drive.centre_distance_mm, "mm")],
    ["Shaft load", figure(drive.shaft_load_n, "N", 3)],
    ["Mass", figure(drive.belt.mass_kg, "kg", 2)],
    ["Utilisation", percent(drive.governing.utilisation)],
  ];
}

function alternatives(result, takeOver) {
  const card = (drive, action) => el("li", {},
    el("h3", {}, beltName(drive.belt).replace("GEN ", "GEN\u00a0")),
    el("p", { class: "hint" }, supplyOf(drive.belt)),
    facts(compared(drive), "compact"),
    action);
  return el("ul", { class: "cards" },
    card(asAlternative(result), el("p", { class: "current" }, "Shown above")),
    result.alternatives.map((other) => card(other,
      button("Take this one", () => takeOver(other.request), { "aria-label": `Take ${other.belt.order_code}, ${other.belt.family}` }))));
}
