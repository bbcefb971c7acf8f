// A schedule as the CSV file that `--out` writes of it.
function scheduleCsv(point) {
  const cell = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const times = { start: (op) => point.starts[op], end: (op) => endOf(point, op), duration: (op) => point.duration[op] };
  if (point.setups) {
    times["changeover start"] = (op) => point.setupStarts[op];
    times.changeover = (op) => point.setups[op];
  }
  const dates = hasDates ? Object.keys(times).filter((name) => /(start|end)$/.test(name)) : [];
  const further = {};
  for (const view of resourceViews) {
    const held = rowsByOperation(point, view);
    // Only the first name could make a formula of the cell.
    further[`${view.kind}s`] = (op) => cell(held[op].map((row, at) => (at ? view.names : view.cells)[row]).join(" | "));
  }
  if (point.cost) further.cost = (op) => exactCost(point.cost[op]);
  const stepCells = new Map(data.stepCells);
  if (data.steps.length) further.label = (op) => cell(stepCells.get(stepLabel(op)) ?? stepLabel(op));
  const rows = jobOf.map((job, op) => [
    cell(data.jobCells[job]), placeOf(op), cell(machineView.cells[point.machine[op]]),
    ...Object.values(times).map((of) => exactTime(of(op))), ...dates.map((name) => dateText(times[name](op))),
    ...Object.values(further).map((of) => of(op)),
  ].join(","));
  const header = ["job,step,machine", ...Object.keys(times), ...dates.map((name) => `${name} date`), ...Object.keys(further)];
  const text = [header.join(","), ...rows, ""].join("\n");
  return /[^\x00-\x7f]/.test(text) ? "\ufeff" + text : text;
}

function downloadSchedule(point) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([scheduleCsv(point)], { type: "text/csv" }));
  link.download = `point-${String(point.number).padStart(3, "0")}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
