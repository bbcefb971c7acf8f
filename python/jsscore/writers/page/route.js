// The followed job in the chart: its bars outlined, joined and labelled with their steps.
function drawJoin([x, y, width, height], [toX, toY]) {
  const [fromX, fromY, endY] = [x + width, y + height / 2, toY + height / 2];
  const bend = Math.min(20, Math.abs(toX - fromX) / 2);
  pen.stroke(new Path2D(`M${fromX} ${fromY}C${fromX + bend} ${fromY} ${toX - bend} ${endY} ${toX} ${endY}`));
}

// Within the bar if it fits, and otherwise beside it.
function drawStepLabel(op, [x, y, width, height]) {
  const text = stepLabel(op);
  const half = pen.measureText(text).width / 2 + 3;
  const beside = x + width + 2 * half < chart.width ? x + width + half + 2 : x - half - 2;
  const middle = 2 * half <= width ? x + width / 2 : beside;
  if (2 * half > width) {
    pen.fillStyle = "#ffffffd8";
    pen.fillRect(middle - half, y + height / 2 - 7, 2 * half, 14);
  }
  pen.fillStyle = inks.ink;
  pen.fillText(text, middle, y + height / 2 + 1);
}

function drawRoute(job) {
  const isInView = ([x, , width]) => x < chart.width && x + width > 0;
  // Joins lead to where a bar truly is, also outside the canvas.
  const uncut = ({ begin, end }, top) => [xOf(begin), top, xOf(end) - xOf(begin), chart.rowHeight];
  Object.assign(pen, { strokeStyle: inks.ink, lineWidth: 1.25, font: "600 12px system-ui, sans-serif" });
  for (const pane of chart.panes) {
    const own = pane.bookings.filter(({ op }) => jobOf[op] === job).map((booking) => [booking, pane.topOf.get(booking.row)]);
    if (pane.view === machineView) {
      const boxes = new Map(own.map(([booking, top]) => [booking.op, uncut(booking, top)]));
      for (const [op, box] of boxes) for (const earlier of predecessorsOf(op)) drawJoin(boxes.get(earlier), box);
    }
    for (const [booking, top] of own.filter((each) => isInView(uncut(...each)))) {
      if (stateOf(selected.point, booking.op) !== "frozen") pen.strokeRect(...barOf(booking, top));
      if (pane.view === machineView) drawStepLabel(booking.op, barOf(booking, top));
    }
  }
}
