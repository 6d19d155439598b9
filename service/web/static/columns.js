// The columns of a preview, each with a choice of how it is read.

import { badge, el, table } from "./dom.js";
import { counted } from "./format.js";

// No field has such a name.
const CARRY = "-";
const HEADERS = ["Column", "First values", "Read as", "Unit", "Note"];
const NOTES = {
  unused: "It holds numbers that the verdict ignores. If they are a load or a size, choose their field.",
  unclear: "Choose its field, or carry it.",
};

export function columnCounts(columns) {
  const count = (use) => columns.filter((column) => column.use === use).length;
  return [
    el("strong", {}, `${counted(columns.length, "column")}: ${count("input")} read`),
    count("carried") > 0 && el("span", {}, `${count("carried")} carried`),
    count("unused") > 0 && el("span", { class: "mark unused" }, `${count("unused")} with numbers not used`),
    count("unclear") > 0 && badge("unclear", `${count("unclear")} unclear`),
  ];
}

export function columnTable({ columns, fields }, choose) {
  const meanings = new Map(fields.map(({ name, description }) => [name, description.replaceAll("`", "")]));
  return table("Columns", HEADERS, columns.map((column) => [
    el("strong", {}, column.header),
    column.values.map((value) => el("span", { class: "value", title: value }, value)),
    fieldChoice(column, [...meanings.keys()].sort(), choose),
    column.unit,
    noteOn(column, meanings),
  ]));
}

function fieldChoice({ header, field, use, choices }, names, choose) {
  const options = (some) => some.map((name) => el("option", { value: name }, name));
  const others = [...new Set([...names, field])].filter((name) => name && !choices.includes(name));
  const select = el("select", {
    "aria-label": `Read ${header} as`,
    "aria-invalid": use === "unclear" && "true",
    onchange: () => choose(header, select.value === CARRY ? null : select.value),
  },
  use === "unclear" && el("option", { value: "", disabled: "" }, "choose…"),
  el("option", { value: CARRY }, "carry (not an input)"),
  choices.length > 0 && el("optgroup", { label: "It may mean" }, options(choices)),
  el("optgroup", { label: "Inputs" }, options(others)));
  select.value = use === "unclear" ? "" : field ?? CARRY;
  return select;
}

function noteOn({ field, use, message, doubt }, meanings) {
  if (use === "unclear") return [badge("unclear"), " ", doubt ? `${doubt} ${NOTES.unclear}` : message];
  if (use === "unused") return [el("span", { class: "mark unused" }, "Not used"), " ", message ?? NOTES.unused];
  return message ?? el("span", { class: "hint" }, meanings.get(field) ?? "Copied to the results.");
}
