// Which section is in front. On a wide screen, some are always shown and have no tab.

import { $, button, isShown } from "./page.js";

export class Tabs {
  constructor(seat) {
    this.tabs = new Map();
    this.listeners = [];
    for (const section of document.querySelectorAll("section[data-tab]")) {
      const open = () => {
        seat.remember("tab", section.id);
        this.choose(section.id);
      };
      const tab = button(section.dataset.tab, open, { className: section.className });
      tab.setAttribute("role", "tab");
      this.tabs.set(section.id, tab);
    }
    $("tabs").replaceChildren(...this.tabs.values());
    window.addEventListener("resize", () => this.choose(this.chosen));
    seat.watch(["flight"], ({ flight }) => {
      this.offer("procedure", flight.procedures.length > 0);
      const first = isShown(this.tabs.get("drill")) ? "drill" : flight.procedure ? "procedure" : "commands";
      this.choose(seat.recall("tab") ?? first);
    });
  }

  offer(name, isOffered) {
    this.tabs.get(name).hidden = !isOffered;
    if (!isOffered && this.chosen === name) this.choose("commands");
  }

  choose(name) {
    this.chosen = this.tabs.has(name) && isShown(this.tabs.get(name)) ? name : "commands";
    for (const [each, tab] of this.tabs) {
      tab.setAttribute("aria-selected", each === this.chosen);
      $(each).classList.toggle("chosen", each === this.chosen);
    }
    for (const listener of this.listeners) listener();
  }

  /** For what can be drawn only while it is in sight. */
  onChange(listener) {
    this.listeners.push(listener);
  }
}
