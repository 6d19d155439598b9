// What each input means, in a line. A field that is not here shows the API's own description.

import { labelAndUnit } from "./format.js";

const LABELS = {
  belt: "Designation",
  speed_rpm: "Driver speed",
  either_drives: "Either pulley may drive",
  construction: "Joint",
  belts: "Parallel belts",
  lengths: "Lengths to use",
  centre_distance_min_mm: "Smallest centre distance",
  centre_distance_max_mm: "Largest centre distance",
};

const HELP = {
  power_kw: "The driver's; with a motor speed, the motor's.",
  torque_nm: "At the driver, after any gearbox.",
  force_n: "The pull along the belt, where you know it.",
  mass_kg: "All that is moved, on all belts together.",
  line_load_kg_m: "Goods per metre. It adds to the mass.",
  loaded_length_mm: "Under the line load. Empty: the whole length.",
  friction: "A coefficient, or steel-pur, steel-paz or pe-pur.",
  friction_force_n: "Friction known as a force. It adds to the above.",
  process_force_n: "A force against the carriage, as in cutting.",
  incline_deg: "0 is level, and 90 is a lift.",
  belts: "They share the load equally.",
  belt_speed_m_s: "The speed of travel. Or give the driver's speed.",
  speed_rpm: "The driving pulley's, after any gearbox.",
  driven_speed_rpm: "The output speed wanted, in place of a ratio.",
  acceleration_m_s2: "Also for braking, unless that is given.",
  acceleration_time_s: "The time to reach the running speed.",
  deceleration_m_s2: "The hardest braking, such as an emergency stop.",
  speed_change_rpm: "The driver's, in that time. Empty: from standstill.",
  startup_factor: "The load at a start, as a multiple of the running load.",
  startup_torque_nm: "The driver's torque at standstill, in place of a factor.",
  driver_teeth: "On the pulley that the motor turns.",
  driven_teeth: "On the other pulley. Empty: from the ratio.",
  driver_pulley: "In place of teeth: 24-8M-30, 40 AT10/24-2 or PD 63.66.",
  driven_pulley: "The other pulley's designation, in place of teeth.",
  either_drives: "Tick it if you do not know. Both ways must then hold.",
  ratio: "Driver speed over driven speed, in place of teeth.",
  ratio_tolerance_percent: "How far the ratio or the driven speed may be off.",
  driver_shaft_mm: "The diameter that the driver's bore must take.",
  driven_shaft_mm: "The diameter that the other pulley's bore must take.",
  pulley_supply: "With stock, only pulleys from stock pass.",
  stroke_mm: "The carriage's travel. It can stand for the distance.",
  centre_distance_mm: "Shaft to shaft: ±5 %, unless you give the limits.",
  centre_distance_min_mm: "The closest that the shafts can stand.",
  centre_distance_max_mm: "The farthest apart that the shafts can stand.",
  max_pulley_diameter_mm: "The largest pitch diameter that fits.",
  max_width_mm: "The widest belt that fits.",
  belt: "As on the belt, in place of profile, width and length.",
  profile: "The tooth form, such as AT10, T5 or 8M.",
  pitch_mm: "In place of a profile that the catalogue lacks.",
  family: "The maker's product line, such as brecoflex.",
  material: "Polyurethane by default. Any compares the two.",
  width_mm: "Empty when sizing: the narrowest that holds.",
  belt_length_mm: "The pitch length of a belt that you have.",
  belt_teeth: "The same length, as a count of teeth.",
  lengths: "Prefer listed ones, take any, or pass only obtainable ones.",
  construction: "A welded belt carries less than an endless one.",
  arrangement: "In an omega, the driver rides along a fixed belt.",
  carriage_gap_mm: "Between the belt's ends. Empty: they meet.",
  clamp_teeth: "The teeth that each clamp holds.",
  motor_speed_rpm: "Before the gearbox, in place of the driver's speed.",
  gearbox_ratio: "Motor speed over driver speed, such as 5 or 5:1.",
  efficiency: "From the motor to the driver, such as 0.95 or 95 %.",
  duty: "How hard the machine runs. It sets the service factor.",
  prime_mover: "Uneven: servos, hydraulic motors and clutches.",
  hours_per_day: "Running time, for the duty. Empty: 16.",
  service_factor: "Multiplies every load, in place of a duty.",
  driven_inertia_kgm2: "On the driven shaft. It needs an acceleration time.",
  pulley_width_mm: "With the density, it gives the pulleys' inertia.",
  pulley_density_kg_dm3: "Steel has 7.85, and aluminium 2.7.",
  pulley_bore_mm: "For the inertia. Empty: solid pulleys.",
  driven_bore_mm: "Where the driven pulley's bore differs.",
  measured_frequency_hz: "Pluck the middle of a span, with the drive at rest.",
  measured_span_mm: "The free length plucked. Empty: the longest span.",
  pretension_n: "In each span, in place of the recommended one.",
  inside_idler_mm: "Diameter of a smooth roller on the teeth.",
  outside_idler_mm: "Diameter of a smooth roller on the belt's back.",
  contraflexure: "Tick it if the belt is bent backwards anywhere.",
  reference: "Your part number, for the report.",
  objective: "What is best among the drives that pass.",
  catalogue: "The built-in one, or the ID of one that you added.",

  "pulleys/name": "For the drawing and the report.",
  "pulleys/x_mm": "Its centre, to the right.",
  "pulleys/y_mm": "Its centre, upwards.",
  "pulleys/teeth": "Empty for a smooth idler.",
  "pulleys/diameter_mm": "Of a smooth idler, without the belt.",
  "pulleys/side": "Inside the loop, or on the belt's back.",
  "pulleys/power_kw": "The power taken off here.",
  "pulleys/torque_nm": "The torque taken off here.",
  "pulleys/force_n": "The pull taken off here.",
  "pulleys/load_share": "Its part of the driver's load. 0 is an idler.",
  "pulleys/shaft_mm": "The diameter that its bore must take.",
  "pulleys/slide_deg": "Its direction of take-up: 0 is right, 90 is up.",
  "pulleys/slide_min_mm": "Travel against that direction, as a negative.",
  "pulleys/slide_max_mm": "Travel in that direction.",
  "load_cases/name": "Such as braking or jam.",
  "load_cases/speed_rpm": "Empty: the running speed.",
};

export const LIST_HELP = {
  pulleys: "List them as the belt reaches them, each with its centre at X and Y. A smooth idler has no teeth. " +
    "Its diameter is the roller's own, without the belt. Outside is on the belt's back.",
  load_cases: "A further load at the driver, such as braking or a jam.",
};

// A field's name, for use within a sentence.
export const labelOf = (name) => described(name, {}).label.toLowerCase();

export function described(path, schema) {
  const name = path.split("/").pop();
  const [label, unit] = labelAndUnit(name);
  const help = HELP[path.replace(/\/\d+/, "")] ?? HELP[name] ?? schema.description?.replaceAll("`", "");
  return { label: LABELS[name] ?? label, unit, help };
}
