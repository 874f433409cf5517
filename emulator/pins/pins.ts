import type { Field, IoRegisters, Register } from '../registers/io-registers';
import { Signal } from '../signal';
import type { StateStore } from '../state-store';
import { type Level, type Outside, Pin, PinFunction } from './pin';
import { PIN_NAMES, type PinInfo, PORT_PINS, PULLED_UP, RESTING_OUTPUTS, SYSTEM_PINS } from './pin-table';

interface PortPin {
  readonly pin: Pin;
  readonly data: Field;
  readonly controls: Field[];
  /** The function that the registers select. */
  select(): PinFunction;
}

/** The pins, and the port registers that select their functions and read and drive them. */
export class Pins {
  /** A write has changed which functions have a pin. */
  readonly routingChanged = new Signal();
  private readonly functions = new Map<string, PinFunction>();
  private readonly byName = new Map<string, Pin>();
  private readonly ports: PortPin[];

  constructor(
    private readonly io: IoRegisters,
    store: StateStore,
    pullUps: readonly string[],
  ) {
    for (const name of PIN_NAMES) {
      const outside: Outside = {
        driven: null,
        pull: PULLED_UP.includes(name) || pullUps.includes(name) ? 1 : 0,
      };
      store.add(
        `pin ${name}`,
        () => outside.driven,
        (driven) => (outside.driven = driven),
      );
      this.byName.set(name, new Pin(name, this.function(name), outside));
    }
    for (const [name, level] of Object.entries(RESTING_OUTPUTS)) this.function(name).drive(() => level);
    this.ports = PORT_PINS.map((info) => this.portPin(info));
    for (const [register, ports] of this.groupBy(({ data }) => [data])) {
      register.computeWith(() =>
        ports.reduce((bits, port) => port.data.placedIn(bits, digitalLevel(port.pin)), 0),
      );
      register.afterWrite(() => {
        for (const { pin } of ports) pin.update();
      });
    }
    for (const [register, ports] of this.groupBy(({ controls }) => controls))
      register.afterWrite(() => this.route(ports));
  }

  pin(name: string): Pin {
    const pin = this.byName.get(name);
    if (!pin) throw new Error(`The chip has no pin ${name}.`);
    return pin;
  }

  /** By its name in the pin table. A pin's own name is its function as a plain port. */
  function(name: string): PinFunction {
    const existing = this.functions.get(name) ?? new PinFunction(name);
    this.functions.set(name, existing);
    return existing;
  }

  reset(): void {
    this.route(this.ports);
  }

  /** After a restore. The snapshot's alarms suited the listeners of its time, so every output plans anew. */
  resume(): void {
    for (const port of this.ports) port.pin.resume(port.select());
    for (const name of SYSTEM_PINS) this.pin(name).resume(this.function(name));
    for (const pinFunction of this.functions.values()) pinFunction.observersChanged();
  }

  private route(ports: readonly PortPin[]): void {
    for (const port of ports) port.pin.select(port.select());
    this.routingChanged.emit();
  }

  private portPin({ name, alternate, extension, serial }: PinInfo): PortPin {
    const { io } = this;
    const data = io.field(`${name}D`);
    const useAlternate = io.field(`CF${name}`);
    const isOutput = name.startsWith('P') ? io.field(`IOC${name.slice(1)}`) : undefined;
    const [extended, useSerial] = [extension, serial].map((choice) => choice && io.field(choice[0]));
    this.function(name).drive(() => (isOutput?.isSet ? (data.value as Level) : undefined));
    const selectedName = (): string => {
      if (extension && extended?.isSet) return extension[1];
      if (useAlternate.isSet)
        return typeof alternate === 'string' ? alternate : alternate[isOutput?.value ?? 0];
      return serial && useSerial?.isSet ? serial[1] : name;
    };
    return {
      pin: this.pin(name),
      data,
      controls: [useAlternate, isOutput, extended, useSerial].filter((field) => field !== undefined),
      select: () => this.function(selectedName()),
    };
  }

  private groupBy(fieldsOf: (port: PortPin) => Field[]): Map<Register, PortPin[]> {
    const groups = new Map<Register, PortPin[]>();
    for (const port of this.ports) {
      for (const { register } of fieldsOf(port))
        groups.set(register, [...(groups.get(register) ?? []), port]);
    }
    return groups;
  }
}

/** What the port logic sees: a pin given to the A/D converter reads 0. */
export function digitalLevel(pin: Pin): Level {
  return pin.function.name.startsWith('AD') ? 0 : pin.level;
}
