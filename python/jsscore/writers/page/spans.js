// Lengths of time in words. A shop without a unit has plain numbers.
const UNITS = [["day", "d", 86400], ["hour", "h", 3600], ["minute", "min", 60], ["second", "s", 1]];

// In the two greatest units that it reaches, rounded, as `span_text` does for the terminal.
function inUnits(ticks) {
  if (!data.unit) return typeof ticks === "number" ? rounded(time(ticks)) : exactTime(ticks);
  const seconds = time(ticks) * data.unit.seconds;
  if (!seconds) return `0 ${UNITS.find(([name]) => name === data.unit.name)[1]}`;
  for (let at = 0; at + 1 < UNITS.length; at++) {
    const [[, greatSymbol, great], [, smallSymbol, small]] = UNITS.slice(at);
    if (seconds < great - (UNITS[at + 2] ?? UNITS[at + 1])[2] / 2) continue;
    const [count, inAGreat] = [Math.round(seconds / small), great / small];
    return `${Math.floor(count / inAGreat)} ${greatSymbol}${count % inAGreat ? ` ${count % inAGreat} ${smallSymbol}` : ""}`;
  }
  return `${Number(seconds.toPrecision(2))} s`;
}

// A line never breaks within it. Ticks that are a BigInt are exact.
const spanText = (ticks) => inUnits(ticks).replaceAll(" ", "\u00a0");

// For working time, of which a day of 24 hours would give a wrong idea.
function hoursText(ticks) {
  const hours = !data.unit || data.unit.name === "day" ? 0 : (time(ticks) * data.unit.seconds) / 3600;
  return hours >= 10 ? `${Number(hours.toFixed(1))} h` : spanText(BigInt(ticks));
}

// For an axis of this length in the shop's unit: the name of a handy unit, and its size in the shop's.
function unitFor(length) {
  if (!data.unit) return [null, 1];
  const [name, , seconds] = UNITS.find((unit) => length * data.unit.seconds >= 2 * unit[2]) ?? UNITS.at(-1);
  return [name, seconds / data.unit.seconds];
}
