import { PORT_PINS } from '../pins/pin-table';
import type { BoardDescription, WireDescription } from './board';

function serialPin(signal: string): string {
  return PORT_PINS.find(({ alternate, serial }) => alternate === signal || serial?.[1] === signal)!.name;
}

export function linkWires({ serial }: BoardDescription): WireDescription[] {
  return (serial?.links ?? []).map(({ from, to }) => ({
    from: serialPin(`SOUT${from}`),
    to: serialPin(`SIN${to}`),
  }));
}
