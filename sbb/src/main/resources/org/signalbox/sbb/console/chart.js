// A line graph of the monitor's points. Pointing at it, or the arrow keys, put an earlier moment in the legend.

import { count, fill, h, svg, timeOfDay, update } from './dom.js';

const HEIGHT = 164;
const [LEFT, RIGHT, TOP, BOTTOM] = [44, 8, 8, 22];
const COLOURS = 6;
const STEPS = 4;
const OTHER = 'all others';

/** Returns the least of 1, 2 or 5 times a power of ten that covers the peak in so many steps. */
function stepFor(peak) {
  const least = Math.max(peak / STEPS, 1);
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find(factor => power * factor >= least);
}

/** Returns the lines as `{name, valueAt}`. If there are more than colours, the smallest are summed into one. */
function linesOf(graph, points, keepIdle) {
  const totals = new Map();
  points.forEach(point => point[graph]?.forEach((value, name) => totals.set(name, (totals.get(name) ?? 0) + value)));
  let names = [...totals.keys()].filter(name => keepIdle || totals.get(name) > 0);
  const rest = names.length > COLOURS ? [...names].sort((a, b) => totals.get(b) - totals.get(a)).slice(COLOURS - 1) : [];
  names = names.filter(name => !rest.includes(name));
  const line = (name, parts) => (
    { name, valueAt: point => point?.[graph] && parts.reduce((sum, part) => sum + (point[graph].get(part) ?? 0), 0) });
  return [...names.map(name => line(name, [name])), ...(rest.length > 0 ? [line(OTHER, rest)] : [])];
}

/** Splits a line's coordinates where the node did not answer. */
function stretches(points, line, x, y) {
  const all = [[]];
  for (const point of points) {
    const value = line.valueAt(point);
    if (value === undefined) {
      all.push([]);
    } else {
      all[all.length - 1].push([x(point.time).toFixed(1), y(value).toFixed(1)]);
    }
  }
  return all.filter(stretch => stretch.length > 1);
}

export class Chart {
  /** With `whenIdle`, lines that stay at 0 are left out, and that text stands in if none is left. */
  constructor(graph, title, unit, whenIdle) {
    Object.assign(this, { graph, whenIdle, points: [], span: 1, colours: new Map() });
    this.plot = svg('svg', { class: 'plot', height: HEIGHT, role: 'img', tabindex: 0, 'aria-label': `${title}, ${unit}`,
      onpointermove: event => this.pointAt(event.offsetX),
      onpointerleave: () => this.choose(undefined),
      onblur: () => this.choose(undefined),
      onkeydown: event => this.step({ ArrowLeft: -1, ArrowRight: 1 }[event.key]) });
    this.moment = h('span.moment');
    this.legend = h('ul.legend');
    this.element = h('section.card.chart', { id: graph },
      h('h2', {}, title, h('small', {}, unit), this.moment), this.plot, this.legend);
    new ResizeObserver(() => this.draw()).observe(this.plot);
  }

  show(points, span) {
    this.end = points[points.length - 1]?.time ?? Date.now();
    this.span = span;
    this.points = points.filter(point => point.time >= this.end - span);
    this.draw();
  }

  x(time) {
    return LEFT + (this.width - LEFT - RIGHT) * (1 - (this.end - time) / this.span);
  }

  pointAt(x) {
    const distance = point => Math.abs(this.x(point.time) - x);
    this.choose([...this.points].sort((a, b) => distance(a) - distance(b))[0]);
  }

  step(by) {
    if (by) {
      const index = this.points.includes(this.chosen) ? this.points.indexOf(this.chosen) : this.points.length - 1;
      this.choose(this.points[index + by] ?? this.chosen);
    }
  }

  choose(point) {
    this.chosen = point;
    this.draw();
  }

  /** A line keeps its colour while others come and go. */
  colour(lines) {
    this.colours = new Map([...this.colours].filter(([name]) => lines.some(line => line.name === name)));
    for (const line of lines) {
      const taken = [...this.colours.values()];
      const free = [...Array(COLOURS).keys()].find(colour => !taken.includes(colour));
      this.colours.set(line.name, this.colours.get(line.name) ?? free);
      line.style = `series-${this.colours.get(line.name)}`;
    }
    return lines;
  }

  draw() {
    this.width = this.plot.clientWidth;
    if (this.width === 0) {
      return;
    }
    const { points } = this;
    const chosen = points.includes(this.chosen) && this.chosen;
    const lines = this.colour(linesOf(this.graph, points, !this.whenIdle));
    const step = stepFor(Math.max(0, ...lines.flatMap(line => points.map(point => line.valueAt(point) ?? 0))));
    const floor = HEIGHT - BOTTOM;
    const y = value => floor - ((floor - TOP) * value) / (step * STEPS);
    fill(this.plot, this.axes(step, y),
      [...lines].reverse().map(line => stretches(points, line, time => this.x(time), y).map(stretch => svg('g', { class: line.style },
        svg('path', { class: 'area', d: `M${stretch[0][0]},${floor}L${stretch.join('L')}V${floor}Z` }),
        svg('path', { class: 'line', d: `M${stretch.join('L')}` })))),
      chosen && svg('path', { class: 'cursor', d: `M${this.x(chosen.time)},${TOP}V${floor}` }));
    update(this.moment, chosen && `at ${timeOfDay(chosen.time)}`);
    update(this.legend, lines.length === 0 && h('li', {}, this.whenIdle ?? 'Measuring…'), lines.map(line => {
      const value = line.valueAt(chosen || points[points.length - 1]);
      return h('li', {}, h(`i.${line.style}`), line.name, h('b', {}, value === undefined ? '–' : count(value)));
    }));
  }

  axes(step, y) {
    const ticks = [...Array(STEPS + 1).keys()];
    const interval = this.span / (this.width > 420 ? STEPS : 2);
    const times = ticks.map(i => (Math.floor(this.end / interval) - i) * interval)
      .filter(time => this.x(time) > LEFT + 16 && this.x(time) < this.width - 28);
    return [
      ticks.map(i => [
        svg('path', { class: 'grid', d: `M${LEFT},${Math.round(y(i * step)) + 0.5}H${this.width - RIGHT}` }),
        svg('text', { x: LEFT - 8, y: y(i * step) + 4, 'text-anchor': 'end' }, (i * step).toLocaleString('en', { notation: 'compact' }))]),
      times.map(time => svg('text', { x: this.x(time), y: HEIGHT - 4, 'text-anchor': 'middle' }, timeOfDay(time))),
    ];
  }
}
