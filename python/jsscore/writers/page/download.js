// The chosen schedule as the CSV file that `--out` writes of it.
function scheduleCsv(point) {
  const cell = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const times = { start: (op) => point.starts[op], end: (op) => endOf(point, op), duration: (op) => point.duration[op] };
  if (point.setups) {
    times["changeover start"] = (op) => point.setupStarts[op];
    times.changeover = (op) => point.setups[op];
  }
  const dates = data.clock ? Object.keys(times).filter((name) => /(start|end)$/.test(name)) : [];
  const choices = {};
  for (const view of resourceViews) {
    const held = rowsByOperation(point, view);
    // Only the first name could make a formula of the cell.
    choices[`${view.kind}s`] = (op) => cell(held[op].map((row, at) => (at ? view.names : view.cells)[row]).join(" | "));
  }
  if (point.cost) choices.cost = (op) => exactCost(point.cost[op]);
  const rows = jobOf.map((job, op) => [
    cell(data.jobCells[job]), stepOf(op), cell(machineView.cells[point.machine[op]]),
    ...Object.values(times).map((of) => exactTime(of(op))), ...dates.map((name) => dateText(times[name](op))),
    ...Object.values(choices).map((of) => of(op)),
  ].join(","));
  const header = ["job,step,machine", ...Object.keys(times), ...dates.map((name) => `${name} date`), ...Object.keys(choices)];
  const text = [header.join(","), ...rows, ""].join("\n");
  return /[^\x00-\x7f]/.test(text) ? "\ufeff" + text : text;
}
