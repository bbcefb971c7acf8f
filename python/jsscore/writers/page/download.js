// The chosen schedule as the CSV file that `--out` writes of it.
function scheduleCsv(point) {
  const cell = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const times = { start: (op) => point.starts[op], end: (op) => endOf(point, op), duration: (op) => point.duration[op] };
  if (point.setups) {
    times["changeover start"] = (op) => point.setupStarts[op];
    times.changeover = (op) => point.setups[op];
  }
  const dates = data.clock ? Object.keys(times).filter((name) => /(start|end)$/.test(name)) : [];
  const rows = jobOf.map((job, op) => [
    cell(data.jobCells[job]), stepOf(op), cell(data.machineCells[point.machine[op]]),
    ...Object.values(times).map((of) => exactTime(of(op))), ...dates.map((name) => dateText(times[name](op))),
  ].join(","));
  const header = ["job,step,machine", ...Object.keys(times), ...dates.map((name) => `${name} date`)];
  const text = [header.join(","), ...rows, ""].join("\n");
  return /[^\x00-\x7f]/.test(text) ? "\ufeff" + text : text;
}
