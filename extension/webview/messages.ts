// What passes between a panel and its page.

export type PageMessage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'refreshed' }
  /** A request that the panel allows for its machine, or an action of the panel's own. */
  | { readonly kind: 'call'; readonly id: number; readonly name: string; readonly args: unknown };

export type PanelMessage =
  | { readonly kind: 'refresh'; readonly running: boolean }
  | { readonly kind: 'answer'; readonly id: number; readonly result?: unknown; readonly error?: string }
  | { readonly kind: 'notice'; readonly name: string; readonly body: unknown };
