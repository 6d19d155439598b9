// The faults of a refused file, each with its place.

import { el } from "./dom.js";

export const faultsOf = (problem) => (problem.errors?.length ? problem.errors : [{ detail: problem.message }]);

export function faultList(faults) {
  return el("ul", { class: "faults" }, faults.map(({ pointer, row, column, detail }) => {
    const inTable = [row && `Row ${row}`, column].filter(Boolean).join(", ");
    const place = inTable || pointer?.slice(1);
    return el("li", {}, place && el("strong", {}, `${place}: `), detail);
  }));
}
