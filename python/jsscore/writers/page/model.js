"use strict";
// The data, and what follows from it. Names reach the page only as text nodes or canvas text.
const data = JSON.parse(document.getElementById("data").textContent);
const allJobs = [...data.jobs.keys()];
const jobOf = allJobs.flatMap((job) => Array(data.first[job + 1] - data.first[job]).fill(job));
const [begun, kept] = [new Set(data.begun), new Set(data.kept)];
for (const job of data.undated) data.due[job] = null;
// A view has a row for each machine, worker or tool. The machines' comes first.
const [machineView, ...resourceViews] = data.views;
// Without alternatives, all points share their machines and durations.
for (const point of data.points) {
  point.machine ??= data.machine;
  point.duration ??= data.duration;
  // The operations that have another machine or turn than in the old plan, or null without one.
  point.changed &&= new Set(point.changed);
}
const now = Number(data.now);
const hasDates = data.origin !== null;
const chosenPoint = data.points.find((point) => point.number === data.chosen);
// A planner says "order" where a textbook says "job".
const jobWord = data.unit || data.orders.length ? "order" : "job";

// What the reader has picked: a point of the front, and the job to follow or null.
const selected = { point: chosenPoint, job: null };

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

// "finished", "running", "frozen", or null for an operation that the plan was free to move.
function stateOf(point, op) {
  if (begun.has(op)) return endOf(point, op) <= BigInt(data.now) ? "finished" : "running";
  return kept.has(op) ? "frozen" : null;
}

// In ticks, and 0 for a job that is on time or has no due date.
const latenessOf = (point, job) => (dueOf(job) === null ? 0n : largest([0n, completionOf(point, job) - BigInt(dueOf(job))]));
const lateJobs = (point) => allJobs.filter((job) => latenessOf(point, job) > 0);
const totalLateness = (point) => allJobs.reduce((sum, job) => sum + latenessOf(point, job), 0n);
const completionOf = (point, job) => BigInt(point.completions[job]);
const makespanOf = (point) => largest(point.completions.map(BigInt));
const startOf = (point, job) => operationsOf(job).reduce((least, op) => Math.min(least, point.starts[op]), Infinity);
const endOf = (point, op) => (point.ends ? BigInt(point.ends[op]) : BigInt(point.starts[op]) + BigInt(point.duration[op]));
const hasBegun = (job) => operationsOf(job).some((op) => begun.has(op));
const heldIn = (point, view) => point.held[resourceViews.indexOf(view)];
const valuesOf = (point) => data.front[point.number - 1];
const dueOf = (job) => data.due?.[job] ?? null;
const operationsOf = (job) => Array.from({ length: data.first[job + 1] - data.first[job] }, (_, step) => data.first[job] + step);
const placeOf = (op) => op - data.first[jobOf[op]] + 1;
const stepLabel = (op) => data.steps[op] ?? String(placeOf(op));
const predecessorsOf = (op) => data.follows[op] ?? (placeOf(op) > 1 ? [op - 1] : []);
const largest = (values) => values.reduce((a, b) => (a > b ? a : b));
