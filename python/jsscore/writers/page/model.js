"use strict";
// The data, and what follows from it. Names reach the page only as text nodes or canvas text.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const jobOf = data.jobs.flatMap((_, job) => Array(data.first[job + 1] - data.first[job]).fill(job));
for (const job of data.undated) data.due[job] = null;
// A view has a row for each machine, worker or tool. The machines' comes first.
const [machineView, ...resourceViews] = data.views;
// Without alternatives, all points share their machines and durations.
for (const point of data.points) {
  point.machine ??= data.machine;
  point.duration ??= data.duration;
}

// Each operation on a row of the view, with the times between which it takes up that row.
function bookingsOf(point, view) {
  const booking = (op, row, begin, end) => ({ op, row, begin: Number(begin), end: Number(end) });
  if (view === machineView) {
    const end = (op) => point.ends?.[op] ?? Number(point.starts[op]) + Number(point.duration[op]);
    return point.machine.map((row, op) => booking(op, row, point.starts[op], end(op)));
  }
  const { rows, ops, ends } = heldIn(point, view);
  return ops.map((op, at) => booking(op, rows[at], (point.setupStarts ?? point.starts)[op], ends[at]));
}

// For each operation, the rows of the workers or the tools that it holds.
function rowsByOperation(point, view) {
  const held = jobOf.map(() => []);
  const { rows, ops } = heldIn(point, view);
  ops.forEach((op, at) => held[op].push(rows[at]));
  return held;
}

const heldIn = (point, view) => point.held[resourceViews.indexOf(view)];
const dueOf = (job) => data.due?.[job] ?? null;
const capitalised = (word) => word[0].toUpperCase() + word.slice(1);
const time = (ticks) => Number(ticks) / data.scale;
const endOf = (point, op) => (point.ends ? BigInt(point.ends[op]) : BigInt(point.starts[op]) + BigInt(point.duration[op]));
const stepOf = (op) => op - data.first[jobOf[op]] + 1;
const completions = (point) => point.completions.map(BigInt);
const latest = (ticks) => ticks.reduce((a, b) => (a > b ? a : b));
const hue = (job) => (210 + job * 137.508) % 360;
const colour = (job, alpha = 1) => `hsl(${hue(job)} 58% ${job % 2 ? 74 : 64}% / ${alpha})`;
const paleColour = (job) => `hsl(${hue(job)} 45% 90%)`;
const rounded = (value) => String(Number(value.toPrecision(Math.abs(value) < 1000 ? 4 : 8)));
