// Buttons and links that save a file of the API.

import { getJson, save } from "./api.js";
import { button, el, fill } from "./dom.js";

const BETWEEN_LOOKS_MS = 400;

async function saveFor(control, path, name, options) {
  if (control.nextElementSibling?.matches(".error")) control.nextElementSibling.remove();
  await save(path, name, options).catch((problem) => control.after(el("span", { class: "error" }, ` ${problem.message}`)));
}

export function saver(text, path, name, attributes) {
  return button(text, async ({ target }) => {
    target.disabled = true;
    await saveFor(target, path, name);
    target.disabled = false;
  }, attributes);
}

// A workbook is built before its first byte comes, so its progress shows meanwhile.
export function workbookSaver(text, job, link, name, attributes) {
  return button(text, async ({ target }) => {
    target.disabled = true;
    const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
    const status = el("span", { class: "counts", role: "status" });
    target.parentElement.append(status);
    showProgress(status, `${job.links.self}/downloads/${id}`);
    await saveFor(target, `${job.links[link]}?format=xlsx`, name, { headers: { "X-Progress-ID": id } });
    status.remove();
    target.disabled = false;
  }, attributes);
}

// For as long as `status` is on the page. A look that fails is passed over: the download tells its own faults.
async function showProgress(status, path) {
  const bar = el("progress", { "aria-label": "Progress of the workbook" });
  const pause = () => new Promise((resume) => setTimeout(resume, BETWEEN_LOOKS_MS));
  fill(status, bar, "Building the workbook…");
  await pause();
  while (status.isConnected) {
    const progress = await getJson(path).catch(() => null);
    if (progress) {
      const { done, total } = progress;
      Object.assign(bar, { max: total, value: done });
      fill(status, bar, done < total ? `Building the workbook: ${done} of ${total} rows` : "Downloading…");
    }
    await pause();
  }
}

export function fileLink(text, path, name) {
  const onclick = (event) => {
    event.preventDefault();
    saveFor(event.target, path, name);
  };
  return el("a", { href: path, onclick }, text);
}
