// Buttons and links that save a file of the API.

import { save } from "./api.js";
import { button, el } from "./dom.js";

async function saveFor(control, path, name) {
  if (control.nextElementSibling?.matches(".error")) control.nextElementSibling.remove();
  await save(path, name).catch((problem) => control.after(el("span", { class: "error" }, ` ${problem.message}`)));
}

export function saver(text, path, name, attributes) {
  return button(text, async ({ target }) => {
    target.disabled = true;
    await saveFor(target, path, name);
    target.disabled = false;
  }, attributes);
}

export function fileLink(text, path, name) {
  const onclick = (event) => {
    event.preventDefault();
    saveFor(event.target, path, name);
  };
  return el("a", { href: path, onclick }, text);
}
