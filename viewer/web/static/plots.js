// Which parameters are plotted, and their frames, which are fetched as they reach the ground.

import { drawChart, timeAt } from "./chart.js";
import { $, button, isShown, notify, say } from "./page.js";

const SPANS_S = { All: Infinity, "3 h": 10800, "10 min": 600 };
const LEAST_SPAN_S = 60,
  FETCH_GAP_MS = 500,
  MOST_FRAMES = 40000,
  LEAST_DRAG_PX = 8,
  LEAST_PLOT_PX = 62;

export class Plots {
  constructor(seat) {
    Object.assign(this, { seat, names: [], spanS: Infinity, zoom: null, onChoice() {} });
    this.forget();
    const spans = Object.entries(SPANS_S).map(([text, spanS]) =>
      button(text, () => this.showLast(spanS), { className: "small" }),
    );
    $("spans").replaceChildren(
      ...spans,
      button("Clear", () => this.choose([]), { className: "small" }),
    );
    $("larger").onclick = () =>
      $("larger").setAttribute("aria-pressed", document.querySelector("main").classList.toggle("larger"));
    new ResizeObserver(() => this.refresh()).observe($("chart"));
    $("chart").onpointerdown = ({ offsetX }) => (this.gripX = offsetX);
    $("chart").onpointerup = ({ offsetX }) => this.zoomBetween(this.gripX, offsetX);
    seat.watch(["flight"], ({ flight }) => {
      say($("plot-advice"), `Drag across to zoom.${flight.is_limited ? " Contacts are green." : ""}`);
      this.zoom = null;
      this.choose(seat.recall("plotted") ?? flight.plotted);
    });
    seat.watch(["flight", "values", "plan", "clock"], () => this.refresh());
  }

  groups(names = this.names) {
    const groups = new Map();
    for (const name of names) {
      const parameter = this.seat.state.flight.parameters.find((each) => each.name === name);
      if (parameter) groups.set(parameter.plot, [...(groups.get(parameter.plot) ?? []), parameter]);
    }
    return [...groups.values()];
  }

  toggle(name) {
    const names = this.names.includes(name) ? this.names.filter((each) => each !== name) : [...this.names, name];
    const most = this.seat.state.flight.most_plots;
    if (this.groups(names).length > most) notify(`There is room for ${most} plots. Untick one, or clear them.`);
    this.choose(this.groups(names).length > most ? this.names : names);
    const isCramped = $("plots").scrollHeight > $("plots").clientHeight;
    if (isCramped && isShown($("larger")) && !document.querySelector("main.larger")) $("larger").click();
  }

  choose(names) {
    this.names = this.groups(names)
      .flat()
      .map((each) => each.name);
    this.seat.remember("plotted", this.names);
    $("chart").style.minHeight = `${LEAST_PLOT_PX * this.groups().length}px`;
    this.forget();
    this.onChoice();
    this.refresh();
  }

  forget() {
    this.kept = { frames: [], untilS: -1, counted: null };
  }

  showLast(spanS) {
    Object.assign(this, { spanS, zoom: null });
    this.refresh();
  }

  get span() {
    const nowS = this.seat.state.clock.t_s,
      stepS = 2 ** Math.ceil(Math.log2(Math.max(LEAST_SPAN_S, Math.min(this.spanS, nowS)) / 40));
    const endS = Math.max(LEAST_SPAN_S, stepS * (Math.floor(nowS / stepS) + 1));
    return this.zoom ?? [Math.max(0, endS - this.spanS), endS];
  }

  zoomBetween(...places) {
    if (!(Math.abs(places[0] - places[1]) > LEAST_DRAG_PX)) return;
    const [startS, endS] = places.map((x) => timeAt($("chart"), this.span, x)).sort((one, other) => one - other);
    this.zoom = [Math.max(0, startS), Math.max(endS, startS + 10)];
    this.refresh();
  }

  refresh() {
    const { flight, values, plan, clock } = this.seat.state;
    if (!(flight && values && plan && clock && isShown($("chart")))) return;
    if (this.kept.counted !== values.frames && this.names.length) this.fetchMore();
    const [canvas, { frames }, span] = [$("chart"), this.kept, this.span];
    const picture = JSON.stringify([
      this.names,
      frames.length,
      this.kept.untilS,
      span,
      plan.contacts,
      canvas.clientWidth,
      canvas.clientHeight,
    ]);
    if (picture === this.drawn) return;
    this.drawn = picture;
    drawChart(canvas, {
      groups: this.groups(),
      names: this.names,
      frames,
      span,
      contacts: plan.contacts,
      recordS: flight.record_s,
    });
  }

  async fetchMore() {
    if (this.isFetching) return;
    this.isFetching = true;
    const [kept, counted] = [this.kept, this.seat.state.values.frames];
    const more = await this.seat.json(`frames?names=${this.names}&after_s=${kept.untilS}`).catch(() => null);
    if (more?.flight === this.seat.state.flight.number) {
      const frames = more.t_s.map((tS, place) => [tS, ...more.columns.map((column) => column[place])]);
      kept.frames = kept.frames.concat(frames).sort((one, other) => one[0] - other[0]);
      Object.assign(kept, { untilS: more.until_s, counted });
      if (kept.frames.length > MOST_FRAMES) this.forget(); // the server's own are thinned
    }
    this.refresh();
    setTimeout(() => {
      this.isFetching = false;
      this.refresh();
    }, FETCH_GAP_MS);
  }
}
