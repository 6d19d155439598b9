// The figures of a result. What it lacks is left out.
// `worded` holds the rows that the service words for the terminal and the report too.

import { el, table } from "./dom.js";
import { figure, words } from "./format.js";

const TENSION_TITLES = {
  slack: "The belt is too slack", within: "The belt is tensioned within its range",
  tight: "The belt is too tight", impossible: "No tension suits this belt and load",
};

export function facts(pairs, kind) {
  const known = pairs.filter(([, value]) => value !== "–");
  return el("dl", { class: kind }, known.map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value))));
}

export function mainFigures(result, worded) {
  return titled("Figures", [...pathFigures(result.geometry, result.belt), ...worded.strength]);
}

export function furtherFigures({ geometry, motor, linear, request }, worded) {
  return [
    motor && titled("At the motor's shaft", worded.motor),
    linear && titled("Axis", [...worded.axis, ...axisFigures(linear, request)]),
    pulleys(geometry),
  ];
}

const titled = (title, pairs) => [el("h2", {}, title), facts(pairs, "figures")];

export const reading = (worded) => el("section", { id: "reading" }, titled(TENSION_TITLES[worded.tension_state], worded.reading));

export function beltsThatFit({ geometry, belt }) {
  const fitting = geometry.belts_that_fit ?? [];
  const all = fitting.length ? fitting : [geometry.shorter_belt, geometry.longer_belt].filter(Boolean);
  const title = fitting.length ? "Listed belts that fit" : "The next shorter and longer belts";
  return all.length > 0 && el("section", { id: "belts-that-fit" }, el("h2", {}, title),
    knownColumns(title, ["Length", "Teeth", "Centre distance", "Supply"], all.map((each) => [
      figure(each.length_mm, "mm", 6), each.teeth, figure(each.centre_distance_mm, "mm", 6),
      `${words(each.availability)}${each.teeth === belt.teeth ? " (shown)" : ""}`,
    ])));
}

function knownColumns(label, headers, rows) {
  const known = (cells) => cells.filter((_, at) => rows.some((row) => row[at] !== "–"));
  return table(label, known(headers), rows.map(known));
}

function pulleys(geometry) {
  const headers = ["Pulley", "Teeth", "Pitch Ø", "Outside Ø", "Ø over belt", "Wrap", "Speed"];
  return el("div", { id: "pulley-figures", class: "stacked" }, el("h2", {}, "Pulleys"),
    knownColumns("Pulley figures", headers, geometry.pulleys.map((each) => [
      each.name, figure(each.teeth),
      ...[each.pitch_diameter_mm, each.outside_diameter_mm, each.diameter_over_belt_mm].map((mm) => figure(mm, "mm", 5)),
      `${figure(each.wrap_deg)}°`, figure(each.speed_rpm, "rpm"),
    ])));
}

function pathFigures(geometry, belt) {
  return [
    [geometry.clamps_mm ? "Over the clamps" : "Centre distance", figure(geometry.centre_distance_mm, "mm", 6)],
    ["Sliding pulley moved by", figure(geometry.centre_distance_mm ? null : geometry.slide_mm, "mm")],
    ["Belt length", figure(belt.length_mm, "mm", 6)],
    ["Path as asked for", figure(geometry.exact_length_mm, "mm", 6)],
    ["Ratio", figure(geometry.ratio)],
    ["Belt speed", figure(geometry.belt_speed_m_s, "m/s")],
    ["Teeth in mesh", figure(geometry.teeth_in_mesh_used)],
    ["Belt mass", figure(belt.mass_kg, "kg", 3)],
  ];
}

function axisFigures(linear, request) {
  return [
    ["Stroke", figure(request.stroke_mm, "mm", 6)],
    ["Least teeth in a clamp", figure(linear.min_clamp_teeth)],
    ["Least stiffness", figure(linear.stiffness_n_per_mm, "N/mm")],
    ["Position error", figure(linear.position_error_mm, "mm", 3)],
    ["Natural frequency", figure(linear.natural_frequency_hz, "Hz", 3)],
  ];
}
