// Polls the node whichever page is shown, so that the graphs have a past when the operator returns to them.

import { get } from './api.js';
import { repeat } from './dom.js';
import { figures, rates } from './metrics.js';

const PAUSE = 2000;
const KEPT = 60 * 60 * 1000;

export class Monitor extends EventTarget {
  constructor() {
    super();
    /** Points with a `time` and a Map for each graph. One with only a time is a gap. */
    this.points = [];
    repeat(PAUSE, new AbortController().signal, () => this.poll());
  }

  /** Calls the listener now and after each poll, until the signal aborts. */
  watch(signal, listener) {
    this.addEventListener('poll', () => listener(this), { signal });
    listener(this);
  }

  async poll() {
    try {
      const [status, metrics] = await Promise.all([get('/v1/status'), get('/metrics')]);
      this.notReady = status.node.ready ? [] : (await get('/health')).notReady;
      this.record(status, figures(metrics), Date.now());
    } catch (error) {
      this.failure = error;
      this.points.push({ time: Date.now() });
    }
    this.points = this.points.filter(point => point.time > Date.now() - KEPT);
    this.dispatchEvent(new Event('poll'));
  }

  record(status, latest, time) {
    // The counters of a restarted node, or of another behind the same address, are not comparable.
    const sameRun = this.status?.node.started === status.node.started && !this.failure;
    const risen = sameRun ? rates(this.latest.counters, latest.counters, (time - this.heard) / 1000) : {};
    this.points.push({ time, ...latest.gauges, ...risen });
    Object.assign(this, { status, latest, heard: time, failure: undefined });
  }
}
