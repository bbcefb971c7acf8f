// What the tip says of an operation.
function described(point, op) {
  const job = jobOf[op];
  const held = resourceViews.flatMap((view) => {
    const { ops, rows, ends } = heldIn(point, view);
    const until = (at) => (BigInt(ends[at]) < endOf(point, op) ? `, until ${instant(ends[at])}` : "");
    return ops.flatMap((each, at) => (each === op ? [`${capitalised(view.kind)} ${view.names[rows[at]]}${until(at)}`] : []));
  });
  return [
    `Job ${data.jobs[job]}, step ${stepOf(op)}${data.steps[op] ? ` (${data.steps[op]})` : ""}`,
    ...Object.entries(data.orders).map(([heading, cells]) => cells[job] !== null && `${heading} ${cells[job]}`),
    `Machine ${machineView.names[point.machine[op]]}`,
    ...held,
    `${instant(point.starts[op])} to ${instant(endOf(point, op))}, duration ${exactTime(point.duration[op])}`,
    Number(point.setups?.[op]) && `Set-up of ${exactTime(point.setups[op])} from ${instant(point.setupStarts[op])}`,
    point.cost && `Cost ${exactCost(point.cost[op])}`,
    dueOf(job) !== null && `Job due ${instant(dueOf(job))}`,
  ].filter(Boolean).join("\n");
}

// The Gantt chart, on a canvas so that 100,000 operations stay quick. Returns its `show`.
function makeGantt() {
  const canvas = byId("gantt");
  const pen = canvas.getContext("2d");
  const tip = byId("tip");
  const rows = data.views.reduce((sum, { names }) => sum + names.length, 0);
  const rowHeight = Math.min(40, Math.max(14, 460 / rows), 8000 / rows);
  // The views stand below one another, each with its heading above and the times below.
  const [headingHeight, axisHeight] = [resourceViews.length ? 26 : 0, 22];
  let height = 0;
  const panes = data.views.map((view) => {
    const top = height + headingHeight;
    const bottom = top + view.names.length * rowHeight;
    height = bottom + axisHeight;
    return { view, top, bottom };
  });
  // One time axis for all points, so that they can be compared by eye.
  const horizon = time(latest(data.points.map((each) => latest(completions(each))))) || 1;
  let shown = [0, horizon];
  let point, left, width, hoveredJob = null, drag = null;

  const x = (t) => left + ((t - shown[0]) / (shown[1] - shown[0])) * width;
  const timeAt = (pixel) => shown[0] + ((pixel - left) / width) * (shown[1] - shown[0]);
  const extent = ({ begin, end }) => [x(time(begin)), x(time(end))];

  // The members of a crew differ only in the ends of their names.
  function short(view, name) {
    const kept = view === machineView ? 0 : 5;
    return name.length > 22 ? `${name.slice(0, 21 - kept)}…${name.slice(name.length - kept)}` : name;
  }

  function clear() {
    const ratio = window.devicePixelRatio;
    canvas.style.height = `${height}px`;
    canvas.width = canvas.clientWidth * ratio;
    canvas.height = height * ratio;
    pen.scale(ratio, ratio);
    pen.font = "12px system-ui, sans-serif";
    pen.textBaseline = "middle";
    const widths = data.views.flatMap((view) => view.names.map((name) => pen.measureText(short(view, name)).width));
    left = 12 + widths.reduce((a, b) => Math.max(a, b));
    width = canvas.clientWidth - left - (resourceViews.length ? 44 : 20);
  }

  function drawAxes({ view, top, bottom }) {
    pen.fillStyle = "black";
    pen.textAlign = "right";
    view.names.forEach((name, row) => {
      if (row % Math.ceil(12 / rowHeight)) return;
      const middle = top + (row + 0.5) * rowHeight;
      pen.fillText(short(view, name), left - 8, middle);
      if (view !== machineView) pen.fillText(`${heldIn(point, view).percent[row].toFixed(0)}%`, canvas.clientWidth, middle);
    });
    pen.fillStyle = "#5f6b7c";
    if (view !== machineView) pen.fillText("load", canvas.clientWidth, top - 9);
    pen.textAlign = "left";
    if (headingHeight) pen.fillText(`By ${view.kind}`, 0, top - 9);
    pen.textAlign = "center";
    for (const [tick, label] of timeTicks(...shown, Math.max(2, Math.min(10, Math.floor(width / 110))))) {
      pen.fillStyle = "#e8ebef";
      pen.fillRect(x(tick), top, 1, bottom - top);
      pen.fillStyle = "#5f6b7c";
      pen.fillText(label, x(tick), bottom + 12);
    }
  }

  function band(top, begin, end, share, middle = 0.5) {
    const [from, to] = [Math.max(x(time(begin)), left), Math.min(x(time(end)), left + width)];
    if (from < to) pen.fillRect(from, top + (middle - share / 2) * rowHeight, to - from, share * rowHeight);
  }

  function eachBooking(pane, action) {
    for (const booking of pane.bookings) action(booking, pane.top + booking.row * rowHeight);
  }

  // Closed time comes late, so that it veils what reaches across it. A pause may have another row's cause.
  function drawMarks(pane) {
    pen.fillStyle = hoveredJob === null ? "#3b4452" : "#3b445233";
    if (point.setups) eachBooking(pane, ({ op }, top) => band(top, point.setupStarts[op], point.setupEnds[op], 0.4));
    pen.fillStyle = hoveredJob === null ? "#c62828" : "#c6282833";
    if (data.due) eachBooking(pane, ({ op, end }, top) => band(top, Math.max(point.starts[op], data.overdue[op]), end, 0.14, 0.87));
    pen.fillStyle = "#e3e6eae0";
    for (const { rows, stretches } of pane.view.closed) {
      for (const row of rows) for (const [begin, end] of stretches) band(pane.top + row * rowHeight, begin, end, 1);
    }
    eachBooking(pane, ({ op, end }, top) => point.pauses[op]?.forEach(([from, to]) => {
      pen.fillStyle = paleColour(jobOf[op]);
      if (from < end) band(top, from, to, 0.84, 0.52);
    }));
    pen.fillStyle = "#1d2430";
    if (data.now && x(time(data.now)) >= left) pen.fillRect(x(time(data.now)), pane.top, 1.5, pane.bottom - pane.top);
  }

  function drawPane(pane) {
    drawAxes(pane);
    const labels = [];
    eachBooking(pane, (booking, top) => {
      const [start, end] = extent(booking);
      const [from, to, job] = [Math.max(start, left), Math.min(end, left + width), jobOf[booking.op]];
      if (to < from) return;
      pen.fillStyle = colour(job, hoveredJob === null || hoveredJob === job ? 1 : 0.2);
      pen.fillRect(from, top + 0.1 * rowHeight, Math.max(to - from - (to - from > 5), 0.6), 0.8 * rowHeight);
      const afterSetup = Math.max(from, x(time(point.starts[booking.op])));
      if (to - afterSetup > 10 && rowHeight >= 14 && pen.measureText(data.jobs[job]).width < to - afterSetup - 3) {
        labels.push([data.jobs[job], (afterSetup + to) / 2, top + rowHeight / 2 + 1]);
      }
    });
    drawMarks(pane);
    pen.fillStyle = "#1d2430";
    for (const label of labels) pen.fillText(...label);
  }

  function draw() {
    clear();
    panes.forEach(drawPane);
    if (drag) {
      pen.fillStyle = "#2b6cb033";
      pen.fillRect(drag[0], 0, drag[1] - drag[0], height - axisHeight);
    }
  }

  function operationAt({ offsetX, offsetY }) {
    const pane = panes.find(({ top, bottom }) => top <= offsetY && offsetY < bottom);
    if (!pane || offsetX < left - 2) return undefined;
    const queue = pane.bookings.filter(({ row }) => row === Math.floor((offsetY - pane.top) / rowHeight));
    const within = (slack) => queue.find((booking) => {
      const [start, end] = extent(booking);
      return start - slack <= offsetX && offsetX <= end + slack;
    });
    return (within(0) ?? within(2))?.op;
  }

  function hover(op, event) {
    tip.hidden = op === undefined;
    if (!tip.hidden) {
      tip.textContent = described(point, op);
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
    if (drag && Math.abs(drag[1] - drag[0]) > 5) shown = drag.map(timeAt).sort((a, b) => a - b);
    drag = null;
    draw();
  });
  canvas.addEventListener("dblclick", () => {
    shown = [0, horizon];
    draw();
  });
  addEventListener("resize", draw);

  return (chosen) => {
    point = chosen;
    for (const pane of panes) pane.bookings = bookingsOf(point, pane.view);
    tip.hidden = true;
    hoveredJob = null;
    draw();
  };
}
