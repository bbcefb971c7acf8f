// The Gantt chart, on a canvas so that 100,000 operations stay quick. Returns its `show`.
function makeGantt() {
  const canvas = byId("gantt");
  const pen = canvas.getContext("2d");
  const tip = byId("tip");
  const rows = data.machines.length;
  const rowHeight = Math.min(40, Math.max(14, 460 / rows), 8000 / rows);
  const bottom = rows * rowHeight;
  // One time axis for all points, so that they can be compared by eye.
  const horizon = time(latest(data.points.map((each) => latest(completions(each))))) || 1;
  let view = [0, horizon];
  let point, queues, left, width, hoveredJob = null, drag = null;

  const x = (t) => left + ((t - view[0]) / (view[1] - view[0])) * width;
  const timeAt = (pixel) => view[0] + ((pixel - left) / width) * (view[1] - view[0]);
  const short = (name) => (name.length > 22 ? name.slice(0, 21) + "…" : name);

  function extent(op) {
    const start = time(point.starts[op]);
    return [x(start), x(point.ends ? time(point.ends[op]) : start + time(point.duration[op]))];
  }

  function drawAxes() {
    const ratio = window.devicePixelRatio;
    canvas.style.height = `${bottom + 22}px`;
    canvas.width = canvas.clientWidth * ratio;
    canvas.height = (bottom + 22) * ratio;
    pen.scale(ratio, ratio);
    pen.font = "12px system-ui, sans-serif";
    pen.textBaseline = "middle";
    pen.textAlign = "right";
    left = 12 + data.machines.reduce((most, name) => Math.max(most, pen.measureText(short(name)).width), 0);
    width = canvas.clientWidth - left - 20;
    data.machines.forEach((name, row) => {
      if (row % Math.ceil(12 / rowHeight) === 0) pen.fillText(short(name), left - 8, (row + 0.5) * rowHeight);
    });
    pen.textAlign = "center";
    for (const [tick, label] of timeTicks(...view, Math.max(2, Math.min(10, Math.floor(width / 110))))) {
      pen.fillStyle = "#e8ebef";
      pen.fillRect(x(tick), 0, 1, bottom);
      pen.fillStyle = "#5f6b7c";
      pen.fillText(label, x(tick), bottom + 12);
    }
  }

  function band(row, begin, end, height, middle = 0.5) {
    const [from, to] = [Math.max(x(time(begin)), left), Math.min(x(time(end)), left + width)];
    if (from < to) pen.fillRect(from, (row + middle - height / 2) * rowHeight, to - from, height * rowHeight);
  }

  // Closed time comes last, so that it veils the pauses of what reaches across it.
  function drawMarks() {
    pen.fillStyle = hoveredJob === null ? "#3b4452" : "#3b445233";
    point.setupStarts?.forEach((begin, op) => band(point.machine[op], begin, point.setupEnds[op], 0.4));
    pen.fillStyle = hoveredJob === null ? "#c62828" : "#c6282833";
    if (data.due) {
      jobOf.forEach((job, op) => {
        const overdue = Math.max(Number(point.starts[op]), Number(data.due[job]) - Number(data.wait[job]));
        band(point.machine[op], overdue, endOf(point, op), 0.14, 0.87);
      });
    }
    pen.fillStyle = "#e3e6eae0";
    for (const { machines, stretches } of data.closed) {
      for (const row of machines) for (const [begin, end] of stretches) band(row, begin, end, 1);
    }
    pen.fillStyle = "#1d2430";
    if (data.now && x(time(data.now)) >= left) pen.fillRect(x(time(data.now)), 0, 1.5, bottom);
  }

  function draw() {
    drawAxes();
    const labels = [];
    jobOf.forEach((job, op) => {
      const [start, end] = extent(op);
      const [from, to] = [Math.max(start, left), Math.min(end, left + width)];
      if (to < from) return;
      const top = point.machine[op] * rowHeight;
      pen.fillStyle = colour(job, hoveredJob === null || hoveredJob === job ? 1 : 0.2);
      pen.fillRect(from, top + 0.1 * rowHeight, Math.max(to - from - (to - from > 5), 0.6), 0.8 * rowHeight);
      if (to - from > 10 && rowHeight >= 14 && pen.measureText(data.jobs[job]).width < to - from - 3) {
        labels.push([data.jobs[job], (from + to) / 2, top + rowHeight / 2 + 1]);
      }
    });
    drawMarks();
    pen.fillStyle = "#1d2430";
    for (const label of labels) pen.fillText(...label);
    if (drag) {
      pen.fillStyle = "#2b6cb033";
      pen.fillRect(drag[0], 0, drag[1] - drag[0], bottom);
    }
  }

  function operationAt({ offsetX, offsetY }) {
    const queue = (offsetX >= left - 2 && queues[Math.floor(offsetY / rowHeight)]) || [];
    const within = (slack) => queue.find((op) => {
      const [start, end] = extent(op);
      return start - slack <= offsetX && offsetX <= end + slack;
    });
    return within(0) ?? within(2);
  }

  function hover(op, event) {
    tip.hidden = op === undefined;
    if (!tip.hidden) {
      tip.textContent = `Job ${data.jobs[jobOf[op]]}, step ${stepOf(op)}${data.steps[op] ? ` (${data.steps[op]})` : ""}\n`
        + Object.entries(data.orders).map(([heading, cells]) => (cells[jobOf[op]] === null ? "" : `${heading} ${cells[jobOf[op]]}\n`)).join("")
        + `Machine ${data.machines[point.machine[op]]}\n`
        + `${instant(point.starts[op])} to ${instant(endOf(point, op))}, `
        + `duration ${exactTime(point.duration[op])}`
        + (Number(point.setups?.[op]) ? `\nSet-up of ${exactTime(point.setups[op])} from ${instant(point.setupStarts[op])}` : "")
        + (data.due ? `\nJob due ${instant(data.due[jobOf[op]])}` : "");
      tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
      tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 4)}px`;
    }
    const job = jobOf[op] ?? null;
    if (job !== hoveredJob || drag) {
      hoveredJob = job;
      draw();
    }
  }

  canvas.addEventListener("mousemove", (event) => {
    if (drag) drag[1] = event.offsetX;
    hover(drag ? undefined : operationAt(event), event);
  });
  canvas.addEventListener("mouseleave", () => hover(undefined));
  canvas.addEventListener("mousedown", (event) => (drag = [event.offsetX, event.offsetX]));
  addEventListener("mouseup", () => {
    if (drag && Math.abs(drag[1] - drag[0]) > 5) view = drag.map(timeAt).sort((a, b) => a - b);
    drag = null;
    draw();
  });
  canvas.addEventListener("dblclick", () => {
    view = [0, horizon];
    draw();
  });
  addEventListener("resize", draw);

  return (chosen) => {
    point = chosen;
    queues = queuesOf(point);
    tip.hidden = true;
    hoveredJob = null;
    draw();
  };
}
