import type { ComponentChildren, JSX } from 'preact';

export function Icon({ name }: { name: string }): JSX.Element {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

interface IconButtonProps {
  icon: string;
  title: string;
  disabled?: boolean;
  /** For a toggle. */
  pressed?: boolean;
  onClick: () => void;
}

export function IconButton({ icon, title, disabled, pressed, onClick }: IconButtonProps): JSX.Element {
  return (
    <button
      class="icon"
      title={title}
      aria-label={title}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

export function Toolbar({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <div class="toolbar" role="toolbar">
      {children}
    </div>
  );
}

export function Problem({ message }: { message: string | undefined }): JSX.Element | null {
  return message ? (
    <div class="problem" role="alert">
      {message}
    </div>
  ) : null;
}
