// The Gantt chart, on a canvas so that 100,000 operations stay quick.
const canvas = byId("gantt");
const pen = canvas.getContext("2d");
const pageStyle = getComputedStyle(document.documentElement);
const inks = Object.fromEntries(
  ["ink", "grid", "setup", "late", "nights", "downtime", "downtime-ground", "finished", "changed", "drag"]
    .map((name) => [name, pageStyle.getPropertyValue(`--${name}`)]));

function hatching() {
  const tile = Object.assign(element("canvas", []), { width: 8, height: 8 }).getContext("2d");
  tile.fillStyle = inks["downtime-ground"];
  tile.fillRect(0, 0, 8, 8);
  tile.strokeStyle = inks.downtime;
  tile.stroke(new Path2D("M-4 4l8 -8M0 8l8 -8M4 12l8 -8"));
  return pen.createPattern(tile.canvas, "repeat");
}

inks.hatching = hatching();

// Fills a share of a row's height between two times.
function band(top, begin, end, share, middle = 0.5) {
  const [from, to] = [Math.max(xOf(begin), 0), Math.min(xOf(end), chart.width)];
  if (from < to) pen.fillRect(from, top + (middle - share / 2) * chart.rowHeight, to - from, share * chart.rowHeight);
}

// The [x, y, width, height] of a booking's bar, cut off just outside the canvas.
function barOf({ begin, end }, top) {
  const [from, to] = [Math.max(xOf(begin), -3), Math.min(xOf(end), chart.width + 3)];
  return [from, top + 0.1 * chart.rowHeight, Math.max(to - from - (to - from > 5), 0.6), 0.8 * chart.rowHeight];
}

// While a job is followed or hovered, all others are faint.
function eachBooking(pane, action) {
  const inFront = (job) => job === chart.hovered || job === selected.job || (chart.hovered ?? selected.job) === null;
  for (const booking of pane.bookings) {
    if (booking.end < chart.from || (selected.point.setupStarts?.[booking.op] ?? booking.begin) > chart.to) continue;
    pen.globalAlpha = inFront(jobOf[booking.op]) ? 1 : 0.25;
    action(booking, pane.topOf.get(booking.row));
  }
  pen.globalAlpha = 1;
}

function drawBar(booking, top) {
  const [{ op, end }, { point }] = [booking, selected];
  const isGrey = stateOf(point, op) === "finished";
  pen.fillStyle = isGrey ? inks.finished : colour(jobOf[op]);
  pen.fillRect(...barOf(booking, top));
  if (point.setups) {
    pen.fillStyle = inks.setup;
    band(top, point.setupStarts[op], point.setupEnds[op], isGrey ? 0.2 : 0.4);
  }
  if (data.due) {
    pen.fillStyle = inks.late;
    band(top, Math.max(point.starts[op], data.overdue[op]), end, 0.14, 0.87);
  }
}

// A pause may have another row's cause.
function drawPauses({ op, end }, top) {
  for (const [from, to] of selected.point.pauses[op] ?? []) {
    pen.fillStyle = stateOf(selected.point, op) === "finished" ? inks.grid : paleColour(jobOf[op]);
    if (from < end) band(top, from, to, 0.84, 0.52);
  }
}

function drawClosed(pane, kind, fill) {
  pen.fillStyle = fill;
  for (const calendar of pane.view.closed) {
    for (const row of calendar.rows.filter((each) => pane.topOf.has(each))) {
      for (const [begin, end] of calendar[kind]) band(pane.topOf.get(row), begin, end, 1);
    }
  }
}

function drawOutline(booking, top) {
  const state = stateOf(selected.point, booking.op);
  if (state !== "running" && state !== "frozen") return;
  pen.lineWidth = state === "running" ? 2 : 1;
  pen.setLineDash(state === "running" ? [] : [3, 2]);
  pen.strokeRect(...barOf(booking, top));
  pen.setLineDash([]);
}

function drawChangeMark({ op, begin }, top) {
  if (selected.point.changed.has(op)) pen.fill(new Path2D(`M${xOf(begin)} ${top + 0.1 * chart.rowHeight}h8l-8 8z`));
}

function drawName(booking, top) {
  const job = jobOf[booking.op];
  const [from, to] = [Math.max(xOf(selected.point.starts[booking.op]), 0), Math.min(xOf(booking.end), chart.width)];
  if (job === selected.job || to - from < 10 || pen.measureText(data.jobs[job]).width > to - from - 3) return;
  pen.globalAlpha = Math.max(pen.globalAlpha, 0.6);
  pen.fillText(data.jobs[job], (from + to) / 2, top + chart.rowHeight / 2 + 1);
}

// Closed time comes after the bars, so that it veils what reaches across it.
function drawPane(pane) {
  pen.fillStyle = inks.grid;
  for (const [x] of axisMarks()) pen.fillRect(x, pane.top, 1, pane.bottom - pane.top);
  eachBooking(pane, drawBar);
  drawClosed(pane, "nights", inks.nights);
  eachBooking(pane, drawPauses);
  drawClosed(pane, "downtime", inks.hatching);
  pen.fillStyle = pen.strokeStyle = inks.ink;
  if (kept.size) eachBooking(pane, drawOutline);
  if (chart.rowHeight >= 14) eachBooking(pane, drawName);
  pen.fillStyle = inks.changed;
  if (selected.point.changed && pane.view === machineView) eachBooking(pane, drawChangeMark);
}

function drawChart() {
  canvas.style.height = `${chart.height}px`;
  chart.width = canvas.clientWidth;
  // Phones refuse a canvas of more than 16 million pixels.
  const ratio = Math.min(devicePixelRatio, Math.sqrt(16e6 / (chart.width * chart.height)));
  [canvas.width, canvas.height] = [chart.width * ratio, chart.height * ratio];
  pen.scale(ratio, ratio);
  Object.assign(pen, { font: "12px system-ui, sans-serif", textBaseline: "middle", textAlign: "center" });
  chart.panes.forEach(drawPane);
  for (const { ticks, ink } of flaggedTimes()) {
    pen.fillStyle = inks[ink];
    pen.fillRect(xOf(ticks) - 1, 0, 2, chart.height);
  }
  if (selected.job !== null) drawRoute(selected.job);
  if (chart.drag?.zooms) {
    pen.fillStyle = inks.drag;
    pen.fillRect(chart.drag.from, 0, chart.drag.to - chart.drag.from, chart.height);
  }
  showAxis();
}

function showLegend(point) {
  const closed = data.views.flatMap((view) => view.closed);
  const states = new Set(data.kept.map((op) => stateOf(point, op)));
  const keys = {
    setup: point.setups,
    late: lateJobs(point).length,
    nights: closed.some(({ nights }) => nights.length),
    downtime: closed.some(({ downtime }) => downtime.length),
    changed: point.changed?.size,
    paused: Object.keys(point.pauses).length,
    ...Object.fromEntries(["finished", "running", "frozen"].map((state) => [state, states.has(state)])),
  };
  for (const [name, isShown] of Object.entries(keys)) byId(`${name}-key`).hidden = !isShown;
}
