// Numbers and names, to and from what people read and type.

// The gateway makes this module from schemas/units.py.
import { UNITS } from "./units.js";

const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const OWN_DECIMAL_MARK = (1.5).toLocaleString(navigator.language).includes(",") ? "," : ".";

export const words = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function labelAndUnit(name) {
  const suffix = Object.keys(UNITS).find((each) => name.endsWith(`_${each}`));
  return suffix ? [words(name.slice(0, -suffix.length - 1)), UNITS[suffix]] : [words(name), ""];
}

export function figure(value, unit = "", digits = 4) {
  if (value === null || value === undefined) return "–";
  const wholeDigits = Math.abs(value).toFixed(0).length;
  return `${Number(value.toPrecision(Math.min(21, Math.max(digits, wholeDigits))))}\u00a0${unit}`.trim();
}

// Geometry alone may have no width or profile, and so no order code.
// A check that lacks too much has no belt at all.
export function beltName(belt) {
  if (!belt) return "Not enough is known";
  const { order_code, profile, pitch_mm, length_mm, teeth } = belt;
  return order_code ?? `${profile ?? `${pitch_mm} mm pitch`}, ${figure(length_mm, "mm", 6)}, ${teeth} teeth`;
}

// An overload never shows as 100 %.
export function percent(utilisation) {
  if (utilisation === null || utilisation === undefined) return "–";
  const overloaded = utilisation > 1 + 1e-9;
  return `${overloaded ? Math.ceil(100 * utilisation - 1e-7) : Math.round(100 * utilisation)}\u00a0%`;
}

// A gearbox's ratio may be 5:1, and its efficiency 90 %.
export function parseField(name, typed) {
  if (name === "gearbox_ratio") return parseNumber(typed.replace(/\s*:\s*1$/, ""));
  if (name !== "efficiency" || !typed.endsWith("%")) return parseNumber(typed);
  return Number((parseNumber(typed.slice(0, -1).trim()) / 100).toFixed(12));
}

// Takes a decimal comma or point. Throws where the mark could as well be a thousands separator.
function parseNumber(typed) {
  const text = typed.replace(/(?<=\d)[\s'](?=\d{3}\b)/g, "").replace("−", "-");
  const mark = AMBIGUOUS.exec(text)?.[1];
  if (mark && mark !== OWN_DECIMAL_MARK) {
    throw new Error(`Ambiguous. Write ${text.replace(mark, "")} or ${text}0.`);
  }
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?$/i.test(text)) throw new Error("Write a number.");
  return Number(text.replace(",", "."));
}

export function numberText(value) {
  const text = String(value);
  return AMBIGUOUS.test(text) && OWN_DECIMAL_MARK !== "." ? `${text}0` : text;
}
