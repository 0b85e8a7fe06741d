// Runs PIO programs on rp2040js. Reads an array of cases as JSON on standard input, and writes one result for each.
import { readFileSync } from 'node:fs';
import { machine, pio, prepare } from './machine.js';

function state() {
  const { pc, x, y, inputShiftReg, inputShiftCount, outputShiftReg, outputShiftCount } = machine;
  return [pc, x, y, inputShiftReg, inputShiftCount, outputShiftReg, outputShiftCount, pio.irq].map((value) => value >>> 0);
}

function run(testCase) {
  prepare(testCase);
  const result = { checkpoints: [], edges: [], words: [] };
  let levels = 0;
  for (const steps of testCase.strides) {
    for (let step = 0; step < steps; step++) {
      const tick = machine.cycles;
      machine.step();
      if (machine.waiting) {
        throw new Error(`The instruction at ${machine.pc} stalled, which rp2040js does not time.`);
      }
      if (!machine.rxFIFO.empty) {
        result.words.push(machine.readFIFO() >>> 0);
      }
      const driven = pio.pinValues & pio.pinDirections & testCase.outputs;
      if (driven !== levels) {
        levels = driven;
        result.edges.push({ tick, levels });
      }
    }
    result.checkpoints.push({ tick: machine.cycles, state: state() });
  }
  return result;
}

process.stdout.write(JSON.stringify(JSON.parse(readFileSync(0, 'utf8')).map(run)));
