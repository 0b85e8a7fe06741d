// One state machine of rp2040js, and the way to load a case into it.
import { RP2040 } from 'rp2040js';

const PAD_INPUT_ENABLE = 0x40;
const chip = new RP2040();
export const pio = chip.pio[0];
export const machine = pio.machines[0];

export function prepare({ instructions, start, inputs }) {
  chip.gpio.forEach((pin, number) => {
    pin.padValue |= PAD_INPUT_ENABLE;
    pin.setInputValue(((inputs >>> number) & 1) === 1);
  });
  pio.instructions.set(instructions);
  Object.assign(pio, { irq: 0, pinValues: 0, pinDirections: 0 });
  machine.restart();
  Object.assign(machine, {
    pc: start.entry,
    execCtrl: start.execControl,
    shiftCtrl: start.shiftControl,
    pinCtrl: start.pinControl,
    x: start.x,
    y: start.y,
    inputShiftReg: start.isr,
    outputShiftReg: start.osr,
    outputShiftCount: 0,
  });
}
