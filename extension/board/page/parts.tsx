import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { ButtonState, LedState } from '../../../adapter/protocol';
import type { Change } from './change';

/** The eye sees a dim light as brighter than its share of the time. */
const GAMMA = 2.2;
const ACTIVATING_KEYS = [' ', 'Enter'];

export function Led({ led: { name, pin, colour, brightness } }: { led: LedState }): JSX.Element {
  const state = brightness === 0 ? 'off' : brightness === 1 ? 'on' : `${Math.round(100 * brightness)}%`;
  return (
    <div class="part">
      <span class={`led ${colour}`} role="img" aria-label={`${name}: ${state}`}>
        <span style={{ opacity: brightness ** (1 / GAMMA) }} />
      </span>
      <span>{name}</span>
      <span class="quiet">
        {pin}, {state}
      </span>
    </div>
  );
}

export function PushButton({ button, change }: { button: ButtonState; change: Change }): JSX.Element {
  const { name, pin, key, pressed } = button;
  const held = useRef(false);
  const hold = (down: boolean): void => {
    if (held.current === down) return;
    held.current = down;
    void change('s1c33/pressButton', { name, pressed: down });
  };

  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const isOurs = (event: KeyboardEvent): boolean => event.key.toLowerCase() === key?.toLowerCase();
    const keyDown = (event: KeyboardEvent): void => {
      if (!isOurs(event) || event.ctrlKey || event.altKey || event.metaKey) return;
      // A slider that has the focus keeps its arrow keys.
      if (event.target instanceof HTMLInputElement && event.key.length > 1) return;
      event.preventDefault();
      hold(true);
    };
    window.addEventListener('keydown', keyDown, { signal });
    window.addEventListener('keyup', (event) => isOurs(event) && hold(false), { signal });
    window.addEventListener('blur', () => hold(false), { signal });
    return () => listening.abort();
  }, [name, key]);

  const activate = (event: KeyboardEvent): void => {
    if (!ACTIVATING_KEYS.includes(event.key)) return;
    event.preventDefault();
    hold(event.type === 'keydown');
  };
  return (
    <div class="part">
      <button
        class="push"
        aria-label={name}
        aria-pressed={pressed}
        aria-keyshortcuts={key}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          hold(true);
        }}
        onPointerUp={() => hold(false)}
        onPointerCancel={() => hold(false)}
        onKeyDown={activate}
        onKeyUp={activate}
        onBlur={() => hold(false)}
        onClick={({ detail }) => {
          // A screen reader clicks with neither a pointer nor a key.
          if (detail === 0) [true, false].forEach(hold);
        }}
      />
      <span>{name}</span>
      <span class="quiet">{key ? `${pin}, key ${key.length === 1 ? key.toUpperCase() : key}` : pin}</span>
    </div>
  );
}
