// The requests of the Interrupts view, the status bar and the serial terminals.

export interface InterruptSource {
  vector: number;
  /** Of the source that has the vector now; `title` names the vector's owner. */
  name: string;
  title: string;
  /** The CPU's own traps have none. */
  factor?: { id: string; level: number; levelField: string; enabled: boolean };
  pending: boolean;
  /** Why a pending one is not taken. */
  obstacles: readonly string[];
  count: number;
  /** None if the vector leads to no memory. */
  handler?: { name: string; path?: string; line?: number };
}

export interface ClockNode {
  name: string;
  /** 0 while it is stopped. */
  hz: number;
  detail: string;
  children: ClockNode[];
}

export interface MachineStatus {
  seconds: number;
  cycles: number;
  cpuHz: number;
  mode: 'running' | 'halt' | 'halt2' | 'sleep';
  inPast: boolean;
  /** What is asked for, as a multiple of real time. */
  speed: number | 'unlimited';
}

export interface StatusRequests {
  /** `enabled` and `level` are the PSR's IE and IL. */
  's1c33/interrupts': {
    arguments: Record<string, never>;
    response: { enabled: boolean; level: number; sources: InterruptSource[]; clocks: ClockNode[] };
  };
  's1c33/status': { arguments: Record<string, never>; response: MachineStatus };
  's1c33/speed': { arguments: { speed: 'realtime' | 'unlimited' | number }; response: undefined };
  /** Queues text at a channel's terminal, in the launch's encoding. */
  's1c33/serialInput': { arguments: { channel: number; text: string }; response: undefined };
}
