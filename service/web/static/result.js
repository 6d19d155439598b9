// Shows a result document.

import { badge, button, el, table } from "./dom.js";
import { figure, hundredthsBelow, limitOf, percent, words } from "./format.js";

export function headline({ verdict, belt }) {
  return [
    badge(verdict),
    el("strong", { id: "order-code" }, belt.order_code),
    el("span", { class: "hint" }, `${belt.family}, ${words(belt.availability).toLowerCase()}`),
  ];
}

export function assumptions({ assumptions: all }, goTo) {
  return all?.length > 0 && el("section", { class: "assumed" },
    el("h2", {}, "Assumed, with the field that replaces it"),
    el("dl", {}, all.map(({ field, message }) => el("div", {},
      el("dt", {}, button(field, () => goTo(field), { class: "link", title: "Go to this input" })),
      el("dd", {}, message)))));
}

export function details(result, takeOver) {
  const warnings = result.warnings.filter((text) => !result.assumptions?.some(({ message }) => message === text));
  const binding = result.selection?.binding_limit && result.selection.message;
  return [
    binding && el("p", { class: "alert" }, binding),
    el("h2", {}, "Checks"),
    el("ul", { class: "checks" }, result.checks.map(checkRow)),
    warnings.length > 0 && el("ul", { class: "warnings" }, warnings.map((text) => el("li", {}, text))),
    result.alternatives.length > 0 && [el("h2", {}, "Alternatives"), startNote(result), alternatives(result, takeOver)],
    el("h2", {}, "Figures"),
    facts(keyFigures(result), "figures"),
    table("Load cases", ["Load case", "Force", "Rated at", "Width needed"], result.load_cases.map((each) => [
      each.name, figure(each.force_n, "N"), figure(each.speed_rpm, "rpm"), figure(each.required_width_mm, "mm"),
    ])),
  ];
}

function checkRow(check) {
  const { name, status, demand, limit, unit, utilisation, message, source } = check;
  const filled = el("span");
  filled.style.width = `${Math.min(100, 100 * (utilisation ?? 0))}%`;
  return el("li", { class: status, "data-check": name, title: `Source: ${source}` },
    el("span", { class: "name" }, words(name)),
    badge(status),
    el("span", { class: utilisation === null ? "" : "bar", "aria-hidden": "true" }, filled),
    el("span", { class: "used" }, percent(utilisation)),
    el("span", { class: "hint" }, figure(demand, unit), limit !== null && `, limit ${limitOf(check)}`),
    status !== "pass" && el("p", { class: "remedy" }, message));
}

function facts(pairs, kind) {
  const known = pairs.filter(([, value]) => value !== "–");
  return el("dl", { class: kind }, known.map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value))));
}

function keyFigures({ geometry, tension, capacity, belt, motor, linear, request, service_factor }) {
  const peak = (force) => `${tension.span_forces_are_bounds ? "at most " : ""}${figure(force, "N")}`;
  const start = capacity.startup_factor ?? null;
  return [
    ["Centre distance", figure(geometry.centre_distance_mm, "mm", 6)],
    ["Sliding pulley moved by", figure(geometry.centre_distance_mm ? null : geometry.slide_mm, "mm")],
    ["Belt speed", figure(geometry.belt_speed_m_s, "m/s")],
    ["Teeth in mesh", figure(geometry.teeth_in_mesh_used)],
    ["Pretension", figure(tension.pretension_n, "N")],
    ["Span frequency", figure(tension.span_frequency_hz, "Hz")],
    ["on a free span of", figure(geometry.span_mm, "mm")],
    ["Shaft load at rest", figure(tension.shaft_load_n, "N")],
    ["Peak shaft load", peak(Math.max(...geometry.pulleys.map((pulley) => pulley.peak_shaft_load_n)))],
    ["Largest span force", peak(tension.max_span_force_n)],
    ["Service factor used", figure(service_factor ?? request.service_factor)],
    ["Capacity", figure(capacity.power_kw, "kW")],
    [`Start held${request.pretension_n ? "" : ", if so tensioned"}`,
      start === null ? "–" : `${hundredthsBelow(start)} × running`],
    ["Belt mass", figure(belt.mass_kg, "kg", 3)],
    ["Motor speed", figure(motor?.speed_rpm, "rpm")],
    ["Peak motor torque", figure(motor?.peak_torque_nm, "Nm")],
    ["Peak motor power", figure(motor?.peak_power_kw, "kW")],
    ["Least stiffness", figure(linear?.stiffness_n_per_mm, "N/mm")],
    ["Position error", figure(linear?.position_error_mm, "mm", 3)],
    ["Natural frequency", figure(linear?.natural_frequency_hz, "Hz", 3)],
    ["Tensioning travel", figure(linear?.tensioning_travel_mm, "mm", 3)],
    ["Safety against breaking", figure(tension.safety_against_breaking, "", 3)],
  ];
}

function startNote({ assumptions: all }) {
  const start = all?.find(({ field, value }) => field === "startup_factor" && value > 1);
  return start && el("p", { class: "hint" },
    `These are sized for an assumed start of ${start.value} times the running load. Taking one leaves `,
    "that out: give a startup factor to have the belt checked and tensioned for a start.");
}

function alternatives(result, takeOver) {
  const { pulleys, centre_distance_mm } = result.geometry;
  const shown = {
    ...result,
    centre_distance_mm,
    driver_teeth: pulleys[0].teeth,
    driven_teeth: pulleys.length === 2 ? pulleys[1].teeth : null,
    largest_pulley_mm: Math.max(...pulleys.map((pulley) => pulley.pitch_diameter_mm)),
    shaft_load_n: result.tension.shaft_load_n,
  };
  const card = (drive, action) => el("li", {},
    el("h3", {}, drive.belt.order_code.replace("GEN ", "GEN\u00a0")),
    el("p", { class: "hint" }, `${drive.belt.family}, ${words(drive.belt.availability).toLowerCase()}`),
    facts([
      ["Teeth", [drive.driver_teeth, drive.driven_teeth].filter(Boolean).join(" : ")],
      ["Largest Ø", figure(drive.largest_pulley_mm, "mm", 3)],
      ["Centres", figure(drive.centre_distance_mm, "mm")],
      ["Shaft load", figure(drive.shaft_load_n, "N", 3)],
      ["Mass", figure(drive.belt.mass_kg, "kg", 2)],
      ["Utilisation", percent(drive.governing.utilisation)],
    ], "compact"),
    action);
  return el("ul", { class: "cards" },
    card(shown, el("p", { class: "current" }, "Shown above")),
    result.alternatives.map((other) => card(other,
      button("Take this one", () => takeOver(other.request), { "aria-label": `Take ${other.belt.order_code}, ${other.belt.family}` }))));
}
