// The design form, built from the API's own description of each application.

import { $, button, el, fill } from "./dom.js";
import { labelAndUnit, numberText, parseNumber } from "./format.js";

const SHAFT_LOAD = ["power_kw", "torque_nm", "speed_rpm", "startup_torque_nm", "startup_factor"];
const MOTION = ["mass_kg", "friction", "belt_speed_m_s", "acceleration_m_s2", "startup_factor",
  "incline_deg", "belts"];
const LOADS = {
  power: SHAFT_LOAD,
  conveyor: [...MOTION, "line_load_kg_m"],
  linear: [...MOTION, "process_force_n", "torque_nm", "clamp_teeth"],
  layout: SHAFT_LOAD,
};
const GROUPS = {
  Duty: ["duty", "prime_mover", "hours_per_day", "service_factor"],
  Pulleys: ["driver_teeth", "driven_teeth", "ratio", "driven_speed_rpm", "ratio_tolerance_percent",
    "driver_shaft_mm", "driven_shaft_mm", "pulley_supply", "pulleys"],
  Space: ["centre_distance_mm", "max_pulley_diameter_mm", "centre_distance_min_mm",
    "centre_distance_max_mm", "max_width_mm", "objective"],
  Belt: ["belt", "material", "profile", "family", "width_mm", "belt_length_mm", "reference"],
};
const FIRST_IN_A_LIST = {
  pulleys: ["name", "x_mm", "y_mm", "teeth", "diameter_mm", "side"],
  load_cases: ["name", "torque_nm", "speed_rpm"],
};
const DESIGNATION = { label: "Designation", example: "such as 25 AT10/1500" };
// Typed, even its default displaces a rubber belt's duty. So it has none in the form.
const FACTOR = "service_factor";
const ITEM_NAMES = { pulleys: "Pulley", load_cases: "Load case" };

export class DesignForm {
  constructor(schemas, onChange) {
    this.schemas = schemas;
    this.onChange = onChange;
    this.root = $("#fields");
    this.root.addEventListener("input", onChange);
  }

  schemaAt(reference) {
    return this.schemas[reference.split("/").pop()];
  }

  show(request) {
    this.application = request.application ?? "power";
    const model = this.schemas.DesignRequest.discriminator.mapping[this.application];
    const { application: _, ...fields } = this.schemaAt(model).properties;
    // What the form has no input for is still sent, for the service to use or refuse.
    this.unplaced = Object.fromEntries(Object.entries(request).filter(([name]) => !(name in fields)));
    const controls = (names) => names.map((name) => this.control(fields[name], name, request[name]));
    const groups = Object.entries({ Load: LOADS[this.application], ...GROUPS })
      .map(([title, names]) => [title, names.filter((name) => name in fields)]);
    const others = Object.keys(fields).filter((name) => !groups.some(([, names]) => names.includes(name)));
    const kept = Object.entries(this.unplaced).filter(([name]) => name !== "application")
      .map(([name, value]) => `${name} = ${JSON.stringify(value)}`);
    fill(
      this.root,
      groups.map(([title, names]) =>
        el("fieldset", {}, el("legend", {}, title), el("div", { class: "grid" }, controls(names)))),
      this.folded("More inputs", others, fields, request, controls(others)),
      kept.length > 0 && el("p", { class: "hint", id: "kept-fields" }, `Also sent: ${kept.join(", ")}`),
    );
  }

  // Open if it holds a value, so that no input is out of sight.
  folded(title, names, fields, values, controls) {
    const inUse = names.some((name) => name in values && values[name] !== fields[name].default);
    return el("details", { open: inUse && "" }, el("summary", {}, title), el("div", { class: "grid" }, controls));
  }

  control(described, path, value) {
    const schema = path === FACTOR ? { ...described, default: undefined } : described;
    const options = schema.anyOf ?? [schema];
    const list = options.find((option) => option.type === "array");
    if (list) return this.list(this.schemaAt(list.items.$ref).properties, path, value);

    const id = `field-${path.replaceAll("/", "-")}`;
    const isNumber = options.some((option) => ["number", "integer"].includes(option.type));
    const choices = options.find((option) => option.enum)?.enum ?? [];
    const common = { id, name: path, "aria-describedby": `${id}-error` };
    let input;
    if (schema.type === "boolean") {
      input = el("input", { ...common, type: "checkbox", checked: value === true && "" });
    } else if (choices.length && !isNumber) {
      const offered = new Set([schema.default ?? "", ...choices, value ?? schema.default ?? ""]);
      input = el("select", common, [...offered].map((each) => el("option", { value: each }, String(each).replaceAll("_", " "))));
      input.value = value ?? schema.default ?? "";
    } else {
      const signed = options.some((option) => option.minimum < 0);
      input = el("input", {
        ...common,
        value: typeof value === "number" ? numberText(value) : value ?? "",
        placeholder: path === "belt" ? DESIGNATION.example : schema.default ?? undefined,
        inputmode: isNumber && !choices.length && !signed && "decimal",
        list: `${id}-choices`,
        "data-number": isNumber && (choices.length ? "or a word" : "only"),
      });
    }
    input.dataset.default = schema.default ?? "";
    const [label, unit] = path === "belt" ? [DESIGNATION.label] : labelAndUnit(path.split("/").pop());
    return el("div", { class: path === "belt" ? "field wide" : "field", title: schema.description?.replaceAll("`", "") },
      el("label", { for: id }, label, unit && el("span", { class: "unit" }, ` ${unit}`)),
      input,
      el("datalist", { id: `${id}-choices` }, choices.map((each) => el("option", { value: each }))),
      el("p", { class: "error", id: `${id}-error` }));
  }

  list(fields, path, given) {
    const items = Array.isArray(given) ? given : [];
    const first = FIRST_IN_A_LIST[path];
    const others = Object.keys(fields).filter((name) => !first.includes(name));
    const edit = (change) => () => {
      const { request } = this.read();
      change((request[path] ??= []));
      this.show(request);
      $(`#add-${path}`).focus();
      this.onChange();
    };
    const cards = items.map((item, index) => {
      const at = `${path}/${index}`;
      const controls = (names) => names.map((name) => this.control(fields[name], `${at}/${name}`, item[name]));
      const title = `${ITEM_NAMES[path]} ${index + 1}${path === "pulleys" && !index ? " (driver)" : ""}`;
      const earlier = edit((all) => all.splice(index - 1, 0, ...all.splice(index, 1)));
      return el("fieldset", { class: "item", "data-item": at },
        el("legend", {}, title),
        el("div", { class: "grid" }, controls(first)),
        this.folded(path === "pulleys" ? "Load, shaft and slide" : "More", others, fields, item, controls(others)),
        el("p", { class: "error", id: `field-${path}-${index}-error` }),
        index > 0 && button("Move up", earlier, { class: "link", "aria-label": `Move up ${title}` }),
        button("Remove", edit((all) => all.splice(index, 1)), { class: "link", "aria-label": `Remove ${title}` }));
    });
    return el("div", { class: "wide" },
      path === "pulleys" && el("p", { class: "hint" }, "A smooth idler has no teeth. Its diameter is the roller's own, without the belt."),
      cards,
      el("p", { class: "error", id: `field-${path}-error` }),
      button(`Add a ${ITEM_NAMES[path].toLowerCase()}`, edit((all) => all.push({})), { id: `add-${path}` }));
  }

  // The request as typed, and the fields that are not numbers although they should be.
  read() {
    const request = { ...structuredClone(this.unplaced), application: this.application };
    const errors = [];
    for (const { dataset } of this.root.querySelectorAll("[data-item]")) {
      (request[dataset.item.split("/")[0]] ??= []).push({});
    }
    for (const input of this.root.querySelectorAll("[name]")) {
      let value = input.type === "checkbox" ? input.checked : input.value.trim();
      if (value === "" || String(value) === input.dataset.default) continue;
      if (input.dataset.number === "only" || (input.dataset.number && !/^[a-z]/i.test(value))) {
        try {
          value = parseNumber(value);
        } catch (error) {
          errors.push({ pointer: `/${input.name}`, detail: error.message });
        }
      }
      const steps = input.name.split("/");
      const name = steps.pop();
      steps.reduce((within, step) => within[step], request)[name] = value;
    }
    return { request, errors };
  }

  set(path, value) {
    this.root.querySelector(`[name="${path}"]`).value = numberText(value);
  }

  // A list has no input of its own, so its button stands for it.
  goTo(name) {
    const control = $(`#field-${name}`) ?? $(`#add-${name}`);
    control.closest("details")?.setAttribute("open", "");
    control.focus({ preventScroll: true });
    control.scrollIntoView({ block: "nearest" });
  }

  suggest(name, values) {
    fill($(`#field-${name}-choices`), [...new Set(values)].map((value) => el("option", { value })));
  }

  showErrors(errors) {
    for (const note of this.root.querySelectorAll(".error")) note.textContent = "";
    for (const input of this.root.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
    for (const { pointer, detail } of errors) {
      const id = `field${pointer.replaceAll("/", "-")}`;
      const note = document.getElementById(`${id}-error`);
      if (!note) continue;
      note.textContent = detail;
      note.closest("details")?.setAttribute("open", "");
      document.getElementById(id)?.setAttribute("aria-invalid", "true");
    }
  }
}
