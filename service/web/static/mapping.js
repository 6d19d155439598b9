// A mapping of columns as a file, the same one that `--columns` takes.

import { saveBlob } from "./api.js";

const MOST_BYTES = 256 * 1024;

// A value of a mapping is a field, and may name a unit: "power_kw [hp]".
export const valueOf = (field, unit) => `${field} [${unit}]`;

export function readValue(value) {
  const [, field, unit] = /^\s*(\w+)\s*(?:\[(.+)\])?\s*$/.exec(value ?? "") ?? [];
  return { field, unit };
}

export function saveMapping(mapping) {
  saveBlob(new Blob([`${JSON.stringify(mapping, null, 2)}\n`], { type: "application/json" }), "columns.json");
}

export async function readMapping(file) {
  const mapping = file.size <= MOST_BYTES && await file.text().then(JSON.parse).catch(() => null);
  const isField = (value) => value === null || typeof value === "string";
  if (mapping && typeof mapping === "object" && !Array.isArray(mapping) && Object.values(mapping).every(isField)) {
    return mapping;
  }
  throw new Error(`${file.name} is not a mapping, such as {"Leistung [kW]": "power_kw", "Preis": null}.`);
}
