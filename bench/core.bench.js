// Times the root entry beside its peers, in Node, Bun or Chromium. BENCH_JOBS=encode,digest picks
// jobs, BENCH_SHAPES=everyday leaves out the rare shapes, and BENCH_CHART=docs/speed.svg
// draws the chart.
import { ready } from 'canonkey';
import { drawChart } from './chart.js';
import { jobs, PIPELINE } from './jobs.js';
import { geometricMean, measure, printTable, times } from './measure.js';
import { everyday, shapes } from './shapes.js';

const chosen = process.env.BENCH_JOBS?.split(',') ?? Object.keys(jobs);
const shapeNames = process.env.BENCH_SHAPES === 'everyday' ? everyday : Object.keys(shapes);

await ready();

// Every contender meets every shape before any is timed, as it would in a real program.
const plans = chosen.map((job) => ({
  job,
  cases: shapeNames.map((shape) => {
    const plan = jobs[job](shapes[shape]);
    const doers = { ...plan.ours, [PIPELINE]: plan.pipeline, ...plan.peers };
    for (const [name, run] of Object.entries(doers)) plan.check(name, run, plan.inputs);
    return { ...plan, contenders: { ...doers, ...plan.yardsticks } };
  }),
}));

const mean = (row) => geometricMean(row.slice(0, everyday.length));
const cells = (row, show) => [...row, mean(row)].map((value) => (value ? show(value) : '-'));
const summary = [['ours against', 'the reference pipeline', 'the fastest peer']];
const pairRatios = [['ours', 'beside', 'ratio']];
const panels = [];

for (const { job, cases } of plans) {
  const results = cases.map(({ contenders, inputs, keysPerCall = 1 }) => {
    const perCall = Object.entries(measure(contenders, inputs));
    return Object.fromEntries(perCall.map(([name, time]) => [name, time / keysPerCall]));
  });
  const row = (name) => results.map((result) => result[name]);
  const [ours] = Object.keys(cases[0].ours);
  const peers = Object.keys(cases[0].peers);
  const lead = (rivals) => results.map((r) => Math.min(...rivals.map((name) => r[name])) / r[ours]);
  const leads = [lead([PIPELINE]), peers.length > 0 ? lead(peers) : []];
  const names = Object.keys(cases[0].contenders);

  printTable(`${job}, in nanoseconds a key`, [
    ['', ...shapeNames, 'mean of the first four'],
    ...names.map((name) => [name, ...cells(row(name), Math.round)]),
    ['**against the pipeline**', ...cells(leads[0], times)],
    ...(peers.length > 0 ? [['**against the fastest peer**', ...cells(leads[1], times)]] : []),
  ]);
  summary.push([job, ...leads.map((ratios) => cells(ratios, times).at(-1))]);
  for (const [own, rival] of cases[0].pairs ?? []) {
    pairRatios.push([own, rival, times(mean(row(rival)) / mean(row(own)))]);
  }
  const bars = names.map((name) => ({ name, time: mean(row(name)), ours: name in cases[0].ours }));
  panels.push({ job, bars });
}

printTable('Geometric means over the four everyday shapes', summary);
if (pairRatios.length > 1) printTable('The same means, beside one rival', pairRatios);
if (process.env.BENCH_CHART) {
  const { writeFileSync } = await import('node:fs');
  writeFileSync(process.env.BENCH_CHART, drawChart(panels.slice(0, 3)));
}
