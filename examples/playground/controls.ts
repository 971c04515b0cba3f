import type { FormatName } from "./formats.js";
import { appliesTo, type Settings, SWITCH_NAMES, SWITCHES, type SwitchName } from "./settings.js";

/** The check boxes. One that does not apply to the input is hidden, and counts as off. */
export class Controls {
  readonly #boxes: Record<SwitchName, HTMLInputElement>;

  constructor(parent: HTMLElement, onChange: () => void) {
    const boxes = SWITCH_NAMES.map((name) => {
      const box = Object.assign(document.createElement("input"), { type: "checkbox", id: name, autocomplete: "off" });
      const label = Object.assign(document.createElement("label"), { title: SWITCHES[name].title });
      label.append(box, SWITCHES[name].label);
      parent.append(label);
      box.addEventListener("change", onChange);
      return [name, box];
    });
    this.#boxes = Object.fromEntries(boxes);
    this.#boxes.compact.setAttribute("aria-label", "Compact output");
  }

  get checked(): Settings {
    return this.#where((name) => this.#boxes[name].checked);
  }

  check(settings: Partial<Settings>): void {
    for (const name of SWITCH_NAMES) this.#boxes[name].checked = settings[name] ?? this.#boxes[name].checked;
  }

  /** Shows the boxes that apply to `format`, and gives what they say. */
  applyTo(format: FormatName): Settings {
    for (const name of SWITCH_NAMES) (this.#boxes[name].parentElement as HTMLElement).hidden = !appliesTo(name, format);
    return this.#where((name) => this.#boxes[name].checked && appliesTo(name, format));
  }

  #where(isOn: (name: SwitchName) => boolean): Settings {
    return Object.fromEntries(SWITCH_NAMES.map((name) => [name, isOn(name)])) as Settings;
  }
}
