import { DAY, type Time } from "../../../billing/core/calendar";
import { decimalsOf, sum } from "../../../billing/core/money";
import { MOVEMENTS, type Movement } from "../../../billing/reports/snapshots";
import { formatMonth } from "../../../i18n/dates";
import { formatAmount } from "../../../i18n/numbers";
import type { Html } from "../../layout";
import { words } from "../../wording";

/** One calendar month of one currency's MRR. A month before the merchant began has no days. */
export type MrrMonth = {
  start: Time;
  end: Time;
  days: { day: Time; closingCents: number }[];
  movements: Record<Movement, number>;
};

type Props = { months: MrrMonth[]; currency: string };

/** Round amounts that span the values, and how far down the chart an amount lies, in percent. */
type Scale = { ticks: number[]; y(cents: number): number };

function scaleFor(values: number[], steps: number): Scale {
  const [low, high] = [Math.min(0, ...values), Math.max(1000, ...values)];
  const rough = (high - low) / steps;
  const magnitude = 10 ** Math.floor(Math.log10(rough));
  const step = magnitude * ([1, 2, 2.5, 5].find((times) => times * magnitude >= rough) ?? 10);
  const [bottom, top] = [Math.floor(low / step), Math.ceil(high / step)];
  return {
    ticks: Array.from({ length: top - bottom + 1 }, (_, index) => (bottom + index) * step),
    y: (cents) => ((top - cents / step) / (top - bottom)) * 100,
  };
}

/** Positions are in percent, so a chart fills any width while its labels keep their size. */
function percent(value: number): string {
  return `${value.toFixed(2)}%`;
}

function Axes({ months, currency, scale }: Props & { scale: Scale }): Html {
  const short = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
  return (
    <>
      {scale.ticks.map((cents) => {
        const y = percent(scale.y(cents));
        return (
          <>
            <line class={cents === 0 ? "zero" : undefined} x1="0" x2="100%" y1={y} y2={y} />
            <text x="-8" y={y} dy="4" text-anchor="end">
              {short.format(cents / 10 ** decimalsOf(currency)).replace("-", "−")}
            </text>
          </>
        );
      })}
      {months.map(({ start }, index) => (
        <text
          class={index % 2 === 0 ? "extra" : undefined}
          x={percent(((index + 0.5) / months.length) * 100)}
          y="100%"
          dy="20"
          text-anchor="middle"
        >
          {formatMonth(start).slice(0, 3)}
        </text>
      ))}
    </>
  );
}

/** MRR at the close of each day. */
export function MrrChart({ months, currency }: Props): Html {
  const days = months.flatMap(({ start, end, days }, index) =>
    days.map(({ day, closingCents }) => ({
      x: ((index + (day + DAY - start) / (end - start)) / months.length) * 100,
      cents: closingCents,
    })),
  );
  const scale = scaleFor(
    days.map(({ cents }) => cents),
    5,
  );
  const points = days.map(({ x, cents }) => `${x.toFixed(2)},${scale.y(cents).toFixed(2)}`).join(" ");
  const [first, last] = [days[0], days.at(-1)];
  return (
    <svg
      class="chart tall"
      role="img"
      aria-label={`Daily MRR in ${currency}. The table below has the figures.`}
    >
      <Axes months={months} currency={currency} scale={scale} />
      {first && last && (
        <>
          <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
            <polygon points={`${first.x.toFixed(2)},100 ${points} ${last.x.toFixed(2)},100`} />
            <polyline points={points} />
          </svg>
          <circle cx={percent(last.x)} cy={percent(scale.y(last.cents))} r="4" />
        </>
      )}
    </svg>
  );
}

/** Each month's movements, with gains stacked above the line and losses below. */
export function MovementChart({ months, currency }: Props): Html {
  const bars = months.flatMap(({ start, movements }, index) =>
    MOVEMENTS.filter((movement) => movements[movement] !== 0).map((movement) => {
      const cents = movements[movement];
      const under = MOVEMENTS.slice(0, MOVEMENTS.indexOf(movement)).filter(
        (other) => movements[other] * cents > 0,
      );
      const from = sum(under, (other) => movements[other]);
      return { index, start, movement, cents, ends: [from, from + cents] };
    }),
  );
  const scale = scaleFor(
    bars.flatMap(({ ends }) => ends),
    4,
  );
  return (
    <svg
      class="chart"
      role="img"
      aria-label={`Monthly movements in ${currency}. The table below has the figures.`}
    >
      <Axes months={months} currency={currency} scale={scale} />
      {bars.map(({ index, start, movement, cents, ends }) => (
        <rect
          class={movement}
          x={percent(((index + 0.25) / months.length) * 100)}
          width={percent(50 / months.length)}
          y={percent(scale.y(Math.max(...ends)))}
          height={percent(scale.y(0) - scale.y(Math.abs(cents)))}
        >
          <title>{`${words(movement)}, ${formatMonth(start)}: ${formatAmount(cents, currency)}`}</title>
        </rect>
      ))}
    </svg>
  );
}

/** Which colour is which movement. */
export function Legend(): Html {
  return (
    <ul class="legend">
      {MOVEMENTS.map((movement) => (
        <li class={movement}>{words(movement)}</li>
      ))}
    </ul>
  );
}
