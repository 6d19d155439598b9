// What became of a row: a verdict, a problem, or that it is no timing belt drive.

import { badge } from "./dom.js";

const NEVER_SIZED = { other_drive: "other drive", no_drive: "no drive" };

export function outcomeOf({ result, problem }) {
  if (result) return result.verdict;
  const kind = problem.type.replace("-", "_");
  return kind in NEVER_SIZED ? kind : "problem";
}

export function outcomeBadge(outcome, count) {
  const text = NEVER_SIZED[outcome] ?? outcome;
  return badge(outcome in NEVER_SIZED ? "other" : outcome, count ? `${count} ${text}` : text);
}
