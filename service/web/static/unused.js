// The mark on a row whose verdict takes no account of some of its numbers.

import { el } from "./dom.js";

export function unusedMark({ unused, extra }) {
  const columns = (unused ?? []).map((header) => (extra?.[header] ? `${header} (${extra[header]})` : header));
  return columns.length > 0 && el("span", { class: "mark unused" }, `Not used: ${columns.join(", ")}`);
}
