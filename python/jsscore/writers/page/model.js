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

function exactTime(ticks) {
  const decimals = String(data.scale).length - 1;
  if (decimals === 0) return String(ticks);
  const digits = String(ticks).replace("-", "").padStart(decimals + 1, "0");
  const text = `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`.replace(/\.?0*$/, "");
  return (ticks < 0 ? "-" : "") + text;
}

function axisTicks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: count + 1 }, (_, i) => Number(((first + i) * step).toPrecision(14)))
    .filter((value) => value <= high);
}

function scheduleCsv(point) {
  const cell = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const rows = jobOf.map((job, op) => [
    cell(data.jobCells[job]), stepOf(op), cell(data.machineCells[point.machine[op]]),
    exactTime(point.starts[op]), exactTime(endOf(point, op)), exactTime(point.duration[op]),
    ...(point.setups ? [exactTime(point.setupStarts[op]), exactTime(point.setups[op])] : []),
  ].join(","));
  const text = [`job,step,machine,start,end,duration${point.setups ? ",changeover start,changeover" : ""}`, ...rows, ""].join("\n");
  return /[^\x00-\x7f]/.test(text) ? "\ufeff" + text : text;
}
