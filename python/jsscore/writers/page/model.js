"use strict";
// The data, and what follows from it. Names reach the page only as text nodes or canvas text.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const jobOf = data.jobs.flatMap((_, job) => Array(data.first[job + 1] - data.first[job]).fill(job));
// Without alternatives, all points share their machines and durations.
for (const point of data.points) {
  point.machine ??= data.machine;
  point.duration ??= data.duration;
}

function queuesOf(point) {
  const queues = data.machines.map(() => []);
  point.machine.forEach((machine, op) => queues[machine].push(op));
  return queues;
}

const time = (ticks) => Number(ticks) / data.scale;
const endOf = (point, op) => (point.ends ? BigInt(point.ends[op]) : BigInt(point.starts[op]) + BigInt(point.duration[op]));
const stepOf = (op) => op - data.first[jobOf[op]] + 1;
const completions = (point) => data.jobs.map((_, job) => endOf(point, data.first[job + 1] - 1) + BigInt(data.wait[job]));
const latest = (ticks) => ticks.reduce((a, b) => (a > b ? a : b));
const colour = (job, alpha = 1) => `hsl(${(210 + job * 137.508) % 360} 58% ${job % 2 ? 74 : 64}% / ${alpha})`;
const rounded = (value) => String(Number(value.toPrecision(Math.abs(value) < 1000 ? 4 : 8)));
