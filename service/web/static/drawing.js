// Shows the service's drawing, and lets a layout's pulleys be moved in it.

import { $, fill } from "./dom.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const STEP_MM = 5;

let dragging = false;

// `mover`, for a layout, has `place(index, x, y)` and `nudge(index, dx, dy)`, in millimetres.
export function showDrawing(svgText, pulleys, mover) {
  if (dragging) return;
  const focused = document.activeElement?.dataset.pulley;
  const svg = document.importNode(new DOMParser().parseFromString(svgText, "image/svg+xml").documentElement, true);
  fill($("#drawing"), svg);
  $("#drag-hint").hidden = !mover;
  if (!mover) return;
  svg.setAttribute("role", "group");
  for (const group of svg.querySelectorAll(".pulley")) {
    makeMovable(svg, group, pulleys[group.dataset.pulley], mover);
    if (group.dataset.pulley === focused) group.focus();
  }
}

export function clearDrawing() {
  fill($("#drawing"));
  $("#drag-hint").hidden = true;
}

function makeMovable(svg, group, pulley, mover) {
  const index = Number(group.dataset.pulley);
  group.classList.add("movable");
  group.setAttribute("tabindex", "0");
  group.setAttribute("role", "button");
  group.setAttribute("aria-label", `Move ${pulley.name}`);

  group.addEventListener("keydown", (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    mover.nudge(index, ...ARROWS[event.key].map((sign) => sign * STEP_MM));
  });

  // How far it stands from where it was drawn, in the drawing's pixels.
  let moved = [0, 0];
  group.addEventListener("pointerdown", (down) => {
    const [startX, startY] = moved;
    const zoom = svg.getScreenCTM().a;
    group.setPointerCapture(down.pointerId);
    dragging = true;
    group.onpointermove = (move) => {
      moved = [startX + (move.clientX - down.clientX) / zoom, startY + (move.clientY - down.clientY) / zoom];
      group.setAttribute("transform", `translate(${moved})`);
    };
    group.onlostpointercapture = () => {
      group.onpointermove = null;
      dragging = false;
      const [dx, dy] = moved.map((px) => px / Number(svg.dataset.pxPerMm));
      if (dx || dy) mover.place(index, Math.round(pulley.x_mm + dx), Math.round(pulley.y_mm - dy));
      else mover.nudge(index, 0, 0); // A drawing may have been held back meanwhile.
    };
  });
}
