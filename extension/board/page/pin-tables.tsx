import type { JSX } from 'preact';
import type { PinState } from '../../../adapter/protocol';
import { Icon } from '../../webview/page/controls';
import type { Change } from './change';

const DRIVES = [
  { level: 0, label: '0', title: 'Drive low' },
  { level: null, label: 'Z', title: 'Let it float' },
  { level: 1, label: '1', title: 'Drive high' },
] as const;
const DIRECTION_ICONS = { in: 'arrow-left', out: 'arrow-right', analog: 'pulse' };

interface PinProps {
  pin: PinState;
  change: Change;
}

function Drive({ pin, change }: PinProps): JSX.Element {
  return (
    <span class="drive" role="radiogroup" aria-label={`Drive ${pin.name}`}>
      {DRIVES.map(({ level, label, title }) => (
        <label key={label} title={title}>
          <input
            type="radio"
            name={pin.name}
            aria-label={title}
            checked={pin.driven === level}
            onChange={() => void change('s1c33/drivePin', { pin: pin.name, level })}
          />
          {label}
        </label>
      ))}
    </span>
  );
}

function PinRow({ pin, change }: PinProps): JSX.Element {
  const { name, direction, level, driven } = pin;
  const overridden = direction === 'out' && driven !== null;
  return (
    <tr>
      <th scope="row" class="code">
        {name}
      </th>
      {pin.function === name ? <td class="quiet">port</td> : <td class="code">{pin.function}</td>}
      <td class="direction">
        <Icon name={DIRECTION_ICONS[direction]} /> {direction}
      </td>
      <td>
        {direction !== 'analog' && <span class={`level ${level ? 'high' : ''}`}>{level}</span>}
        {overridden && (
          <span class="overridden" title="Driven from outside too. The chip's output wins.">
            <Icon name="warning" />
          </span>
        )}
      </td>
      <td>{(direction === 'in' || driven !== null) && <Drive pin={pin} change={change} />}</td>
    </tr>
  );
}

export function PinTables({ pins, change }: { pins: PinState[]; change: Change }): JSX.Element {
  const ports = [...new Set(pins.map(({ name }) => name.slice(0, 2)))];
  return (
    <div class="columns ports">
      {ports.map((port) => (
        <table key={port} aria-label={`Port ${port}`}>
          <thead>
            <tr>
              {[port, 'Function', 'Direction', 'Level', 'Drive'].map((title) => (
                <th key={title} scope="col">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {pins
              .filter(({ name }) => name.startsWith(port))
              .map((pin) => (
                <PinRow key={pin.name} pin={pin} change={change} />
              ))}
          </tbody>
        </table>
      ))}
    </div>
  );
}
