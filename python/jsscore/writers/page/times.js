// Times as exact numbers, and as dates where the shop has an origin and a unit.
function exact(ticks, scale) {
  const decimals = String(scale).length - 1;
  if (decimals === 0) return String(ticks);
  const digits = String(ticks).replace("-", "").padStart(decimals + 1, "0");
  const text = `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`.replace(/\.?0*$/, "");
  return (ticks < 0 ? "-" : "") + text;
}

const time = (ticks) => Number(ticks) / data.scale;
const rounded = (value) => String(Number(value.toPrecision(Math.abs(value) < 1000 ? 4 : 8)));
const exactTime = (ticks) => exact(ticks, data.scale);
const exactCost = (ticks) => exact(ticks, data.costScale);

function axisTicks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: count + 1 }, (_, i) => Number(((first + i) * step).toPrecision(14)))
    .filter((value) => value <= high);
}

const secondsAt = (value) => data.origin + value * data.unit.seconds;

function dateText(ticks) {
  const text = new Date(1000 * Math.round(secondsAt(time(ticks)))).toISOString();
  return text.slice(0, 19).replace("T", " ").replace(/:00$/, "");
}

// For the eye, so without seconds unless the shop counts in them.
const instant = (ticks) => (hasDates ? dateText(ticks).slice(0, data.unit.name === "second" ? 19 : 16) : exactTime(ticks));

// The [time, label] of each mark on a time axis of this many pixels.
function timeTicks(low, high, width) {
  const isNarrow = width < 400;
  const count = Math.max(2, Math.floor(width / (isNarrow ? 50 : 85)));
  if (!hasDates) return axisTicks(low, high, count).map((value) => [value, value]);
  const [hour, day] = [3600, 86400];
  const rough = (secondsAt(high) - secondsAt(low)) / count;
  const steps = [60, 300, 900, hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 4 * day, 7 * day];
  const step = steps.find((each) => each >= rough) ?? 7 * day * Math.ceil(rough / (7 * day));
  const monday = 4 * day;
  const first = Math.ceil((secondsAt(low) - monday) / step) * step + monday;
  return Array.from({ length: count + 1 }, (_, i) => first + i * step)
    .filter((seconds) => seconds <= secondsAt(high))
    .map((seconds) => {
      const [weekday, date, month, , clock] = new Date(1000 * seconds).toUTCString().split(/,? /);
      const label = seconds % day ? clock.slice(0, 5) : `${Number(date)} ${month}`;
      return [(seconds - data.origin) / data.unit.seconds, isNarrow ? label : `${weekday} ${label}`];
    });
}
