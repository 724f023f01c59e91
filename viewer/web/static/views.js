// The ground track and the attitude, as the ground knows them. Out of contact, both are its prediction.

import { $, colourOf, drawingOn, make, trace } from "./page.js";

const DEGREE = Math.PI / 180;
// Seen from beside and a little above the orbit. The orbit frame has x along the track, and z to nadir.
const ACROSS = [0.87, 0.5, 0],
  DOWN = [-0.17, 0.3, 0.94],
  TOWARDS = [-0.47, 0.81, -0.34];

const dot = (one, other) => one[0] * other[0] + one[1] * other[1] + one[2] * other[2];
const mix = (vectors, shares) =>
  [0, 1, 2].map((axis) => vectors.reduce((sum, each, place) => sum + each[axis] * shares[place], 0));
const middleOf = (corners) =>
  mix(
    corners,
    corners.map(() => 1 / corners.length),
  );

function caption(pen, text, x, y, colour) {
  Object.assign(pen, { fillStyle: colourOf(colour), strokeStyle: colourOf("background"), lineWidth: 3 });
  const left = Math.max(4, Math.min(x, pen.canvas.clientWidth - pen.measureText(text).width - 4));
  pen.strokeText(text, left, y);
  pen.fillText(text, left, y);
}

/** The whole width of the world is shown; on a low canvas, the band of latitudes that the spacecraft is in. */
function drawMap(earth, { flight, pose, track }) {
  const { pen, width, height } = drawingOn($("map")) ?? {};
  if (!pen) return;
  const [scale, spare] = [width / 360, height - width / 2];
  const top = spare >= 0 ? spare / 2 : Math.min(0, Math.max(spare, height / 2 - scale * (90 - pose.place[0])));
  const at = ([latitude, longitude]) => [scale * ((longitude + 540) % 360), top + scale * (90 - latitude)];
  if (earth.complete) pen.drawImage(earth, 0, top, width, width / 2);

  const [sunLatitude, sunLongitude] = track.sun,
    darkPole = top + (sunLatitude > 0 ? width / 2 : 0);
  const dusk = Array.from({ length: 181 }, (_, place) => {
    const slope = -Math.cos((2 * place - 180 - sunLongitude) * DEGREE) / Math.tan((sunLatitude || 0.01) * DEGREE);
    return [2 * place * scale, top + scale * (90 - Math.atan(slope) / DEGREE)];
  });
  trace(pen, [[0, darkPole], ...dusk, [width, darkPole]]);
  pen.fillStyle = "#00000070";
  pen.fill();

  for (const [places, dashes] of [
    [track.behind, []],
    [track.ahead, [4, 3]],
  ]) {
    pen.beginPath();
    places.map(at).forEach(([x, y], place, points) => {
      if (place && Math.abs(x - points[place - 1][0]) > width / 2) pen.moveTo(x, y);
      else pen.lineTo(x, y);
    });
    pen.setLineDash(dashes);
    Object.assign(pen, { strokeStyle: colourOf("accent"), lineWidth: 1.3 });
    pen.stroke();
  }
  pen.setLineDash([]);
  const stations = flight.stations.map(([name, ...place]) => [name, place, "good"]);
  for (const [name, place, colour] of [...stations, [flight.target, track.cloud, "orange"], ["", pose.place, "text"]]) {
    const [x, y] = at(place);
    caption(pen, name.slice(0, 20), x + 6, y + (colour === "orange" ? 12 : -3), colour);
    pen.beginPath();
    pen.arc(x, y, name ? 3 : 4.5, 0, 2 * Math.PI);
    pen.stroke();
    pen.fill();
  }
}

function drawBody(pen, at, shape, pose) {
  const turned = (corners) => corners.map((corner) => mix(pose.axes, corner));
  const faces = shape.box.map((corners, place) => ({
    corners: turned(corners),
    normal: pose.axes[place >> 1].map((each) => (place % 2 ? -each : each)),
  }));
  const panels = shape.panels.filter((_, place) => pose.open[place]).map((corners) => ({ corners: turned(corners) }));
  const shown = [...faces.filter(({ normal }) => dot(normal, TOWARDS) > 0), ...panels];
  shown.sort((one, other) => dot(middleOf(one.corners), TOWARDS) - dot(middleOf(other.corners), TOWARDS));
  for (const { corners, normal } of shown) {
    const light = normal && pose.is_sunlit ? Math.max(0, dot(normal, pose.sun)) : 0;
    trace(
      pen,
      corners.map((corner) => at(corner)),
    );
    pen.closePath();
    Object.assign(pen, {
      fillStyle: normal ? `hsl(215 25% ${24 + 38 * light}%)` : "#1d3d77",
      strokeStyle: colourOf("muted"),
      lineWidth: 1,
    });
    pen.fill();
    pen.stroke();
  }
}

function drawAttitude({ flight, pose }) {
  const { pen, width, height } = drawingOn($("attitude")) ?? {};
  if (!pen) return;
  const reach = 0.4 * Math.min(width, height);
  const at = (point, length = 0.62) => [
    width / 2 + reach * length * dot(point, ACROSS),
    0.47 * height + reach * length * dot(point, DOWN),
  ];
  pen.beginPath();
  pen.arc(width / 2, 0.86 * height + 2 * width, 2 * width, 0, 2 * Math.PI);
  pen.fillStyle = pose.is_sunlit ? "#17436e" : "#0e1f36";
  pen.fill();
  const arrows = [
    [pose.sun, pose.is_sunlit ? "Sun" : "Sun (eclipsed)", "sun"],
    [pose.field, "Field", "field"],
    [pose.cloud, "Ash", "orange"],
    [pose.axes && mix(pose.axes, flight.shape.boresight), "Camera", "boresight"],
  ].filter(([direction]) => direction);
  const drawArrows = (isNear) => {
    for (const [direction, , colour] of arrows.filter(([each]) => dot(each, TOWARDS) > 0 === isNear)) {
      Object.assign(pen, { strokeStyle: colourOf(colour), fillStyle: colourOf(colour), lineWidth: 1.6 });
      trace(pen, [at(direction, isNear ? 0.3 : 0), at(direction, 1)]);
      pen.stroke();
      pen.beginPath();
      pen.arc(...at(direction, 1), 2.5, 0, 2 * Math.PI);
      pen.fill();
    }
  };
  drawArrows(false);
  if (pose.axes) drawBody(pen, at, flight.shape, pose);
  drawArrows(true);
  const taken = [];
  for (const [direction, name, colour] of arrows) {
    const [tipX, tipY] = at(direction, 1),
      textPx = pen.measureText(name).width;
    const x = dot(direction, ACROSS) < -0.05 ? tipX - textPx - 6 : tipX + 6;
    let y = Math.max(26, tipY + 4);
    while (taken.some((other) => Math.abs(other.y - y) < 12 && x < other.x + other.textPx && other.x < x + textPx))
      y += 12;
    taken.push({ x, y, textPx });
    caption(pen, name, x, y, colour);
  }
  caption(pen, `ATTITUDE, ${pose.axes ? (pose.is_live ? "AS ESTIMATED" : "PREDICTED") : "NOT KNOWN"}`, 6, 14, "muted");
  caption(pen, "flight →", width, height - 6, "muted");
}

export function viewsPanel(seat) {
  const draw = () => {
    if (!(seat.state.flight && seat.state.pose && seat.state.track)) return;
    drawMap(earth, seat.state);
    drawAttitude(seat.state);
  };
  const earth = make("img", { src: "/static/map.jpg", onload: draw });
  new ResizeObserver(draw).observe($("map"));
  seat.watch(["flight", "pose", "track"], draw);
}
