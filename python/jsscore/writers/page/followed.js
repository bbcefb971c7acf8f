// The panel beside the chart that explains the followed order.
const paragraph = (...children) => element("p", children);

function aloneVerdict({ lateAlone, alone }) {
  if (lateAlone === null) return "Whether it would be late even alone in the shop is undecided.";
  const when = `complete at ${instant(alone)}`;
  return lateAlone ? `It would be late even alone in the shop, ${when}.` : `Alone in the shop it would be on time, ${when}.`;
}

function share(name, ticks, longest, remarks = []) {
  const line = element("div", [element("span", [name]), element("b", [spanText(BigInt(ticks))])], "share");
  return element("li", [line, bar(0, ticks / longest), element("div", remarks, "quiet")]);
}

const behindText = (behind, job) => behind.flatMap(([other, ticks], at) =>
  [at ? ", " : "behind ", other === job ? "its own steps" : jobLink(other), `\u00a0(${spanText(BigInt(ticks))})`]);

function whyLate(why, job) {
  const longest = Math.max(...why.shares.map(([, ticks]) => ticks));
  const waits = why.waits.map(({ name, ticks, behind }) => share(capitalised(name), ticks, why.waits[0].ticks, behindText(behind, job)));
  return [
    paragraph(aloneVerdict(why)),
    why.lastPart !== null && paragraph("It waits for its part ", jobLink(why.lastPart), "."),
    element("h4", ["Where its time goes"]),
    element("ul", why.shares.map(([name, ticks]) => share(name, ticks, longest))),
    waits.length && element("h4", ["Its longest waits"]),
    element("ul", waits),
  ];
}

function punctuality(point, job) {
  if (dueOf(job) === null) return [];
  const overrun = completionOf(point, job) - BigInt(dueOf(job));
  if (overrun > 0) return [element("span", [`Late by ${spanText(overrun)}`], "loss")];
  return [element("span", [overrun ? `On time, with ${spanText(-overrun)} to spare` : "Just on time"], "gain")];
}

function explanationOf(point, job) {
  const columns = data.orders.filter(({ cells }) => cells[job] !== null).map(({ heading, cells }) => `${heading}: ${cells[job]}`);
  const latestStart = point.explanation?.latestStarts[job] ?? null;
  const dates = [
    dueOf(job) !== null && `Due ${instant(dueOf(job))}`,
    `Complete ${instant(completionOf(point, job))}`,
    latestStart !== null && `Latest start ${instant(latestStart)}`,
    hasBegun(job) && "It has begun",
  ].filter(Boolean);
  const why = point.explanation?.late[job];
  return [
    element("p", [columns.join(" · ")], "quiet"),
    paragraph(...punctuality(point, job), ...dates.map((text) => element("div", [text]))),
    ...(why ? whyLate(why, job) : []),
    !why && latenessOf(point, job) && paragraph(data.limits.explained),
  ].filter(Boolean);
}

function stepLine(point, op) {
  const state = stateOf(point, op);
  return element("li", [
    element("b", [stepLabel(op)]), ` on ${machineView.names[point.machine[op]]}${state ? `, ${state}` : ""}`,
    element("div", [`${instant(point.starts[op])} to ${instant(endOf(point, op))}`], "quiet"),
  ]);
}

function showFollowed(point, job) {
  byId("followed").hidden = job === null;
  if (job === null) return;
  byId("followed-name").replaceChildren(swatch(job), `${capitalised(jobWord)} ${data.jobs[job]}`);
  byId("explanation").replaceChildren(...explanationOf(point, job));
  byId("steps").replaceChildren(...operationsOf(job).map((op) => stepLine(point, op)));
}
