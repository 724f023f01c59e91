// Draws parameters against the mission's clock, one plot above another.

import { clock, colourOf, drawingOn, trace } from "./page.js";

const LEFT_PX = 62,
  RIGHT_PX = 10,
  TITLE_PX = 17,
  FOOT_PX = 18,
  TICK_PX = 36,
  TIME_TICK_PX = 80,
  LABEL_PX = 11,
  SERIES = 6;
const TIME_STEPS_S = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 10800, 21600, 43200, 86400];
const GAP_RECORDS = 1.5; // further apart than this, a frame is missing and the line is broken

export const timeAt = (canvas, [startS, endS], x) =>
  startS + ((endS - startS) * (x - LEFT_PX)) / (canvas.clientWidth - LEFT_PX - RIGHT_PX);

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, place) => (first + place) * step);
}

/** The range of a plot, and its labelled ticks. A choice has a row for each state that it has been in. */
function scaleOf([{ states }], values, heightPx) {
  if (states.length) {
    const had = [...new Set(values)].sort((one, other) => one - other);
    return {
      low: -0.6,
      high: had.length - 0.4,
      place: (value) => had.indexOf(value),
      ticks: had.map((value, row) => [row, states[value]]),
    };
  }
  const [least, most] = values.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
  const margin = 0.08 * Math.max(most - least, 1e-4 * Math.abs(most)) || 1;
  const [low, high] = [least - margin, most + margin];
  const rough = (high - low) / Math.max(2.5, heightPx / TICK_PX),
    power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [10, 5, 2, 1].find((each) => each * power <= 1.25 * rough);
  const text = (value) =>
    value && Math.abs(value) < 1e-3 ? value.toExponential(1) : String(Number(value.toPrecision(7)));
  return { low, high, place: (value) => value, ticks: multiples(step, low, high).map((value) => [value, text(value)]) };
}

function drawTitle(pen, group, top) {
  let x = LEFT_PX;
  pen.textAlign = "left";
  [...group.map((each) => each.name), group[0].unit].forEach((text, place) => {
    pen.fillStyle = colourOf(place < group.length ? `series-${place % SERIES}` : "muted");
    pen.fillText(text, x, top + TITLE_PX / 2 + 1);
    x += pen.measureText(text).width + 10;
  });
}

function drawSeries(pen, frames, column, { xOf, yOf, gapS, isStepped }) {
  let last = null;
  pen.beginPath();
  for (const frame of frames) {
    const [x, y] = [xOf(frame[0]), yOf(frame[column])];
    if (frame[column] === null) last = null;
    else {
      if (!last || frame[0] - last.tS > gapS) pen.moveTo(x - 0.5, y);
      else if (isStepped) pen.lineTo(x, last.y);
      pen.lineTo(x, y);
      last = { tS: frame[0], y };
    }
  }
  pen.stroke();
}

function drawPlot(pen, group, { names, frames, recordS }, xOf, [left, top, width, height]) {
  const columns = group.map((each) => 1 + names.indexOf(each.name));
  const values = frames.flatMap((frame) => columns.map((column) => frame[column])).filter((value) => value !== null);
  if (!values.length) return;
  const { low, high, place, ticks } = scaleOf(group, values, height);
  const yAt = (level) => top + (height * (high - level)) / (high - low);
  const rule = (level, colour) => {
    pen.strokeStyle = colourOf(colour);
    trace(pen, [
      [left, yAt(level)],
      [left + width, yAt(level)],
    ]);
    pen.stroke();
  };
  Object.assign(pen, { textAlign: "right", fillStyle: colourOf("muted"), lineWidth: 0.6 });
  let lastY = Infinity;
  for (const [level, text] of ticks) {
    rule(level, "line");
    if (lastY - yAt(level) < LABEL_PX) continue;
    lastY = yAt(level);
    pen.fillText(text, left - 5, yAt(level), left - 7);
  }
  pen.save();
  pen.beginPath();
  pen.rect(left, top, width, height);
  pen.clip();
  pen.lineWidth = 1.3;
  pen.setLineDash([4, 4]);
  for (const limit of group[0].limits) if (limit !== null) rule(limit, "warning");
  pen.setLineDash([]);
  columns.forEach((column, series) => {
    pen.strokeStyle = colourOf(`series-${series % SERIES}`);
    const isStepped = group[0].states.length > 0;
    drawSeries(pen, frames, column, {
      xOf,
      yOf: (value) => yAt(place(value)),
      gapS: GAP_RECORDS * (recordS ?? Infinity),
      isStepped,
    });
  });
  pen.restore();
}

export function drawChart(canvas, chart) {
  const { pen, width, height } = drawingOn(canvas) ?? {};
  if (!pen) return;
  const {
    groups,
    contacts,
    span: [startS, endS],
  } = chart;
  const [plotWidth, eachPx] = [width - LEFT_PX - RIGHT_PX, (height - FOOT_PX) / groups.length];
  const xOf = (tS) => LEFT_PX + (plotWidth * (Math.min(Math.max(tS, startS), endS) - startS)) / (endS - startS);
  const roughS = ((endS - startS) * TIME_TICK_PX) / plotWidth;
  const times = multiples(
    TIME_STEPS_S.find((each) => each >= roughS) ?? 86400 * Math.ceil(roughS / 86400),
    startS,
    endS,
  );
  const frames = chart.frames.filter(([tS]) => startS <= tS && tS <= endS);
  Object.assign(pen, { textBaseline: "middle", textAlign: "center", fillStyle: colourOf("muted") });
  if (!groups.length) return pen.fillText("Tick a value to plot it.", width / 2, height / 2);
  for (const tS of times) pen.fillText(clock(tS), Math.min(xOf(tS), width - 22), height - FOOT_PX / 2);
  groups.forEach((group, place) => {
    const [top, plotHeight] = [place * eachPx + TITLE_PX, eachPx - TITLE_PX];
    pen.fillStyle = `${colourOf("good")}22`;
    for (const [fromS, toS] of contacts) pen.fillRect(xOf(fromS), top, xOf(toS) - xOf(fromS), plotHeight);
    Object.assign(pen, { strokeStyle: colourOf("line"), lineWidth: 0.6 });
    for (const tS of times) pen.strokeRect(xOf(tS), top, 0, plotHeight);
    pen.strokeRect(LEFT_PX, top, plotWidth, plotHeight);
    drawTitle(pen, group, place * eachPx);
    drawPlot(pen, group, { ...chart, frames }, xOf, [LEFT_PX, top, plotWidth, plotHeight]);
  });
}
