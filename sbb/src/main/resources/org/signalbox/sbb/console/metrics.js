// Turns Prometheus's text into the figures of the graphs.

const SAMPLE = /^signalbox_(\w+)(?:\{(.*)\})? (\S+)$/gm;
const LABEL = /(\w+)="((?:[^"\\]|\\.)*)"/g;

function parse(text) {
  return [...text.matchAll(SAMPLE)].map(([, name, labels = '', value]) => ({
    name,
    labels: Object.fromEntries([...labels.matchAll(LABEL)].map(([, label, content]) => [label, content])),
    value: Number(value),
  }));
}

/** Returns the counters and gauges of one scrape, each as a Map from the name of a line to its value. */
export function figures(text) {
  const samples = parse(text);
  // Each rule is a metric, and the line that a sample with these labels adds to, if any.
  const sum = (lines, ...rules) => {
    const sums = new Map(lines.map(line => [line, 0]));
    for (const [metric, lineOf] of rules) {
      for (const { name, labels, value } of samples) {
        const line = name === metric && lineOf(labels);
        if (line) {
          sums.set(line, (sums.get(line) ?? 0) + value);
        }
      }
    }
    return sums;
  };
  return {
    counters: {
      traffic: sum(['accepted', 'delivered', 'not delivered', 'refused'],
        ['messages_accepted_total', () => 'accepted'],
        ['messages_settled_total', ({ outcome }) => (outcome === 'delivered' ? outcome : 'not delivered')],
        ['messages_refused_total', () => 'refused'],
        ['mo_refused_total', () => 'refused']),
      failures: sum([],
        ['delivery_attempts_total', ({ leg, result }) => result !== 'delivered' && result !== 'handed-over' && `${leg}: ${result}`],
        ['messages_refused_total', ({ reason }) => `refused: ${reason}`],
        ['mo_refused_total', ({ reason }) => `refused: ${reason}`]),
      signalling: sum([], ['m3ua_messages_total', ({ association, direction }) => `${association} ${direction}`]),
    },
    gauges: {
      queues: sum(['stored in the cluster', 'deliveries under way', 'events waiting'],
        ['messages_stored', () => 'stored in the cluster'],
        ['deliveries_under_way', () => 'deliveries under way'],
        ['events_waiting', () => 'events waiting']),
    },
  };
}

/** Returns each counter's rise a second. A counter appears with its first event, so one that is new rose from 0. */
export function rates(before, now, seconds) {
  return Object.fromEntries(Object.entries(now).map(([graph, lines]) => [graph,
    new Map([...lines].map(([line, value]) => [line, Math.max(0, value - (before[graph].get(line) ?? 0)) / seconds]))]));
}
