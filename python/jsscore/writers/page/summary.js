// What the page opens with: lateness, the bottleneck, and what a replan changed.
const datedJobs = allJobs.filter((job) => dueOf(job) !== null);

function headline(point, late) {
  if (!datedJobs.length) return `All work is done at ${instant(makespanOf(point))}`;
  const dated = datedJobs.length < allJobs.length ? " with a due date" : "";
  if (!late.length) return `No ${jobWord} is late`;
  return `${late.length} of ${counted(datedJobs.length, jobWord)}${dated} ${late.length === 1 ? "is" : "are"} late`;
}

function punctualityFigures(point, late) {
  const overrun = (job) => completionOf(point, job) - BigInt(dueOf(job));
  const worst = datedJobs.reduce((a, b) => (overrun(b) > overrun(a) ? b : a));
  const allDone = figure("all done", instant(makespanOf(point)));
  if (!late.length) return [figure("least time to spare", spanText(-overrun(worst)), jobLink(worst)), allDone];
  const inAll = late.length > 1 ? [figure("late in all", spanText(totalLateness(point)))] : [];
  return [...inAll, figure(late.length > 1 ? "worst" : "late by", spanText(overrun(worst)), jobLink(worst)), allDone];
}

function changeFigures(point) {
  // Without due dates, the summary has the objectives' values already.
  if (!point.changed || (!data.due && changesSide >= 0)) return [];
  return [figure("changed operations", String(point.changed.size), `of ${jobOf.length - begun.size} to come`)];
}

function bottleneckFigures(point) {
  if (!point.explanation) return [figure("bottleneck", "–", `known for point ${data.chosen} only`)];
  if (!point.explanation.bottleneck) return [];
  const { name, load, holdsUp } = point.explanation.bottleneck;
  const busy = `at ${(100 * load).toFixed(0)}% of open time${now ? " from now on" : ""}`;
  return [figure("bottleneck", name, holdsUp ? `holds up ${counted(holdsUp, `late ${jobWord}`)}, ${busy}` : `the busiest, ${busy}`)];
}

function showSummary(point) {
  const late = lateJobs(point);
  byId("headline").textContent = headline(point, late);
  byId("headline").className = late.length ? "loss" : datedJobs.length ? "gain" : "";
  const figures = datedJobs.length ? punctualityFigures(point, late) : [];
  byId("figures").replaceChildren(...figures, ...changeFigures(point), ...bottleneckFigures(point));
  // A replan's changes need the room.
  const reasons = point.explanation?.reasons.slice(0, data.changes.length ? 1 : undefined) ?? [];
  byId("reasons").replaceChildren(...reasons.map(([job, reason]) =>
    element("li", [`${capitalised(jobWord)} `, jobLink(job), ` is late by ${spanText(latenessOf(point, job))}. ${reason}`])));
}

function setUpSummary() {
  byId("replan").hidden = !data.changes.length;
  byId("changes").replaceChildren(...data.changes.map((text) => element("li", [text])));
  byId("limits").hidden = !Object.keys(data.limits).length;
  byId("limits").textContent = Object.values(data.limits).join(" ");
}
