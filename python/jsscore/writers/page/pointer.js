// What a mouse, a finger and the buttons do to the chart.
const LEAST_DRAG = 5; // pixels; less is a click

function operationAt({ offsetX, offsetY, pointerType }) {
  const pane = chart.panes.find(({ top, bottom }) => top <= offsetY && offsetY < bottom);
  if (!pane) return undefined;
  const row = pane.rows[Math.floor((offsetY - pane.top) / chart.rowHeight)];
  const queue = pane.bookings.filter((booking) => booking.row === row);
  const within = (slack) => queue.find(({ begin, end }) => xOf(begin) - slack <= offsetX && offsetX <= xOf(end) + slack);
  return (within(0) ?? within(pointerType === "touch" ? 10 : 2))?.op;
}

// What the tip says of an operation.
function described(point, op) {
  const job = jobOf[op];
  const held = resourceViews.flatMap((view) => {
    const { ops, rows, ends } = heldIn(point, view);
    const until = (at) => (BigInt(ends[at]) < endOf(point, op) ? `, until ${instant(ends[at])}` : "");
    return ops.flatMap((each, at) => (each === op ? [`${capitalised(view.kind)} ${view.names[rows[at]]}${until(at)}`] : []));
  });
  return [
    `${capitalised(jobWord)} ${data.jobs[job]}, step ${stepLabel(op)}${stateOf(point, op) ? ` (${stateOf(point, op)})` : ""}`,
    ...data.orders.slice(0, 4).map(({ heading, cells }) => cells[job] !== null && `${heading} ${cells[job]}`),
    `Machine ${machineView.names[point.machine[op]]}`,
    point.changed?.has(op) && "Other machine or turn than in the old plan",
    ...held,
    `${instant(point.starts[op])} to ${instant(endOf(point, op))}, duration ${hoursText(point.duration[op])}`,
    Number(point.setups?.[op]) && `Set-up of ${hoursText(point.setups[op])} from ${instant(point.setupStarts[op])}`,
    point.cost && `Cost ${exactCost(point.cost[op])}`,
    dueOf(job) !== null && `Due ${instant(dueOf(job))}`,
  ].filter(Boolean).join("\n");
}

function hover(op, event) {
  const tip = byId("tip");
  tip.hidden = op === undefined;
  if (!tip.hidden) {
    tip.textContent = described(selected.point, op);
    tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
    tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 4)}px`;
  }
  if ((jobOf[op] ?? null) !== chart.hovered) {
    chart.hovered = jobOf[op] ?? null;
    drawChart();
  }
}

// A mouse marks the times to zoom to, and a finger pulls the chart along.
function dragTo(event) {
  const { drag } = chart;
  if (!drag.zooms) pan((drag.to - event.offsetX) / chart.width);
  drag.to = event.offsetX;
  drag.hasMoved ||= Math.abs(drag.to - drag.from) > LEAST_DRAG;
  if (drag.hasMoved) hover(undefined);
  drawChart();
}

function release(event) {
  const { drag } = chart;
  chart.drag = null;
  if (!drag) return;
  if (!drag.hasMoved) {
    const job = jobOf[operationAt(event)] ?? null;
    if (job !== null) follow(job);
  } else if (drag.zooms) {
    showTimes(...[drag.from, drag.to].map(ticksAt).sort((a, b) => a - b));
  }
  drawChart();
}

function setUpPointer() {
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    chart.drag = { from: event.offsetX, to: event.offsetX, zooms: event.pointerType === "mouse" };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => (chart.drag ? dragTo(event) : hover(operationAt(event), event)));
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", () => (chart.drag = null));
  canvas.addEventListener("pointerleave", () => hover(undefined));
  const moves = {
    earlier: () => pan(-0.5), later: () => pan(0.5),
    "zoom-out": () => zoom(0.5), "zoom-in": () => zoom(2), whole: () => showTimes(0, horizon),
  };
  for (const [id, move] of Object.entries(moves)) {
    byId(id).addEventListener("click", () => {
      move();
      drawChart();
    });
  }
  canvas.addEventListener("dblclick", () => byId("whole").click());
}
