// One person's seat. The server enforces the roles; this only greys out what it would refuse.

import { button, memory } from "./page.js";
import { Session } from "./session.js";

export class Seat extends Session {
  constructor(token, who, forget) {
    super("/api", token);
    Object.assign(this, { who, forget });
  }

  get roles() {
    return this.state.members?.find((member) => member.name === this.who.name)?.roles ?? [];
  }

  get isActive() {
    return ["flying", "paused"].includes(this.state.clock?.state);
  }

  /** With no roles named, any will do. */
  holds(...roles) {
    return this.roles.some((role) => !roles.length || roles.includes(role));
  }

  /** A choice that outlives a reload, for as long as this flight lasts. */
  remember(name, value) {
    if (this.state.flight) memory.set(name, JSON.stringify([this.token, this.state.flight.number, value]));
  }

  recall(name) {
    const [token, flight, value] = JSON.parse(memory.get(name) ?? "[]");
    return token === this.token && flight === this.state.flight.number ? value : null;
  }

  send(order, at = "") {
    return this.act({ do: "send", order, at });
  }

  /** Why it cannot send a command that needs one of these roles; or "" if it can. */
  obstacle(roles) {
    if (!this.holds(...roles))
      return this.holds()
        ? `That is for the ${roles.join(" or the ")} seat.`
        : "That needs a role. Take one on the Crew tab.";
    if (!this.isActive) return "The flight is not running.";
    return this.state.uplink.is_open ? "" : "It can be sent only in a contact.";
  }

  /** What decides the look of a command's buttons. */
  readiness({ roles, hazard }) {
    const needed = this.state.flight.is_limited ? hazard : "";
    return { obstacle: this.obstacle(roles), hazard: needed, isArmed: !needed || needed === this.state.uplink.armed };
  }

  /** Send; and before it Arm, for a command that is hazardous. */
  triggers({ obstacle, hazard, isArmed }, send, size = "") {
    const title = obstacle || "This command is hazardous. Arm it, and send it within a minute.";
    const arm = () => this.send({ command: "arm", hazard });
    return [
      hazard && button("Arm", arm, { className: `hazard ${size}`, disabled: Boolean(obstacle) || isArmed, title }),
      button("Send", send, { className: `primary ${size}`, disabled: Boolean(obstacle) || !isArmed, title: obstacle }),
    ].filter(Boolean);
  }
}
