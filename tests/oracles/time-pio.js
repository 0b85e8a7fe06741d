// Times rp2040js on the case in a JSON file, once the code is warm, and prints where it ended.
import { readFileSync } from 'node:fs';
import { machine, pio, prepare } from './machine.js';

const given = JSON.parse(readFileSync(process.argv[2], 'utf8'));

function run(steps) {
  prepare(given);
  let sum = 0;
  const start = performance.now();
  for (let step = 0; step < steps; step++) {
    machine.step();
    if (!machine.rxFIFO.empty) {
      sum = (sum + machine.readFIFO()) | 0;
    }
  }
  return { seconds: (performance.now() - start) / 1000, sum: sum >>> 0 };
}

run(given.steps / 10);
const timed = run(given.steps);
console.log(JSON.stringify({ ...timed, cycles: machine.cycles, pc: machine.pc, x: machine.x >>> 0, isr: machine.inputShiftReg >>> 0, pins: pio.pinValues >>> 0 }));
